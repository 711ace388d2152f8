//! Replays the evidence that comes with a loss, or with no verdict, on the game itself.

use std::collections::HashMap;

use petrisynth::game::{Ending, Explanation, Move};
use petrisynth::net::{ClassViolation, Marking, PlaceId, PtNet, TransitionId, Witness};

fn fire_all(game: &PtNet, firings: &[TransitionId]) -> Result<Marking, String> {
    let mut marking = game.initial_marking();
    for &t in firings {
        let fired = marking.fire(game, t);
        fired.map_err(|_| format!("{} is not enabled", game.transition_name(t)))?;
    }
    Ok(marking)
}

pub(super) fn outside(game: &PtNet, outside: &Witness) -> Result<(), String> {
    let firings = outside.firings();
    let end = fire_all(game, firings)?;
    let holds = match (outside.violation(), outside.cycle()) {
        (ClassViolation::Unsafe, []) => !end.is_safe(),
        (ClassViolation::TwoEnv, []) => {
            let own = end.marked().iter().filter(|m| game.is_env(m.0));
            own.map(|m| m.1).sum::<u32>() > 1
        }
        (ClassViolation::SystemLoop, turn @ [_, ..]) => {
            fire_all(game, outside.prefix())? == end && turn.iter().all(|&t| game.is_system_only(t))
        }
        _ => false,
    };
    ensure!(holds, "the play does not leave the class: {outside:?}");
    Ok(())
}

pub(super) fn explanation(game: &PtNet, explanation: &Explanation) -> Result<(), String> {
    let end = fire_all(game, &explanation.firings().collect::<Vec<_>>())?;
    let mut commitments = Commitments {
        game,
        allowed: HashMap::new(),
    };
    let mut marking = game.initial_marking();
    // Once two tokens share a place, the moves do not say which of them is meant.
    let mut is_safe = marking.is_safe();
    for step in explanation.moves() {
        match step {
            Move::Commit { place, allowed } => {
                let is_token = !game.is_env(*place) && marking.tokens(*place) > 0;
                let is_choice = allowed.iter().all(|t| game.consumers(*place).contains(t));
                let is_first = commitments.allowed.insert(*place, allowed).is_none() || !is_safe;
                ensure!(
                    is_token && is_choice && is_first,
                    "{step:?} is no choice: {explanation:?}"
                );
            }
            Move::Fire(t) => {
                let is_allowed = commitments.allow(*t) == Some(true) || !is_safe;
                ensure!(is_allowed, "{step:?} is not allowed: {explanation:?}");
                marking.fire(game, *t).unwrap();
                is_safe &= marking.is_safe();
                for (place, _) in game.preset(*t) {
                    commitments.allowed.remove(place);
                }
            }
            _ => return Err(format!("unknown move {step:?}")),
        }
    }
    let is_decided = |t, allowed| !is_safe || commitments.allow(t) == Some(allowed);
    let holds = match *explanation.ending() {
        Ending::BadPlace(place) => game.is_bad(place) && end.tokens(place) > 0,
        Ending::Deadlock { ref refused } => {
            !refused.is_empty()
                && end.enabled_transitions(game).eq(refused.iter().copied())
                && refused.iter().all(|&t| is_decided(t, false))
        }
        Ending::Race { place, transitions } => {
            let competes = |t| {
                game.consumers(place).contains(&t) && end.enables(game, t) && is_decided(t, true)
            };
            transitions[0] != transitions[1]
                && !game.is_env(place)
                && transitions.into_iter().all(competes)
        }
        Ending::Combination(c) => game.combination(c).iter().all(|&(p, n)| end.tokens(p) >= n),
        Ending::Starvation(place) => {
            let stem: Vec<_> = explanation.stem().iter().filter_map(Move::firing).collect();
            let cycle: Vec<_> = explanation
                .cycle()
                .iter()
                .filter_map(Move::firing)
                .collect();
            let is_touched = |t| {
                let shares = |u| {
                    game.preset(u)
                        .iter()
                        .any(|a| game.preset(t).iter().any(|b| a.0 == b.0))
                };
                cycle.iter().any(|&u| u == t || shares(u))
            };
            let is_left = |t| !cycle.is_empty() && (is_touched(t) || is_decided(t, false));
            let mut marking = fire_all(game, &stem)?;
            game.is_transient(place)
                && marking == end
                && end.tokens(place) > 0
                && end.enabled_transitions(game).all(is_left)
                && cycle
                    .iter()
                    .all(|&t| marking.fire(game, t).is_ok() && marking.tokens(place) > 0)
        }
        _ => false,
    };
    ensure!(holds, "the play does not end as it says: {explanation:?}");
    Ok(())
}

/// What the tokens on system places have chosen.
struct Commitments<'a> {
    game: &'a PtNet,
    allowed: HashMap<PlaceId, &'a [TransitionId]>,
}

impl Commitments<'_> {
    /// Whether all system tokens of its preset allow `t`, or `None` if one has not chosen.
    fn allow(&self, t: TransitionId) -> Option<bool> {
        let places = self.game.preset(t).iter().map(|arc| arc.0);
        let mut tokens = places.filter(|&p| !self.game.is_env(p));
        tokens.try_fold(true, |all, p| {
            Some(self.allowed.get(&p)?.contains(&t) && all)
        })
    }
}
