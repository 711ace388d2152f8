//! A token of a strategy: the place of the game on which it lies, and what it remembers there.

use crate::id::PlaceId;

/// A token of a running strategy. It takes eight bytes, and can be copied, sent and stored.
///
/// It says on which place of the game the token lies, and holds all that the token has to remember
/// of its past. The `Controller` of `petrisynth-strategy` hands tokens out. They mean the same to every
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
    copy: u32,
}

impl Token {
    /// The token on this place with this memory.
    #[doc(hidden)]
    #[inline]
    pub fn new(place: PlaceId, memory: u32) -> Self {
        Self {
            place,
            copy: memory,
        }
    }

    /// The tokens with these memories on the places of a preset or a postset.
    #[doc(hidden)]
    pub fn on<'a>(
        arcs: &'a [(PlaceId, u32)],
        memories: &'a [u32],
    ) -> impl ExactSizeIterator<Item = Self> + 'a {
        debug_assert_eq!(arcs.len(), memories.len());
        (arcs.iter().zip(memories)).map(|(&(place, _), &memory)| Self::new(place, memory))
    }

    /// The place of the game on which it lies.
    #[inline]
    pub fn place(self) -> PlaceId {
        self.place
    }

    /// The number that tells it from the other tokens of its place.
    #[doc(hidden)]
    #[inline]
    pub fn memory(self) -> u32 {
        self.copy
    }

    /// Its position among the tokens of a `CopyNet`, which numbers the copies of all places together.
    #[doc(hidden)]
    #[inline]
    pub fn index(self) -> usize {
        self.copy as usize
    }
}
