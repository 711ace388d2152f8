//! The environment's moves that have lately won, which are likely to win elsewhere too.
//!
//! The environment need not wait for a round to end. If its moves lead from the middle of a round
//! to a losing marking, they refute all that the system could still do in that round. Tokens that
//! are fresh take no part in those moves, so their decisions do not matter.

use std::cmp::Reverse;

use petrisynth_net::TransitionId;
use petrisynth_net::arcs::places;

use super::context::Context;
use super::order::Order;
use super::position::{Failure, Position};
use super::reason::Reason;
use super::token::Tokens;
use crate::tuning::search::KILLERS;

/// Oldest first.
#[derive(Debug, Default)]
pub(super) struct KillerMoves(Vec<TransitionId>);

impl KillerMoves {
    pub(super) fn record(&mut self, t: TransitionId) {
        self.0.retain(|&other| other != t);
        self.0.push(t);
        if self.0.len() > KILLERS {
            self.0.remove(0);
        }
    }

    /// Puts the moves that are most likely to win last.
    pub(super) fn sort(&self, cx: &Context<'_>, order: Order, moves: &mut [TransitionId]) {
        moves.sort_by_cached_key(|&t| {
            let recency = self.0.iter().position(|&killer| killer == t);
            (
                !cx.facts().is_live(t),
                recency,
                Reverse(order.of_move(cx, t)),
            )
        });
    }

    /// Tries to refute a position in the middle of a round: by the `line` of moves that has refuted
    /// one of its branches, and by some single moves.
    ///
    /// The analyser is set to the position, and is left undefined.
    pub(super) fn refute_early(
        &self,
        cx: &mut Context<'_>,
        position: &Position,
        line: &[TransitionId],
        tries: usize,
    ) -> Option<Reason> {
        let tokens = &position.tokens;
        let others = cx.pt.consumers(tokens.environment()?).iter();
        let moves = (self.0.iter().rev()).chain(others.filter(|t| !self.0.contains(t)));
        let moves = moves.copied().filter(|&t| can_fire(cx, tokens, t));
        let moves: Vec<_> = moves.take(tries).collect();
        let (analysis, _) = cx.analyser.snapshot();
        let mut lines = moves
            .chunks(1)
            .chain([line].into_iter().filter(|line| line.len() > 1));
        lines.find_map(|line| {
            cx.analyser.load(&analysis);
            refute_by(cx, position, line)
        })
    }
}

fn can_fire(cx: &Context<'_>, tokens: &Tokens, t: TransitionId) -> bool {
    let consents = |&(place, weight): &_| weight == 1 && cx.allows(tokens, place, t);
    cx.pt.preset(t).iter().all(consents)
}

/// Whether a refusal would leave the move enabled until the play ends, and so be a deadlock: it is
/// the one live way on for the environment, and the system cannot take its other tokens away.
fn cannot_be_refused(cx: &Context<'_>, t: TransitionId) -> bool {
    let (pt, facts) = (cx.pt, cx.facts());
    let can_leave_otherwise = |place| {
        let mut others = pt
            .consumers(place)
            .iter()
            .filter(|&&u| u != t && facts.is_live(u));
        others.any(|&u| pt.is_env(place) || cx.index.is_system_only(u))
    };
    facts.plays_end()
        && facts.is_live(t)
        && cx.index.marked_by_system().is_empty()
        && !places(pt.preset(t)).any(can_leave_otherwise)
}

/// Makes those of the moves that can be made, and says why that wins if it does.
fn refute_by(cx: &mut Context<'_>, from: &Position, line: &[TransitionId]) -> Option<Reason> {
    let (mut position, mut reason) = (from.clone(), Reason::default());
    for &t in line {
        if !can_fire(cx, &position.tokens, t) {
            continue;
        }
        if !cannot_be_refused(cx, t) {
            reason.absorb(Reason::firing(cx.pt, t));
        }
        if !cx.facts().is_live(t) {
            return Some(reason);
        }
        match position.fire(cx, t, false) {
            Ok(()) => {}
            Err(Failure::Forbidden) => return Some(reason),
            Err(Failure::Completed(_) | Failure::LeavesClass) => return None,
        }
    }
    let analysis = (cx.analyser).renew(position.tokens.places(), position.system_loops);
    analysis.is_err().then_some(reason)
}
