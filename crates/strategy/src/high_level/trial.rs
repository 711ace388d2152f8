//! Tries a guess on a few random plays. Most wrong guesses fail there, for much less than a check.

use std::collections::BTreeSet;

use fastrand::Rng;
use petrisynth_net::{Meter, Stopped, TransitionId};

use super::examples::pick;
use super::guess::Guess;
use super::play::{Ending, Play, is_lost, system_places};
use super::rules::Rules;

const PLAYS: usize = 24;
const FIRINGS: usize = 100;

/// The shortest of the plays that the guess loses, if it loses any. `rules` gains what they need.
pub(super) fn counterexample(
    guess: &Guess<'_>,
    rules: &mut Rules,
    meter: &Meter<'_>,
) -> Result<Option<Play>, Stopped> {
    let (mut random, mut shortest) = (Rng::with_seed(0), None::<Vec<_>>);
    for _ in 0..PLAYS {
        let length = shortest.as_ref().map_or(FIRINGS, Vec::len);
        shortest = lose(guess, length, &mut random, rules, meter)?.or(shortest);
    }
    let net = guess.view.memory.game.net;
    let play = |firings: Vec<_>| Play::counterexample(net, &firings, Ending::Marking, meter);
    shortest.map(play).transpose()
}

/// One play of at most this length, if it ends in a loss or in a firing that no rule can cover.
fn lose(
    guess: &Guess<'_>,
    length: usize,
    random: &mut Rng,
    rules: &mut Rules,
    meter: &Meter<'_>,
) -> Result<Option<Vec<TransitionId>>, Stopped> {
    let memory = guess.view.memory;
    let net = memory.game.pt;
    let (mut marking, mut tokens, mut firings) =
        (net.initial_marking(), memory.initial(), Vec::new());
    while firings.len() < length {
        let mut allowed: Vec<_> = marking.enabled_transitions(net).collect();
        let can_move = !allowed.is_empty();
        meter.work(100 + 10 * tokens.len() + 20 * allowed.len())?;
        allowed.retain(|&t| guess.fires(&tokens, t));
        let mut taken = BTreeSet::new();
        let is_race = !allowed
            .iter()
            .flat_map(|&t| system_places(net, t))
            .all(|p| taken.insert(p));
        let Some(&t) = pick(random, &allowed) else {
            return Ok(can_move.then_some(firings));
        };
        if is_race || rules.add(memory, &tokens, t).is_err() {
            return Ok(Some(firings));
        }
        firings.push(t);
        memory.fire(&mut tokens, t);
        if marking.fire(net, t).is_err()
            || net
                .postset(t)
                .iter()
                .any(|&(place, _)| is_lost(net, &marking, place))
        {
            return Ok(Some(firings));
        }
    }
    Ok(None)
}
