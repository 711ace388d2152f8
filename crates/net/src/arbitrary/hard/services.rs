//! Endless games in which a server may or may not be able to serve every client.

use fastrand::Rng;

use super::chance::{chance, choose};
use super::sketch::{Sketch, Transition};

/// One environment player wakes clients and gives the server its turns. In a turn the server may
/// move, or serve a client from some of its positions, and the environment may then move it too.
pub(super) fn scheduled(rng: &mut Rng) -> Sketch {
    let mut sketch = Sketch::default();
    let [start, woken, watching] = [(); 3].map(|()| sketch.add_place(0));
    // For each position of the server: between turns, in its turn, and after it.
    let position = |_| [(); 3].map(|()| sketch.add_place(1));
    let positions: Vec<_> = (0..rng.usize(1..=3)).map(position).collect();
    (
        sketch.places[start].tokens,
        sketch.places[positions[0][0]].tokens,
    ) = (1, 1);
    if chance(rng, 80) {
        sketch.add_transition(&[start], &[woken]);
    }
    for client in 0..rng.usize(1..=2) {
        let [idle, waiting] = [(); 2].map(|()| sketch.add_place(2 + client));
        sketch.places[idle].tokens = 1;
        sketch.add_transition(&[start, idle], &[woken, waiting]);
        for _ in 0..choose(rng, &[1, 1, 1, 2]) {
            let (from, to) = (choose(rng, &positions), choose(rng, &positions));
            sketch.add_transition(&[from[1], waiting], &[to[2], idle]);
        }
        sketch.transient.push(Transition::new(&[waiting], &[]));
    }
    for (index, &[resting, deciding, done]) in positions.iter().enumerate() {
        sketch.add_transition(&[woken, resting], &[watching, deciding]);
        sketch.add_transition(&[deciding], &[positions[(index + 1) % positions.len()][2]]);
        if chance(rng, 40) {
            sketch.add_transition(&[deciding], &[choose(rng, &positions)[2]]);
        }
        sketch.add_transition(&[watching, done], &[start, resting]);
    }
    // The environment may be able to skip a turn, or to put the server elsewhere, unless refused.
    let (from, to) = (choose(rng, &positions), choose(rng, &positions));
    match rng.u32(..6) {
        0 => sketch.add_transition(&[woken], &[start]),
        1 => sketch.add_transition(&[woken, from[0]], &[start, to[0]]),
        2 | 3 => {
            let pushing = sketch.add_place(0);
            sketch.add_transition(&[start], &[pushing]);
            for &[resting, ..] in &positions {
                let next = if resting == from[0] { to[0] } else { resting };
                sketch.add_transition(&[pushing, resting], &[woken, next]);
            }
        }
        _ => {}
    }
    sketch
}

/// Each client is an environment player of its own, who asks, is let in and leaves. The server may
/// be able to ask it how it is. Two clients may have to keep out of each other's way.
pub(super) fn independent(rng: &mut Rng) -> Sketch {
    let mut sketch = Sketch::default();
    let positions: Vec<_> = (0..rng.usize(1..=2)).map(|_| sketch.add_place(1)).collect();
    sketch.places[positions[0]].tokens = 1;
    let mut inside = Vec::new();
    for client in 0..2 {
        let [idle, waiting, served, gone] = [(); 4].map(|()| sketch.add_env_place(2 + client));
        sketch.places[idle].tokens = 1;
        sketch.add_transition(&[idle], &[waiting]);
        sketch.add_transition(&[served], &[idle]);
        if chance(rng, 40) {
            sketch.add_transition(&[idle], &[gone]);
        }
        for (from, to, percent) in [
            (waiting, served, 100),
            (idle, idle, 60),
            (waiting, waiting, 60),
            (gone, gone, 40),
        ] {
            if chance(rng, percent) {
                let (before, after) = (choose(rng, &positions), choose(rng, &positions));
                sketch.add_transition(&[from, before], &[to, after]);
            }
        }
        if chance(rng, 60) {
            sketch.transient.push(Transition::new(&[waiting], &[]));
        }
        inside.push(served);
    }
    if chance(rng, 60) {
        sketch.forbidden.push(Transition::new(&inside, &[]));
    }
    sketch
}
