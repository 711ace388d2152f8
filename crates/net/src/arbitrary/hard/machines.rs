//! Games of state machines that meet at random.

use fastrand::Rng;

use super::chance::{chance, choose};
use super::sketch::Sketch;

/// An environment and a few system players, each a state machine, that meet and send messages.
///
/// States only go up, unless `is_endless`. Then a player can go anywhere when it meets the
/// environment or takes a message, so it can leave a place and come back while its partners wait.
pub(super) fn machines(rng: &mut Rng, is_endless: bool) -> Sketch {
    let mut sketch = Sketch::default();
    let player_count = rng.usize(2..=4);
    let mut states = Vec::new();
    for player in 0..player_count {
        let count = if player == 0 {
            rng.usize(3..=6)
        } else {
            rng.usize(1..=4)
        };
        let own: Vec<_> = (0..count).map(|_| sketch.add_place(player)).collect();
        sketch.places[own[0]].tokens = 1;
        states.push(own);
    }
    let messages: Vec<_> = (0..rng.usize(..=3))
        .map(|m| sketch.add_place(player_count + m))
        .collect();
    let bad = sketch.add_place(player_count + messages.len());
    sketch.places[bad].is_bad = true;

    // Each transition starts from a marking that those before it can reach, so that few are dead.
    let mut reached = vec![(vec![0; player_count], Vec::new())];
    for _ in 0..rng.usize(5..=16) {
        let (mut at, mut sent) = reached[rng.usize(..reached.len())].clone();
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        let mut players: Vec<_> = (1..player_count).collect();
        rng.shuffle(&mut players);
        let has_env = chance(rng, 55);
        players.truncate(choose(
            rng,
            if has_env {
                &[0, 0, 1, 1, 2]
            } else {
                &[1, 1, 2, 2, 3]
            },
        ));
        players.extend(has_env.then_some(0));
        if chance(rng, 60) {
            inputs.extend(sent.pop());
        }
        let is_free = is_endless && (has_env || !inputs.is_empty());
        let mut advances = false;
        for &player in &players {
            let (from, count) = (at[player], states[player].len());
            let least = if is_free {
                0
            } else {
                (from + usize::from(chance(rng, 80))).min(count - 1)
            };
            at[player] = rng.usize(least..count).min(rng.usize(least..count));
            advances |= at[player] > from;
            inputs.push(states[player][from]);
            outputs.push(states[player][at[player]]);
        }
        let may_send = advances || (is_endless && has_env);
        if let Some(&message) = messages.get(rng.usize(..4))
            && may_send
            && !sent.contains(&message)
        {
            outputs.push(message);
            sent.push(message);
        }
        if chance(rng, 12) {
            sketch.add_transition(&inputs, &[bad]);
        } else if may_send || inputs.len() > players.len() {
            sketch.add_transition(&inputs, &outputs);
            reached.push((at, sent));
        }
    }
    sketch
}
