//! What a lost proposal teaches about the commitments of the fresh tokens.

use super::commitment::Permission;
use super::context::Context;
use super::position::Position;
use super::reason::Reason;
use super::token::Tokens;

/// As long as the premise holds: refuse one of `granted`, or grant all of one set in `refused`.
#[derive(Debug)]
pub(super) struct Clause {
    pub(super) granted: Vec<Permission>,
    pub(super) refused: Vec<Vec<Permission>>,
    /// The part of the reason that speaks of earlier decisions.
    pub(super) premise: Reason,
}

impl Clause {
    /// Splits the reason for which the proposal for the position's fresh tokens is lost.
    pub(super) fn new(
        cx: &Context<'_>,
        position: &Position,
        proposal: &Tokens,
        mut reason: Reason,
    ) -> Self {
        let is_granted = |&(place, t): &Permission| cx.allows(proposal, place, t);
        let granted = reason.granted.iter().copied().filter(is_granted).collect();
        let mut refused = Vec::new();
        reason.vetoes.retain_mut(|veto| {
            // If all its tokens wait, the transition is system-only and enabled, so no rest allows it.
            let is_enabled = veto.places.len() == cx.pt.preset(veto.transition).len();
            let fresh = veto
                .places
                .extract_if(.., |place| proposal.is_marked(*place));
            let own: Vec<_> = fresh.map(|place| (place, veto.transition)).collect();
            // A veto that every proposal has to cast needs no mention.
            if !own.is_empty() && (is_enabled || !cx.is_worth_allowing(veto.transition)) {
                return false;
            }
            let is_earlier = veto.stands(cx, &position.tokens);
            if !is_earlier && !own.iter().all(is_granted) {
                refused.push(own);
            }
            is_earlier
        });
        Self {
            granted,
            refused,
            premise: reason.before(cx, position, &[]),
        }
    }

    /// Whether no proposal satisfies it.
    pub(super) fn is_empty(&self) -> bool {
        self.granted.is_empty() && self.refused.is_empty()
    }

    pub(super) fn holds(&self, grants: impl Fn(Permission) -> bool) -> bool {
        self.granted.iter().any(|&permission| !grants(permission))
            || (self.refused.iter()).any(|set| set.iter().all(|&permission| grants(permission)))
    }

    /// The number of its permissions.
    pub(super) fn size(&self) -> usize {
        self.granted.len() + self.refused.iter().map(Vec::len).sum::<usize>()
    }
}
