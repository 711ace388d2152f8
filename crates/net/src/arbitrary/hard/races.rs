//! Games in which a race, or a forbidden combination, may show in one order of firing only.

use fastrand::Rng;

use super::chance::{chance, choose};
use super::sketch::Sketch;

/// A game on the brink of a hidden race. Some servers must all allow a final transition, which the
/// environment can enable at once or after a script. The script calls servers away, who may come
/// back, and may wait for their receipts. Whether they race depends on who has heard of whom.
///
/// The final transition is the first in the list.
pub(super) fn near_race(rng: &mut Rng, is_endless: bool) -> Sketch {
    let mut sketch = Sketch::default();
    let token = |sketch: &mut Sketch| sketch.add_place(1 + sketch.places.len());
    let servers: Vec<_> = (0..rng.usize(1..=3)).map(|_| token(&mut sketch)).collect();
    let start = sketch.add_place(0);
    sketch.places.iter_mut().for_each(|place| place.tokens = 1);
    let goal = if chance(rng, 60) {
        sketch.add_place(0)
    } else {
        token(&mut sketch)
    };
    let mut gathered = vec![goal];
    gathered.extend(servers.iter().filter(|_| chance(rng, 85)));
    let restart = [&gathered[1..], &[start]].concat();
    sketch.add_transition(
        &gathered,
        if is_endless && rng.bool() {
            &restart
        } else {
            &[]
        },
    );
    sketch.add_transition(&[start], &[goal]);

    let (mut script, mut receipts) = (vec![start], Vec::new());
    for _ in 0..rng.usize(1..=5) {
        let (now, next) = (script[script.len() - 1], sketch.add_place(0));
        let server = choose(rng, &servers);
        rng.shuffle(&mut receipts);
        match rng.u32(..8) {
            0 | 1 if !receipts.is_empty() => {
                sketch.add_transition(&[now, receipts.remove(0)], &[next])
            }
            2 => sketch.add_transition(&[now, server], &[next, server]),
            _ => {
                let call = token(&mut sketch);
                sketch.add_transition(&[now], &[next, call]);
                let mut inputs = servers.clone();
                inputs.retain(|&s| {
                    if s == server {
                        chance(rng, 85)
                    } else {
                        chance(rng, 25)
                    }
                });
                let mut outputs = inputs.clone();
                outputs.retain(|_| chance(rng, if is_endless { 85 } else { 50 }));
                inputs.push(call);
                if rng.bool() {
                    inputs.extend(receipts.pop());
                }
                for _ in 0..choose(rng, &[0, 1, 1, 1, 2]) {
                    receipts.push(token(&mut sketch));
                    outputs.extend(receipts.last());
                }
                sketch.add_transition(&inputs, &outputs);
            }
        }
        if rng.bool() {
            sketch.add_transition(&[next], &[]);
        }
        script.push(next);
    }
    let end = [script[script.len() - 1]];
    if is_endless {
        sketch.add_transition(&[&end, &receipts[..]].concat(), &[choose(rng, &script)]);
    }
    for _ in 0..rng.usize(1..=2) {
        let mut inputs = vec![if chance(rng, 70) {
            end[0]
        } else {
            choose(rng, &script)
        }];
        inputs.extend(receipts.iter().filter(|_| rng.bool()));
        sketch.add_transition(&inputs, &[goal]);
    }
    sketch
}
