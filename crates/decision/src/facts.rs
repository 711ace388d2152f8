//! Decision sets as the facts that the canonicalizer understands.
//!
//! A token is one fact, and each transition that it allows is another, whose tuple is the token's
//! followed by the mode. The facts determine the tokens, and a symmetry acts on both alike.

use std::collections::BTreeMap;

use petrisynth_canon::State;
use petrisynth_net::{Colour, PlaceId, RepresentedNet, SymPlaceId, SymTransitionId};

use crate::set::DecisionSet;

/// No [`Tag`] has both of these bits, so they mark the facts of watches and obligations.
const SPARE_TAG: u64 = 3 << 62;

/// What a fact says of a token on a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Top(SymPlaceId),
    Committed(SymPlaceId),
    Allows(SymPlaceId, SymTransitionId),
}

impl Tag {
    /// Each id gets 31 bits, far more than a net in memory can use.
    pub(crate) fn encode(self) -> u64 {
        let (kind, place, transition) = match self {
            Self::Top(place) => (0, place, 0),
            Self::Committed(place) => (1, place, 0),
            Self::Allows(place, transition) => (2, place, transition.index()),
        };
        kind << 62 | (place.index() as u64) << 31 | transition as u64
    }

    pub(crate) fn decode(tag: u64) -> Self {
        let field = |shift: u32| (tag >> shift & ((1 << 31) - 1)) as usize;
        let place = SymPlaceId::new(field(31));
        match tag >> 62 {
            0 => Self::Top(place),
            1 => Self::Committed(place),
            _ => Self::Allows(place, SymTransitionId::new(field(0))),
        }
    }

    pub(crate) fn place(self) -> SymPlaceId {
        let (Self::Top(place) | Self::Committed(place) | Self::Allows(place, _)) = self;
        place
    }

    /// How many colours at the start of a fact's tuple are the token's. The others are the mode.
    pub(crate) fn arity(self, net: &RepresentedNet) -> usize {
        net.symmetric().place_sort(self.place()).len()
    }
}

/// Makes `state` the facts of the tokens of `set`.
pub(crate) fn describe_tokens(net: &RepresentedNet, set: &DecisionSet, state: &mut State) {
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

/// A place with a tuple, and the transitions with their modes that its token allows, or `None` for ⊤.
type Tokens<'a, C> = BTreeMap<(SymPlaceId, &'a [C]), Option<Vec<(SymTransitionId, &'a [C])>>>;

/// The tokens that some facts describe, be they over colours or over dynamic subclasses.
pub(crate) fn tokens_of<'a, C: Ord>(
    net: &RepresentedNet,
    facts: impl Iterator<Item = (u64, &'a [C])>,
) -> Tokens<'a, C> {
    let mut tokens = Tokens::new();
    for (tag, tuple) in facts {
        let tag = Tag::decode(tag);
        let (tuple, mode) = tuple.split_at(tag.arity(net));
        let allowed = tokens.entry((tag.place(), tuple)).or_default();
        match tag {
            Tag::Top(_) => {}
            Tag::Committed(_) => _ = allowed.get_or_insert_default(),
            Tag::Allows(_, transition) => allowed.get_or_insert_default().push((transition, mode)),
        }
    }
    tokens
}

impl DecisionSet {
    /// Makes `state` a description of this set, from which a
    /// [`Canonicalizer`](petrisynth_canon::Canonicalizer) can pick a member of its orbit.
    ///
    /// Symmetric sets get symmetric descriptions. A description determines the tokens and the
    /// obligations, but only tells most watches apart, so an orbit with watches may get several
    /// such members. The tags of the facts are not part of the API.
    pub fn describe(&self, net: &RepresentedNet, state: &mut State) {
        describe_tokens(net, self, state);
        // One fact for each of the places, which pairs it with a node of the net in some role.
        let mut pair = |role: u64, origin: usize, colours: &[Colour], places: &[PlaceId]| {
            for &place in places {
                let (other, tuple) = net.place_origin(place);
                let tag = SPARE_TAG | role << 58 | (origin as u64) << 29 | other.index() as u64;
                state.insert_from(tag, colours.iter().chain(tuple).copied());
            }
        };
        for watch in self.race_watches() {
            let (origin, mode) = net.transition_origin(watch.transition());
            pair(0, origin.index(), mode, watch.gone());
            pair(1, origin.index(), mode, watch.knowing());
        }
        let safety = (self.safety_watches().iter()).map(|w| (2, w.vacated(), w.knowing()));
        let combination =
            (self.combination_watches().iter()).map(|w| (4, w.lacking(), w.knowing()));
        for (role, watched, knowing) in safety.chain(combination) {
            pair(role, 0, &[], watched);
            for &place in watched {
                let (origin, tuple) = net.place_origin(place);
                pair(role + 1, origin.index(), tuple, knowing);
            }
        }
        pair(6, 0, &[], self.obligations());
    }
}
