//! Watches: what the exact rules remember about other orders of firing.
//!
//! The game fires system-only transitions before the environment moves. A watch records that some
//! tokens left in that way, and which marked places *know* of it, that is, hold a token causally
//! after the departure. Whatever happens among the other tokens could as well have happened first.

use petrisynth_net::{PlaceId, TransitionId};

use crate::sorted::sorted;

/// Tokens that allowed a transition have left by other transitions.
///
/// If the other tokens of its preset turn up without knowing of that, and allow it too,
/// then in another
/// order of firing it competes for a token that left.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RaceWatch {
    transition: TransitionId,
    gone: Vec<PlaceId>,
    knowing: Vec<PlaceId>,
}

impl RaceWatch {
    /// The watch `(transition, gone, knowing)`; order and repeats in the sets do not matter.
    pub fn new(
        transition: TransitionId,
        gone: impl IntoIterator<Item = PlaceId>,
        knowing: impl IntoIterator<Item = PlaceId>,
    ) -> Self {
        Self {
            transition,
            gone: sorted(gone),
            knowing: sorted(knowing),
        }
    }

    /// The transition that may yet compete.
    pub fn transition(&self) -> TransitionId {
        self.transition
    }

    /// The places of its preset whose tokens allowed it but left, in ascending order.
    pub fn gone(&self) -> &[PlaceId] {
        &self.gone
    }

    /// The marked places that know of one of those departures, in ascending order.
    pub fn knowing(&self) -> &[PlaceId] {
        &self.knowing
    }
}

/// A system-only transition has emptied some places.
///
/// If one of them is marked again by a firing that does not know of that, then in another order
/// of firing it holds two tokens.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SafetyWatch {
    vacated: Vec<PlaceId>,
    knowing: Vec<PlaceId>,
}

impl SafetyWatch {
    /// The watch `(vacated, knowing)`; order and repeats in the sets do not matter.
    pub fn new(
        vacated: impl IntoIterator<Item = PlaceId>,
        knowing: impl IntoIterator<Item = PlaceId>,
    ) -> Self {
        Self {
            vacated: sorted(vacated),
            knowing: sorted(knowing),
        }
    }

    /// The places whose tokens were taken, in ascending order.
    pub fn vacated(&self) -> &[PlaceId] {
        &self.vacated
    }

    /// The marked places that know of it, in ascending order.
    pub fn knowing(&self) -> &[PlaceId] {
        &self.knowing
    }
}

/// Tokens of a forbidden combination have left by system-only transitions.
///
/// If the other tokens turn up without knowing of that, then in another order of firing one marking
/// holds them all. It is a [`RaceWatch`] for a transition that no token can refuse.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CombinationWatch {
    lacking: Vec<PlaceId>,
    knowing: Vec<PlaceId>,
}

impl CombinationWatch {
    /// The watch `(lacking, knowing)`; order and repeats in the sets do not matter.
    pub fn new(
        lacking: impl IntoIterator<Item = PlaceId>,
        knowing: impl IntoIterator<Item = PlaceId>,
    ) -> Self {
        Self {
            lacking: sorted(lacking),
            knowing: sorted(knowing),
        }
    }

    /// The places of the combination but those whose tokens left, in ascending order.
    pub fn lacking(&self) -> &[PlaceId] {
        &self.lacking
    }

    /// The marked places that know of one of those departures, in ascending order.
    pub fn knowing(&self) -> &[PlaceId] {
        &self.knowing
    }
}
