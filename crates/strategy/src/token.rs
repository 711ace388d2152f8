//! A token of a strategy: the place of the game on which it lies, and what it remembers there.

use petrisynth_net::PlaceId;

/// A token of a running strategy. It takes eight bytes, and can be copied, sent and stored.
///
/// It says on which place of the game the token lies, and holds all that the token has to remember
/// of its past. Only a [`Controller`](crate::Controller) makes tokens. They mean the same to every
/// controller that is made from the same game and the same strategy, and nothing to any other.
/// So store the strategy net with them: a later release may find another strategy for the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Token {
    place: PlaceId,
    /// Numbers the copies of all places together.
    copy: u32,
}

impl Token {
    pub(crate) fn new(place: PlaceId, index: usize) -> Self {
        let copy = u32::try_from(index).expect("a net has fewer than 2^32 places");
        Self { place, copy }
    }

    /// The place of the game on which it lies.
    pub fn place(self) -> PlaceId {
        self.place
    }

    /// The position of its copy among all the places of the strategy.
    pub(crate) fn index(self) -> usize {
        self.copy as usize
    }
}
