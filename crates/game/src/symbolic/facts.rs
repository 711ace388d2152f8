//! Decision sets as the facts that the canonicalizer understands.
//!
//! A token is one fact, and each transition that it allows is another, whose tuple is the token's
//! followed by the mode. The facts determine the tokens, and a symmetry acts on both alike.

use petrisynth_canon::State;
use petrisynth_decision::DecisionSet;
use petrisynth_net::{RepresentedNet, SymPlaceId, SymTransitionId};

/// No [`Tag`] has both of these bits, so they mark facts of other kinds.
pub(crate) const SPARE_TAG: u64 = 3 << 62;

/// What a fact says of a token on a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    Top(SymPlaceId),
    Committed(SymPlaceId),
    Allows(SymPlaceId, SymTransitionId),
}

impl Tag {
    /// Each id gets 31 bits, far more than a net in memory can use.
    pub(super) fn encode(self) -> u64 {
        let (kind, place, transition) = match self {
            Self::Top(place) => (0, place, 0),
            Self::Committed(place) => (1, place, 0),
            Self::Allows(place, transition) => (2, place, transition.index()),
        };
        kind << 62 | (place.index() as u64) << 31 | transition as u64
    }

    pub(super) fn decode(tag: u64) -> Self {
        let field = |shift: u32| (tag >> shift & ((1 << 31) - 1)) as usize;
        let place = SymPlaceId::new(field(31));
        match tag >> 62 {
            0 => Self::Top(place),
            1 => Self::Committed(place),
            _ => Self::Allows(place, SymTransitionId::new(field(0))),
        }
    }

    pub(super) fn place(self) -> SymPlaceId {
        let (Self::Top(place) | Self::Committed(place) | Self::Allows(place, _)) = self;
        place
    }
}

/// Makes `state` the facts of the tokens of `set`.
pub(crate) fn describe(net: &RepresentedNet, set: &DecisionSet, state: &mut State) {
    state.clear();
    for (place, decision) in set.tokens() {
        let (place, tuple) = net.place_origin(place);
        let Some(commitment) = decision.commitment() else {
            state.insert(Tag::Top(place).encode(), tuple);
            continue;
        };
        state.insert(Tag::Committed(place).encode(), tuple);
        for &transition in commitment.transitions() {
            let (transition, mode) = net.transition_origin(transition);
            let tag = Tag::Allows(place, transition).encode();
            state.insert_from(tag, tuple.iter().chain(mode).copied());
        }
    }
}
