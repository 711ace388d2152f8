//! What the judge of refutations answers, as data and in words.

/// The answer of [`check_refutation`](crate::check_refutation).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[must_use]
pub enum RefutationJudgement {
    /// The game has no winning strategy.
    Refutes,
    /// The plays prove nothing about the game.
    Fails(RefutationFlaw),
}

impl RefutationJudgement {
    /// Whether the plays show that the game has no winning strategy.
    pub fn refutes(&self) -> bool {
        matches!(self, Self::Refutes)
    }

    /// Why the plays do not refute the game, unless they do.
    pub fn flaw(&self) -> Option<&RefutationFlaw> {
        match self {
            Self::Refutes => None,
            Self::Fails(flaw) => Some(flaw),
        }
    }
}

/// Why some plays do not refute a game.
///
/// The fields count plays and firings from 0. It displays as one line, which counts them from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum RefutationFlaw {
    /// A play has the id of no transition of the game.
    #[error("wrong game: firing {} of play {} is no transition of the game", firing + 1, play + 1)]
    #[non_exhaustive]
    UnknownTransition {
        /// The play.
        play: usize,
        /// The position in the play.
        firing: usize,
    },
    /// A play cannot fire.
    #[error("cannot fire: {transition} is not enabled at firing {} of play {}", firing + 1, play + 1)]
    #[non_exhaustive]
    NotEnabled {
        /// The play.
        play: usize,
        /// The position in the play.
        firing: usize,
        /// The name of the transition.
        transition: String,
    },
    /// A play has a marking that is not safe.
    #[error("not safe: after {firings} of the firings of play {}, {place} holds more than one token", play + 1)]
    #[non_exhaustive]
    Unsafe {
        /// The play.
        play: usize,
        /// How many firings lead to the marking.
        firings: usize,
        /// The name of the place.
        place: String,
    },
    /// The plays are sound, but there are too few of them.
    #[error("incomplete: the tokens can decide so that no marking on these plays loses")]
    Incomplete,
}
