//! The end of a round: which commitments of the fresh tokens let the system come to rest.
//!
//! At rest no system-only transition is allowed, no two moves of the environment share a system
//! token, and no watch has gone off. The environment can move, unless the play may end there.

use petrisynth_net::{PlaceId, TransitionId};

use super::context::Context;
use super::position::Position;
use super::reason::{Reason, Veto};
use super::token::Tokens;
use super::watch::Target;
use crate::sets::system_tokens;

/// What a rest in some position has to avoid, whatever its fresh tokens commit to.
pub(super) struct RestConditions {
    /// What the marking enables.
    enabled: Vec<TransitionId>,
    /// The transitions whose watch goes off if the tokens on these places all allow them.
    races: Vec<(TransitionId, Vec<PlaceId>)>,
    /// Whether it is a loss to end the play here: by a deadlock, or with a transient place marked.
    must_go_on: bool,
}

impl RestConditions {
    pub(super) fn new(cx: &Context<'_>, position: &Position, enabled: Vec<TransitionId>) -> Self {
        let tokens = &position.tokens;
        let mut races = Vec::new();
        for watch in &position.watches.co_sets {
            if !watch.is_for_races() || tokens.fresh().all(|place| watch.knowing.has(place)) {
                continue;
            }
            for target in watch.near_targets(cx, tokens) {
                if let Target::Race(t) = target
                    && watch.may_complete(cx, tokens, target)
                {
                    races.push((t, watch.lacking(cx.pt, target).collect()));
                }
            }
        }
        Self {
            must_go_on: (!enabled.is_empty() && !position.system_loops)
                || tokens.places().any(|place| cx.pt.is_transient(place)),
            enabled,
            races,
        }
    }

    /// The live transitions of the environment that the marking enables.
    pub(super) fn wanted_moves(&self, cx: &Context<'_>) -> impl Iterator<Item = TransitionId> {
        let enabled = self.enabled.iter().copied();
        enabled.filter(|&t| cx.facts().is_live_move(t))
    }

    /// Whether the system has no say in the next move: if it refused the only one, it would lose.
    pub(super) fn is_move_forced(&self, cx: &Context<'_>) -> bool {
        self.must_go_on && self.wanted_moves(cx).count() <= 1
    }

    /// The environment's moves once all tokens have committed, or all that is wrong with that rest.
    pub(super) fn judge(
        &self,
        cx: &Context<'_>,
        tokens: &Tokens,
    ) -> Result<Vec<TransitionId>, Vec<Reason>> {
        let pt = cx.pt;
        let mut faults = Vec::new();
        for &(t, ref lacking) in &self.races {
            if lacking.iter().all(|&place| cx.allows(tokens, place, t)) {
                faults.push(Reason {
                    granted: lacking.iter().map(|&place| (place, t)).collect(),
                    watched: vec![Target::Race(t)],
                    ..Reason::default()
                });
            }
        }

        let allowed = self.enabled.iter().filter(|&&t| !cx.forbids(tokens, t));
        let (own, moves): (Vec<_>, Vec<_>) = allowed.partition(|&&t| cx.index.is_system_only(t));
        faults.extend(own.into_iter().map(|t| Reason::firing(pt, t)));
        if moves.len() > 1 {
            let taken = |&t: &_| system_tokens(pt, t).map(move |place| (place, t));
            let mut claims: Vec<_> = moves.iter().flat_map(taken).collect();
            claims.sort_unstable();
            for two in claims.windows(2).filter(|two| two[0].0 == two[1].0) {
                let mut fault = Reason::firing(pt, two[1].1);
                fault.absorb(Reason::firing(pt, two[0].1));
                faults.push(fault);
            }
        }
        if moves.is_empty() && self.must_go_on {
            let refused = self.wanted_moves(cx);
            faults.push(Reason {
                vetoes: refused.map(|t| Veto::against(pt, tokens, t)).collect(),
                ..Reason::default()
            });
        }
        if faults.is_empty() {
            Ok(moves)
        } else {
            Err(faults)
        }
    }

    /// The steps that it takes to judge a rest.
    pub(super) fn cost(&self) -> usize {
        20 + 6 * (self.enabled.len() + self.races.len())
    }
}
