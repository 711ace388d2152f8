//! Turns a P/T game into a symmetric one.

use fastrand::Rng;

use super::chance::{chance, choose, condition, one_colour, some_colours};
use super::sketch::{Class, Pick, Sketch};

/// Colours a P/T game: some players come once for each colour, and some places remember a colour.
/// A class is cyclic if a successor is taken, and split if its special colours are named.
pub(super) fn coloured(rng: &mut Rng, mut sketch: Sketch) -> Sketch {
    for _ in 0..choose(rng, &[1, 1, 1, 2]) {
        let size = choose(rng, &[2, 2, 2, 3, 3, 4]);
        let special = (0..size).step_by(choose(rng, &[2, 4])).collect();
        sketch.classes.push(Class { size, special });
    }
    let player_count = sketch.player_count();
    let is_copied: Vec<_> = (0..player_count)
        .map(|p| p > 0 && chance(rng, 50))
        .collect();
    let memory = choose(rng, &[0, 25, 50, 100]);
    for place in &mut sketch.places {
        place.sort.extend(is_copied[place.player].then_some(0));
        if place.tokens == 0
            && chance(
                rng,
                if is_copied[place.player] {
                    memory / 4
                } else {
                    memory
                },
            )
        {
            place.sort.push(rng.usize(..sketch.classes.len()));
        }
    }
    let variety = choose(rng, &[0, 30, 100]);
    let places = sketch.places.clone();
    for t in sketch.statements_mut() {
        let mut pick = |how: fn(&mut Rng) -> Pick| {
            if chance(rng, variety) {
                how(rng)
            } else {
                Pick::X
            }
        };
        let copies: Vec<_> = (0..player_count).map(|_| pick(some_colours)).collect();
        for arc in t.arcs_mut() {
            let player = places[arc.place].player;
            arc.picks = [pick(one_colour), pick(one_colour)];
            if is_copied[player] {
                arc.picks[0] = copies[player];
            }
        }
        t.condition = chance(rng, variety / 8).then(|| condition(rng));
    }
    sketch
}
