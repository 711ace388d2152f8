//! Small random changes to a game.

use fastrand::Rng;

use super::chance::{
    chance, choose, condition, initial_marking, one_colour, random_arc, random_marking,
    some_colours,
};
use super::sketch::{Arc, Sketch, Transition};

/// Makes one change. The sketch must have a place and a transition.
pub(super) fn mutate(rng: &mut Rng, sketch: &mut Sketch) {
    let t = rng.usize(..sketch.transitions.len());
    let p = rng.usize(..sketch.places.len());
    let new_player = sketch.player_count();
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
        15 => sketch.redirect(p, rng.usize(..sketch.places.len())),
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
pub(super) fn leave_class(rng: &mut Rng, sketch: &mut Sketch) {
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
            let back = transition.clone().reversed();
            sketch.transitions.push(back);
        }
        8 => sketch.add_transition(&[p], &[p]),
        _ => transition.outputs.push(Arc::to(p)),
    }
}

/// Gives the system a way back, which may let it run for ever by itself.
pub(super) fn add_system_loop(rng: &mut Rng, sketch: &mut Sketch) {
    let is_system = |arc: &Arc| !sketch.places[arc.place].is_env;
    let own = sketch
        .transitions
        .iter()
        .filter(|t| t.inputs.iter().chain(&t.outputs).all(is_system));
    let own: Vec<_> = own.filter(|t| !t.outputs.is_empty()).cloned().collect();
    if let Some(step) = rng.choice(own).filter(|_| rng.bool()) {
        return sketch.transitions.push(step.reversed());
    }
    let mut tokens = random_marking(rng, sketch);
    tokens.retain(|&p| !sketch.places[p].is_env);
    rng.shuffle(&mut tokens);
    tokens.truncate(rng.usize(1..=2));
    // The loop leaves from these tokens, or is a dead end that they can enter.
    let away = sketch.add_place(sketch.player_count());
    match rng.u32(..4) {
        0 => sketch.add_transition(&tokens, &tokens),
        way => {
            sketch.add_transition(&tokens, &[away]);
            sketch.add_transition(
                &[away],
                if way == 1 {
                    std::slice::from_ref(&away)
                } else {
                    &tokens
                },
            );
        }
    }
}

/// Hands all places of one system player to the environment.
pub(super) fn add_env_player(rng: &mut Rng, sketch: &mut Sketch) {
    let players = sketch.places.iter().filter(|p| !p.is_env && p.tokens > 0);
    let player = rng.choice(Vec::from_iter(players.map(|p| p.player)));
    for place in &mut sketch.places {
        place.is_env |= Some(place.player) == player;
    }
}

/// Forbids some tokens that can meet. Mostly one of them could have left by then, if the system
/// moved first.
pub(super) fn add_combination(rng: &mut Rng, sketch: &mut Sketch) {
    let is_system = |arc: &Arc| !sketch.places[arc.place].is_env;
    let can_leave = |p| {
        let own = sketch
            .transitions
            .iter()
            .filter(|t| t.inputs.iter().all(is_system));
        own.flat_map(|t| &t.inputs).any(|arc| arc.place == p)
    };
    let mut tokens = random_marking(rng, sketch);
    rng.shuffle(&mut tokens);
    if chance(rng, 70) {
        tokens.sort_by_key(|&p| (sketch.places[p].tokens > 0, !can_leave(p)));
    }
    tokens.truncate(choose(rng, &[2, 2, 2, 3]));
    // What is there from the start would lose at once.
    if tokens.iter().any(|&p| sketch.places[p].tokens == 0) {
        sketch.forbidden.push(Transition::new(&tokens, &[]));
    }
}

/// Makes a place transient that some transition empties.
pub(super) fn add_transient(rng: &mut Rng, sketch: &mut Sketch) {
    let inputs = sketch.transitions.iter().flat_map(|t| &t.inputs);
    let place = rng.choice(Vec::from_iter(inputs.map(|arc| arc.place)));
    sketch
        .transient
        .extend(place.map(|p| Transition::new(&[p], &[])));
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
