//! The environment's moves that have lately won, which are likely to win elsewhere too.

use std::cmp::Reverse;

use petrisynth_net::TransitionId;

use super::context::Context;
use super::position::Position;
use super::reason::Reason;

/// How many are remembered.
const KILLERS: usize = 64;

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
    pub(super) fn sort(&self, cx: &Context<'_>, moves: &mut [TransitionId]) {
        moves.sort_by_cached_key(|&t| {
            let recency = self.0.iter().position(|&killer| killer == t);
            (!cx.facts().is_live(t), recency, Reverse(t))
        });
    }

    /// Tries some moves of the environment in the middle of a round. It need not wait for the round
    /// to end, so a move into a losing marking refutes all that the system could still do here.
    ///
    /// The analyser is set to the position, and is left undefined.
    pub(super) fn refute_early(
        &self,
        cx: &mut Context<'_>,
        position: &Position,
        tries: usize,
    ) -> Option<Reason> {
        let (pt, tokens) = (cx.pt, &position.tokens);
        let others = pt.consumers(tokens.environment()?).iter();
        let moves = (self.0.iter().rev()).chain(others.filter(|t| !self.0.contains(t)));
        let can_fire = |&t: &TransitionId| {
            let consents = |&(place, weight): &_| weight == 1 && cx.allows(tokens, place, t);
            pt.preset(t).iter().all(consents)
        };
        let moves: Vec<_> = moves.copied().filter(can_fire).take(tries).collect();
        let (analysis, _) = cx.analyser.snapshot();
        let wins = |&t: &TransitionId| {
            let mut after = position.clone();
            cx.analyser.load(&analysis);
            cx.analyser.keep(tokens.places());
            cx.facts().is_live(t)
                && after.fire(cx, t, false).is_ok()
                && (cx.analyser.renew(after.tokens.places(), after.system_loops)).is_err()
        };
        moves.into_iter().find(wins).map(|t| Reason::firing(pt, t))
    }
}
