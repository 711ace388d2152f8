//! The random choices that the generators share.

use fastrand::Rng;

use super::sketch::{Arc, Condition, Pick, Sketch};

pub(super) fn choose<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

pub(super) fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

pub(super) fn one_colour(rng: &mut Rng) -> Pick {
    choose(
        rng,
        &[Pick::X, Pick::X, Pick::X, Pick::X, Pick::Y, Pick::AfterX],
    )
}

pub(super) fn some_colours(rng: &mut Rng) -> Pick {
    if chance(rng, 65) {
        return one_colour(rng);
    }
    choose(rng, &[Pick::All, Pick::All, Pick::AllButX, Pick::Special])
}

pub(super) fn condition(rng: &mut Rng) -> Condition {
    choose(
        rng,
        &[Condition::Distinct, Condition::Special, Condition::Ordinary],
    )
}

pub(super) fn random_arc(rng: &mut Rng, place: usize) -> Arc {
    let picks = [some_colours(rng), one_colour(rng)];
    Arc { place, picks }
}

pub(super) fn initial_marking(sketch: &Sketch) -> Vec<usize> {
    (0..sketch.places.len())
        .filter(|&p| sketch.places[p].tokens > 0)
        .collect()
}

/// The marked places after a random play that ignores colours and counts.
pub(super) fn random_marking(rng: &mut Rng, sketch: &Sketch) -> Vec<usize> {
    let mut marking = initial_marking(sketch);
    for _ in 0..rng.usize(..8) {
        let enabled: Vec<_> = (sketch.transitions.iter())
            .filter(|t| t.inputs.iter().all(|arc| marking.contains(&arc.place)))
            .collect();
        let Some(t) = rng.choice(enabled) else { break };
        marking.retain(|&p| t.inputs.iter().all(|arc| arc.place != p));
        marking.extend(t.outputs.iter().map(|arc| arc.place));
    }
    marking
}
