//! A node of the exact game, in the form that the search works on.
//!
//! **Invariant:** the marking is safe, has at most one environment token, and holds no bad place
//! and no forbidden combination. No watch has gone off. A firing that would break this fails.

use std::borrow::Cow;

use petrisynth_net::arcs::{places, touches};
use petrisynth_net::{PlaceId, PtNet, Symmetry, TransitionId};

use super::commitment::CommitmentId;
use super::context::Context;
use super::token::{Token, Tokens};
use super::watch::{Knowing, SafetyWatch, Target};
use super::watches::Watches;
use crate::sets::{empties, holds, normalize};

/// Why a firing leads to no position.
#[derive(Clone, Copy, Debug)]
pub(super) enum Failure {
    /// The marking has a bad place or a forbidden combination.
    Forbidden,
    /// A watch goes off.
    Completed(Target),
    /// The play is unsafe in this or another order of firing, or has two environment tokens.
    LeavesClass,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub(super) tokens: Tokens,
    pub(super) watches: Watches,
    /// The transient places that have not been empty since the last accepting rest, in order.
    pub(super) obligations: Vec<PlaceId>,
    /// Whether a cycle of system-only firings runs for ever beside the tokens.
    pub(super) system_loops: bool,
}

impl Position {
    pub(super) fn initial(net: &PtNet) -> Result<Self, Failure> {
        let mut position = Self::default();
        if net.combinations().any(|c| net.combination(c).is_empty()) {
            return Err(Failure::Forbidden);
        }
        position.put(net, net.initial_marking().marked())?;
        Ok(position)
    }

    fn put(&mut self, net: &PtNet, made: &[(PlaceId, u32)]) -> Result<(), Failure> {
        if places(made).any(|place| net.is_bad(place)) {
            return Err(Failure::Forbidden);
        }
        let mut is_safe = true;
        for &(place, weight) in made {
            is_safe &= self.tokens.insert(Token::new(net, place)) && weight == 1;
        }
        let is_held = |&c: &_| {
            let mut arcs = net.combination(c).iter();
            arcs.all(|&(place, weight)| weight == 1 && self.tokens.is_marked(place))
        };
        if places(made).any(|place| net.combinations_with(place).iter().any(is_held)) {
            return Err(Failure::Forbidden);
        }
        let has_two_environments = places(made).any(|place| net.is_env(place))
            && self.tokens.iter().filter(|t| t.is_environment()).count() > 1;
        if !is_safe || has_two_environments {
            return Err(Failure::LeavesClass);
        }
        Ok(())
    }

    /// Whether a rest in this position is accepting.
    pub(super) fn is_accepting(&self) -> bool {
        self.obligations.is_empty()
    }

    /// Whether new tokens do best to refuse everything. Beside a cycle there is no deadlock, so
    /// unless a place has to be emptied, each further firing can only do harm.
    pub(super) fn is_best_left_alone(&self, net: &PtNet) -> bool {
        self.system_loops && net.transient_places().is_empty()
    }

    /// Fires an enabled transition that no token forbids. After a failure the position is of no use.
    ///
    /// The analysis is that of the position before the firing.
    pub(super) fn fire(
        &mut self,
        cx: &Context<'_>,
        t: TransitionId,
        watches_safety: bool,
    ) -> Result<(), Failure> {
        let (pt, preset) = (cx.pt, cx.pt.preset(t));
        debug_assert!(places(preset).all(|place| self.tokens.is_marked(place)));
        debug_assert!(!cx.forbids(&self.tokens, t));
        let mut started = Ok(Vec::new());
        if cx.index.is_system_only(t) {
            // This is why each firing of a round comes after the move that began the round.
            debug_assert!(places(preset).any(|place| self.tokens.is_fresh(place)));
            started = self.watches.started_by(cx, &self.tokens, t);
        } else if self.is_accepting() && !pt.transient_places().is_empty() {
            self.obligations = self
                .tokens
                .places()
                .filter(|&p| pt.is_transient(p))
                .collect();
        }
        self.obligations.retain(|&p| !empties(pt, t, p));
        self.tokens.retain(|place| !touches(preset, place));
        self.put(pt, pt.postset(t))?;

        started
            .and_then(|started| self.watches.follow_co_sets(cx, &self.tokens, t, started))
            .map_err(Failure::Completed)?;
        if watches_safety && self.watches.follow_safety(cx, t) {
            return Err(Failure::LeavesClass);
        }
        Ok(())
    }

    /// Leaves the tokens of a cycle to themselves. The cycle leads from the position back to it.
    pub(super) fn detach(&mut self, net: &PtNet, cycle: &[TransitionId], watches_safety: bool) {
        let mut used = Vec::from_iter(cycle.iter().flat_map(|&t| places(net.preset(t))));
        normalize(&mut used);
        let is_used = |place| holds(&used, place);
        self.tokens.retain(|place| !is_used(place));
        self.watches.restrict_to(&self.tokens);
        if watches_safety {
            // No later token comes after the cycle's, so none may ever join them.
            let guard = |&place| SafetyWatch {
                place,
                knowing: Knowing::default(),
            };
            self.watches.safety.retain(|watch| !is_used(watch.place));
            self.watches.safety.extend(used.iter().map(guard));
            self.watches.safety.sort_unstable();
        }
        self.system_loops = true;
    }

    /// Forgets what no longer matters, by the analysis of this marking.
    pub(super) fn simplify(&mut self, cx: &mut Context<'_>, analysis_changed: bool) {
        let (pt, facts) = (cx.pt, cx.facts());
        self.tokens
            .recommit(|token| match facts.exits(token.place) {
                0 if token.is_fresh() => CommitmentId::NOTHING,
                _ => token.commitment,
            });
        // A token that nothing takes and no goal names matters only while a second one can come.
        let is_spent = |place| {
            pt.consumers(place).is_empty()
                && facts.feeds(place) == 0
                && !pt.is_env(place)
                && !pt.is_transient(place)
                && pt.combinations_with(place).is_empty()
        };
        let before = self.tokens.len();
        self.tokens.retain(|place| !is_spent(place));
        if self.tokens.len() < before {
            self.watches.restrict_to(&self.tokens);
        }
        self.watches.retain_open(cx, &self.tokens);
        if analysis_changed {
            self.shorten_commitments(cx);
        }
    }

    /// Withdraws permissions for transitions that will never be enabled, in any order of firing.
    fn shorten_commitments(&mut self, cx: &mut Context<'_>) {
        let watches = &self.watches;
        self.tokens.recommit(|token| {
            let matters = |t| cx.facts().is_possible(t) || watches.concern(cx, Target::Race(t));
            match cx.commitments.get(token.commitment) {
                Some(long) if token.commitment != CommitmentId::NOTHING => {
                    match long.shortened(cx.index, token.place, matters) {
                        Cow::Owned(short) => cx.commitments.intern(short),
                        Cow::Borrowed(_) => token.commitment,
                    }
                }
                _ => token.commitment,
            }
        });
    }

    /// Commits the fresh tokens to nothing.
    pub(super) fn refuse_all(&mut self) {
        self.tokens.recommit(|token| match token.commitment {
            CommitmentId::FRESH => CommitmentId::NOTHING,
            decided => decided,
        });
    }

    /// The tokens once the fresh ones have committed as in the proposal.
    pub(super) fn committed(&self, proposal: &Tokens) -> Tokens {
        let mut tokens = self.tokens.clone();
        tokens.recommit(|token| proposal.on(token.place).unwrap_or(token).commitment);
        tokens
    }

    pub(super) fn permuted(&self, cx: &mut Context<'_>, symmetry: &Symmetry) -> Self {
        Self {
            tokens: cx.permuted_tokens(&self.tokens, symmetry),
            watches: self.watches.permuted(cx, symmetry),
            obligations: cx.permuted_places(self.obligations.iter().copied(), symmetry),
            system_loops: self.system_loops,
        }
    }

    /// The number of places that it names, as a measure of the work that it takes.
    pub(super) fn size(&self) -> usize {
        self.tokens.len() + self.watches.size()
    }
}
