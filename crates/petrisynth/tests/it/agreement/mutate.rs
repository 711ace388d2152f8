//! Small random changes to a game.

use fastrand::Rng;

use super::generate::{chance, choose, condition, one_colour, some_colours};
use super::sketch::{Arc, Sketch, Transition};

/// Makes one change. The sketch must have a place and a transition.
pub(super) fn mutate(rng: &mut Rng, sketch: &mut Sketch) {
    let t = rng.usize(..sketch.transitions.len());
    let p = rng.usize(..sketch.places.len());
    let new_player = sketch.places.iter().map(|p| p.player + 1).max().unwrap();
    match rng.u32(..18) {
        0..=3 => change_arc(rng, sketch, t),
        4..=6 => {
            sketch.transitions.push(sketch.transitions[t].clone());
            change_arc(rng, sketch, sketch.transitions.len() - 1);
        }
        7 if sketch.transitions.len() > 1 => drop(sketch.transitions.remove(t)),
        // A token is tested and put back.
        8 => {
            let arc = random_arc(rng, p);
            sketch.transitions[t].inputs.push(arc.clone());
            sketch.transitions[t].outputs.push(arc);
        }
        // A token takes one more step to arrive.
        9 if !sketch.transitions[t].outputs.is_empty() => {
            let outputs = &mut sketch.transitions[t].outputs;
            let index = rng.usize(..outputs.len());
            let target = std::mem::replace(&mut outputs[index].place, sketch.places.len());
            let mut halfway = sketch.places[target].clone();
            (halfway.tokens, halfway.is_bad) = (0, false);
            halfway.is_env &= chance(rng, 70);
            sketch.places.push(halfway);
            sketch.add_transition(&[sketch.places.len() - 1], &[target]);
        }
        // One transition must wait for another.
        10 | 11 => {
            let message = sketch.add_place(new_player);
            for _ in 0..rng.usize(1..=2) {
                let u = rng.usize(..sketch.transitions.len());
                sketch.transitions[u].outputs.push(Arc::to(message));
            }
            sketch.transitions[t].inputs.push(Arc::to(message));
        }
        // A new player takes part in some transitions, and mostly comes back.
        12 => {
            let player = sketch.add_place(new_player);
            sketch.places[player].tokens = 1;
            for t in &mut sketch.transitions {
                if chance(rng, 30) {
                    t.inputs.push(Arc::to(player));
                    t.outputs.extend(chance(rng, 60).then(|| Arc::to(player)));
                }
            }
        }
        // Some tokens that can meet get a new move.
        13 | 14 => {
            let mut inputs = random_marking(rng, sketch);
            rng.shuffle(&mut inputs);
            inputs.truncate(rng.usize(1..=3));
            let mut outputs = inputs.clone();
            outputs.pop();
            outputs.extend(chance(rng, 80).then_some(p));
            sketch.add_transition(&inputs, &outputs);
        }
        15 => {
            let q = rng.usize(..sketch.places.len());
            let arcs = sketch.transitions.iter_mut().flat_map(Transition::arcs_mut);
            arcs.filter(|arc| arc.place == p)
                .for_each(|arc| arc.place = q);
        }
        16 if !sketch.classes.is_empty() => {
            let transition = &mut sketch.transitions[t];
            transition.condition = chance(rng, 25).then(|| condition(rng));
            let picks = [some_colours(rng), one_colour(rng)];
            let arcs = transition.arcs_mut().filter(|_| rng.bool());
            arcs.for_each(|arc| arc.picks = picks);
        }
        _ => match rng.u32(..3) {
            0 => sketch.places[p].is_bad ^= true,
            1 => sketch.places[p].is_env ^= true,
            _ => sketch.places[p].tokens ^= 1,
        },
    }
}

/// Lets the environment return from one marking to another. Tokens that are in both take no part,
/// and so wait across the loop.
pub(super) fn close_loop(rng: &mut Rng, sketch: &mut Sketch) {
    let mut from = random_marking(rng, sketch);
    let mut to = if rng.bool() {
        random_marking(rng, sketch)
    } else {
        initial_marking(sketch)
    };
    for p in from.clone() {
        if to.contains(&p) && !sketch.places[p].is_env && chance(rng, 85) {
            from.retain(|&q| q != p);
            to.retain(|&q| q != p);
        }
    }
    sketch.add_transition(&from, &to);
}

/// Makes a change of a kind that the class or the paper does not foresee.
pub(super) fn derail(rng: &mut Rng, sketch: &mut Sketch) {
    let t = rng.usize(..sketch.transitions.len());
    let p = rng.usize(..sketch.places.len());
    let transition = &mut sketch.transitions[t];
    match rng.u32(..10) {
        0 => sketch.places[p].tokens += 1,
        1 => sketch.places[p].is_env ^= true,
        2 => transition.inputs.extend(transition.inputs.first().cloned()),
        3 => transition
            .outputs
            .extend(transition.outputs.last().cloned()),
        4 => transition.inputs.clear(),
        5 => sketch.places.iter_mut().for_each(|p| p.is_env = false),
        6 => (sketch.places[p].is_env, sketch.places[p].is_bad) = (true, true),
        7 => {
            let mut back = transition.clone();
            std::mem::swap(&mut back.inputs, &mut back.outputs);
            sketch.transitions.push(back);
        }
        8 => sketch.add_transition(&[p], &[p]),
        _ => transition.outputs.push(Arc::to(p)),
    }
}

fn change_arc(rng: &mut Rng, sketch: &mut Sketch, t: usize) {
    let places = &sketch.places;
    let transition = &mut sketch.transitions[t];
    let arcs = if rng.bool() {
        &mut transition.inputs
    } else {
        &mut transition.outputs
    };
    let place = rng.usize(..places.len());
    if arcs.is_empty() || chance(rng, 30) {
        return arcs.push(random_arc(rng, place));
    }
    let index = rng.usize(..arcs.len());
    if chance(rng, 30) {
        arcs.remove(index);
    } else {
        let is_env = places[arcs[index].place].is_env;
        let alike: Vec<_> = (0..places.len())
            .filter(|&p| places[p].is_env == is_env)
            .collect();
        arcs[index].place = choose(rng, &alike);
    }
}

fn random_arc(rng: &mut Rng, place: usize) -> Arc {
    let picks = [some_colours(rng), one_colour(rng)];
    Arc { place, picks }
}

fn initial_marking(sketch: &Sketch) -> Vec<usize> {
    (0..sketch.places.len())
        .filter(|&p| sketch.places[p].tokens > 0)
        .collect()
}

/// The marked places after a random play that ignores colours and counts.
fn random_marking(rng: &mut Rng, sketch: &Sketch) -> Vec<usize> {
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
