//! What a play has to do next, so that no place starves and the system comes to rest.
//!
//! The transient places are awaited in turn, and after them a firing of the environment. A play wins
//! if its turn passes on infinitely often. Where symmetries are used, the places of one high-level
//! place share a turn, since an order among them would break the symmetry.

use petrisynth_net::{PlaceId, RepresentedNet, TransitionId};
use smallvec::SmallVec;

use crate::interner::Interner;
use crate::sets::empties;

/// The places of the current turn that have not been empty since it began.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Owed(pub(super) u32);

impl Owed {
    pub(super) const NOTHING: Self = Self(0);
    /// No place, but a firing that is not system-only.
    const MOVE: Self = Self(1);
}

/// The place of a turn in their order.
pub(super) type Turn = usize;

/// The turn of the environment's firing.
pub(super) const LAST_TURN: Turn = Turn::MAX;

pub(super) struct Obligations<'a> {
    net: &'a RepresentedNet,
    is_symmetric: bool,
    /// If so, no firing of the environment is awaited.
    pub(super) allows_loops: bool,
    /// Each is numbered as its `Owed`, less two.
    sets: Interner<PlaceId>,
}

impl<'a> Obligations<'a> {
    pub(super) fn new(net: &'a RepresentedNet, is_symmetric: bool) -> Self {
        Self {
            net,
            is_symmetric,
            allows_loops: false,
            sets: Interner::default(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.sets.bytes()
    }

    /// In ascending order.
    #[inline]
    pub(super) fn places(&self, owed: Owed) -> &[PlaceId] {
        (owed.0.checked_sub(2)).map_or(&[], |id| &self.sets[id as usize])
    }

    fn of(&mut self, places: impl Iterator<Item = PlaceId>) -> Owed {
        let mut places = SmallVec::<[_; 8]>::from_iter(places);
        places.sort_unstable();
        match places[..] {
            [] => Owed::NOTHING,
            _ => Owed(self.sets.intern(&places).0 as u32 + 2),
        }
    }

    pub(super) fn mapped(&mut self, owed: Owed, image: impl Fn(PlaceId) -> PlaceId) -> Owed {
        match SmallVec::<[_; 8]>::from_slice(self.places(owed)) {
            places if places.is_empty() => owed,
            places => self.of(places.into_iter().map(image)),
        }
    }

    fn turn_of_place(&self, place: PlaceId) -> Turn {
        match self.is_symmetric {
            true => self.net.place_origin(place).0.index(),
            false => place.index(),
        }
    }

    #[inline]
    pub(super) fn turn_of(&self, owed: Owed) -> Turn {
        (self.places(owed).first()).map_or(LAST_TURN, |&place| self.turn_of_place(place))
    }

    /// What is left after a firing.
    #[inline]
    pub(super) fn after(&mut self, owed: Owed, t: TransitionId) -> Owed {
        let pt = self.net.pt();
        let stays = |&p: &PlaceId| !empties(pt, t, p);
        match self.places(owed) {
            [] if owed == Owed::MOVE && pt.is_system_only(t) => owed,
            [] => Owed::NOTHING,
            places if places.iter().all(stays) => owed,
            places => {
                let places = SmallVec::<[_; 8]>::from_slice(places);
                self.of(places.into_iter().filter(stays))
            }
        }
    }

    /// The turn after `last`. Those of places that are not among the `marked` ones are passed over.
    pub(super) fn next_turn(&self, last: Turn, marked: impl Iterator<Item = PlaceId>) -> Turn {
        let (mut first, mut next) = (LAST_TURN, LAST_TURN);
        for place in marked.filter(|&place| self.net.pt().is_transient(place)) {
            let turn = self.turn_of_place(place);
            first = first.min(turn);
            next = if turn > last { next.min(turn) } else { next };
        }
        let wraps = next == LAST_TURN && (last == LAST_TURN || self.allows_loops);
        if wraps { first } else { next }
    }

    /// What a marking owes when the turn begins.
    pub(super) fn at_start_of(&mut self, turn: Turn, marked: &[PlaceId]) -> Owed {
        if turn == LAST_TURN {
            return if self.allows_loops {
                Owed::NOTHING
            } else {
                Owed::MOVE
            };
        }
        let is_due = |&p: &_| self.turn_of_place(p) == turn && self.net.pt().is_transient(p);
        let due = SmallVec::<[_; 8]>::from_iter(marked.iter().copied().filter(is_due));
        self.of(due.into_iter())
    }
}
