//! The first proposal for a token: all that can help, less what such a token last had to refuse.
//!
//! This is the phase saving of SAT solvers. A token that decides alike wherever it can makes rests
//! coincide, and what was learned at one node need not be learned again at the next.

use ahash::AHashMap;
use petrisynth_net::{PlaceId, SymPlaceId, SymTransitionId, TransitionId};

use super::commitment::{Commitment, CommitmentId};
use super::context::Context;
use super::token::Token;

/// Tokens that are expected to decide alike, from the narrowest likeness to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Likeness {
    Firing(PlaceId, Option<TransitionId>),
    Arc(SymPlaceId, Option<SymTransitionId>),
    Place(SymPlaceId),
}

#[derive(Debug, Default)]
pub(super) struct SavedRefusals {
    /// Each value is a commitment only in form: it "allows" what is to be refused.
    refusals: AHashMap<Likeness, CommitmentId>,
}

fn likenesses(cx: &Context<'_>, place: PlaceId, producer: Option<TransitionId>) -> [Likeness; 3] {
    let origin = cx.net.place_origin(place).0;
    [
        Likeness::Firing(place, producer),
        Likeness::Arc(origin, producer.map(|t| cx.index.origin(t))),
        Likeness::Place(origin),
    ]
}

impl SavedRefusals {
    pub(super) fn is_empty(&self) -> bool {
        self.refusals.is_empty()
    }

    /// The token that `producer` has put on the place, as it is first proposed.
    pub(super) fn propose(
        &self,
        cx: &mut Context<'_>,
        place: PlaceId,
        producer: Option<TransitionId>,
    ) -> Token {
        let keys = likenesses(cx, place, producer);
        let saved = keys.iter().find_map(|key| self.refusals.get(key));
        let is_refused = |t| saved.is_some_and(|&refusals| cx.commitments.allows(refusals, t));
        let allows =
            |t| (cx.facts().is_possible(t)).then(|| cx.is_worth_allowing(t) && !is_refused(t));
        let commitment = Commitment::new(cx.index, place, allows);
        let commitment = cx.commitments.intern(commitment);
        Token { place, commitment }
    }

    pub(super) fn save(
        &mut self,
        cx: &mut Context<'_>,
        token: Token,
        producer: Option<TransitionId>,
    ) {
        let refuses =
            |t| (cx.is_worth_allowing(t)).then(|| !cx.commitments.allows(token.commitment, t));
        let refusals = Commitment::new(cx.index, token.place, refuses);
        let refusals = cx.commitments.intern(refusals);
        let [firing, wider @ ..] = likenesses(cx, token.place, producer);
        self.refusals.insert(firing, refusals);
        // Exceptions name colours, so they fit no other token.
        let rule = cx.commitments.rule(refusals);
        self.refusals.extend(wider.map(|key| (key, rule)));
    }
}
