//! Completes a play from where the search gave it up to where the loss shows.
//!
//! The system first goes on for as long as it finds harmless moves, and the environment keeps the
//! marking losing. Then the tokens that have not committed refuse everything, and the environment
//! takes its shortest way to a loss. The position is lost whatever the system does, so there is one.

use std::collections::{BTreeMap, HashSet};

use ahash::RandomState;
use indexmap::IndexMap;
use petrisynth_check::{Ending, Explanation, Move};
use petrisynth_net::arcs::places;
use petrisynth_net::{Marking, PlaceId, PtNet, Stopped, TransitionId};

use super::context::Context;
use crate::tuning::search::{COMPLETION_EFFORT, CROWD};

/// A marking, and the commitments that have been made in it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    marking: Marking,
    commitments: BTreeMap<PlaceId, Vec<TransitionId>>,
}

impl State {
    fn after(&self, net: &PtNet, t: TransitionId) -> Option<Self> {
        let mut next = self.clone();
        next.marking.fire(net, t).ok()?;
        places(net.preset(t)).for_each(|place| _ = next.commitments.remove(&place));
        Some(next)
    }

    /// The enabled transitions that all tokens allow, if those that have not committed are `willing`.
    fn moves(&self, net: &PtNet, willing: bool) -> Vec<TransitionId> {
        let allows = |place: PlaceId, t| match self.commitments.get(&place) {
            Some(allowed) => allowed.contains(&t),
            None => willing || net.is_env(place),
        };
        let enabled = self.marking.enabled_transitions(net);
        (enabled.filter(|&t| places(net.preset(t)).all(|place| allows(place, t)))).collect()
    }
}

/// Extends the moves, which lead to a lost position, to a play that is lost.
pub(super) fn complete(
    cx: &mut Context<'_>,
    mut moves: Vec<Move>,
) -> Result<Option<Explanation>, Stopped> {
    let net = cx.pt;
    // Tokens that have yet to decide look like a deadlock, or like the end of the play.
    let is_certain = |explanation: &Explanation| {
        !matches!(
            explanation.ending(),
            Ending::Deadlock { .. } | Ending::Starvation(_)
        )
    };
    if let Some(explanation) = Explanation::from_moves(net, &moves).filter(is_certain) {
        return Ok(Some(explanation));
    }
    let mut state = State {
        marking: net.initial_marking(),
        commitments: BTreeMap::new(),
    };
    for step in &moves {
        if let Move::Commit { place, allowed } = step {
            state.commitments.insert(*place, allowed.clone());
        } else if let Some(t) = step.firing() {
            state = state.after(net, t).expect("the search's moves replay");
        }
    }
    let state = hold_out(cx, state, &mut moves)?;
    let mut willing = state.moves(net, true).into_iter();
    if let Some(t) = willing.find(|&t| cx.index.marks_bad(t)) {
        moves.push(Move::Fire(t));
        return Ok(Explanation::from_moves(net, &moves));
    }

    let mut ways = Ways::from_iter([(state, Vec::new())]);
    let play = |way: &[Move]| [&moves[..], way].concat();
    if let Some(explanation) = explore(
        cx,
        &mut ways,
        |_| true,
        |_, way| Explanation::from_moves(net, &play(way)),
    )? {
        return Ok(Some(explanation));
    }
    // No finite play is lost, so the environment has a loop that keeps a transient place marked.
    for (start, way) in &ways {
        for place in places(start.marking.marked()).filter(|&place| net.is_transient(place)) {
            let stem = play(way);
            let closes = |state: &State, way: &[Move]| {
                let mut moves = state.moves(net, false).into_iter();
                let last = moves.find(|&t| state.after(net, t).as_ref() == Some(start))?;
                Explanation::from_lasso(net, &stem, &[way, &[Move::Fire(last)]].concat())
            };
            let mut around = Ways::from_iter([(start.clone(), Vec::new())]);
            let starves = |state: &State| state.marking.tokens(place) > 0;
            if let Some(found) = explore(cx, &mut around, starves, closes)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// States in the order of their distance from the first, each with a shortest way to it.
type Ways = IndexMap<State, Vec<Move>, RandomState>;

/// Adds the states that the environment can reach within `region`, until one is a `goal`.
fn explore(
    cx: &mut Context<'_>,
    ways: &mut Ways,
    region: impl Fn(&State) -> bool,
    goal: impl Fn(&State, &[Move]) -> Option<Explanation>,
) -> Result<Option<Explanation>, Stopped> {
    let mut next = 0;
    while let Some((state, way)) = ways.get_index(next).map(|(s, w)| (s.clone(), w.clone())) {
        next += 1;
        cx.work(1000 + cx.pt.transition_count())?;
        if let Some(explanation) = goal(&state, &way) {
            return Ok(Some(explanation));
        }
        let moves = state.moves(cx.pt, false).into_iter();
        for t in moves.filter(|_| state.marking.marked().iter().all(|m| m.1 <= CROWD)) {
            if let Some(after) = state.after(cx.pt, t).filter(&region) {
                ways.entry(after).or_insert_with_key(|after| {
                    (cx.meter)
                        .allocate(size_of_val(after.marking.marked()) * 8 + size_of_val(&*way));
                    [&way[..], &[Move::Fire(t)]].concat()
                });
            }
        }
    }
    Ok(None)
}

fn hold_out(
    cx: &mut Context<'_>,
    mut state: State,
    moves: &mut Vec<Move>,
) -> Result<State, Stopped> {
    let (net, initial) = (cx.pt, cx.analyser.initial());
    let mut seen = HashSet::from([state.marking.clone()]);
    let mut tries = (COMPLETION_EFFORT / (net.arc_count() + 1)).min(16 * net.transition_count());
    'play: loop {
        let mut candidates = state.moves(net, true);
        candidates.sort_by_key(|&t| !net.is_system_only(t));
        for t in candidates {
            cx.work(net.transition_count())?;
            let Some(next) = state.after(net, t).filter(|_| tries > 0) else {
                break;
            };
            tries -= 1;
            let is_harmless = next.marking.is_safe() && !cx.index.marks_bad(t);
            let mut stays_lost = || {
                cx.analyser.load(&initial);
                net.is_system_only(t)
                    || (cx.analyser.renew(places(next.marking.marked()), false)).is_err()
            };
            if is_harmless && stays_lost() && seen.insert(next.marking.clone()) {
                moves.push(Move::Fire(t));
                state = next;
                continue 'play;
            }
        }
        return Ok(state);
    }
}
