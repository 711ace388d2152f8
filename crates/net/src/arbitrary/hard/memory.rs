//! Games that can be won only by passing on what a token has learnt.

use fastrand::Rng;

use super::chance::{chance, choose};
use super::sketch::{Sketch, Transition};

/// An endless game that takes memory to win. The environment goes round a ring of phases with a
/// secret bit. In each phase it changes the bit, meets a player, has players meet, or asks one of
/// them for the bit. Players have no states in which to keep what they learn.
pub(super) fn secret_bit(rng: &mut Rng) -> Sketch {
    let mut sketch = Sketch::default();
    let mut next_player = 1..;
    let mut token = |sketch: &mut Sketch| sketch.add_place(next_player.next().unwrap());
    let players: Vec<_> = (0..rng.usize(1..=3)).map(|_| token(&mut sketch)).collect();
    let bits = |sketch: &mut Sketch| [sketch.add_place(0), sketch.add_place(0)];
    let phases: Vec<_> = (0..rng.usize(2..=4)).map(|_| bits(&mut sketch)).collect();
    for &p in players.iter().chain(&phases[0][..1]) {
        sketch.places[p].tokens = 1;
    }
    for (index, &now) in phases.iter().enumerate() {
        for option in 0..rng.usize(1..=2) {
            let next = if option == 0 {
                index + 1
            } else {
                rng.usize(..phases.len())
            };
            let next = phases[next % phases.len()];
            let mut met = vec![choose(rng, &players), choose(rng, &players)];
            met.dedup();
            let kind = rng.u32(..5);
            let waiting = if kind == 2 { bits(&mut sketch) } else { next };
            let [call, reply] = [(); 2].map(|()| if kind == 2 { token(&mut sketch) } else { 0 });
            let with = |places: &[usize], more: usize| [places, &[more]].concat();
            let answers = match kind {
                2 => {
                    sketch.add_transition(&with(&met, call), &with(&met, reply));
                    [0; 2]
                }
                _ => [rng.usize(..2), rng.usize(..2)],
            };
            for bit in 0..2 {
                match kind {
                    0 => next
                        .iter()
                        .for_each(|&to| sketch.add_transition(&[now[bit]], &[to])),
                    1 => sketch.add_transition(&with(&met, now[bit]), &with(&met, next[bit])),
                    2 => {
                        sketch.add_transition(&[now[bit]], &[waiting[bit], call]);
                        sketch.add_transition(&[waiting[bit], reply], &[next[bit]]);
                    }
                    // The player must allow one of two transitions, and only one is harmless.
                    _ => {
                        let inputs = with(&met, now[bit]);
                        sketch.add_transition(&inputs, &with(&met, next[answers[bit]]));
                        sketch.add_transition(&inputs, &with(&met, next[1 - answers[bit]]));
                    }
                }
            }
        }
    }
    // In one phase, a player stakes the game on the bit.
    let (now, player) = (choose(rng, &phases), choose(rng, &players));
    let (asked, next) = (bits(&mut sketch), choose(rng, &phases));
    let (thinking, bad) = (token(&mut sketch), token(&mut sketch));
    sketch.places[bad].is_bad = true;
    let is_told = chance(rng, 70);
    for bit in 0..2 {
        let answer = token(&mut sketch);
        if is_told {
            sketch.add_transition(&[now[bit], player], &[asked[bit], thinking]);
            sketch.add_transition(&[thinking], &[answer]);
        } else {
            sketch.add_transition(&[now[bit]], &[asked[bit], thinking]);
            sketch.add_transition(&[thinking, player], &[answer]);
        }
        sketch.add_transition(&[asked[bit], answer], &[next[bit], player]);
        sketch.add_transition(&[answer], &[bad]);
    }
    sketch
}

/// A finite game of several environment players. Each hands a private bit to a system player. These
/// may meet a few times, and must then give answers, some of which are forbidden for some bits.
pub(super) fn private_bits(rng: &mut Rng) -> Sketch {
    let mut sketch = Sketch::default();
    let (mut players, mut bits, mut answers) = (Vec::new(), Vec::new(), Vec::new());
    for index in 0..rng.usize(2..=3) {
        let [source, zero, one] = [(); 3].map(|()| sketch.add_env_place(2 * index + 1));
        let [player, no, yes] = [(); 3].map(|()| sketch.add_place(2 * index + 2));
        let is_told = chance(rng, 85);
        sketch.places[source].tokens = 1;
        sketch.places[player].tokens = u32::from(!is_told);
        for (bit, answer) in [(zero, no), (one, yes)] {
            sketch.add_transition(&[source], &[bit, player][..1 + usize::from(is_told)]);
            sketch.add_transition(&[player], &[answer]);
        }
        players.push(player);
        bits.push([zero, one]);
        answers.push([no, yes]);
    }
    for _ in 0..rng.usize(..=2) {
        rng.shuffle(&mut players);
        let line = sketch.add_place(sketch.player_count());
        sketch.places[line].tokens = 1;
        sketch.add_transition(&[players[0], players[1], line], &players[..2]);
    }
    for _ in 0..rng.usize(1..=3) {
        let answer = choose(rng, &answers);
        let other = if chance(rng, 70) {
            choose(rng, &bits)
        } else {
            choose(rng, &answers)
        };
        let twist = rng.usize(..2);
        for value in 0..rng.usize(1..=2) {
            sketch
                .forbidden
                .push(Transition::new(&[answer[value], other[value ^ twist]], &[]));
        }
    }
    sketch
}
