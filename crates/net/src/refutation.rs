//! The evidence that a game is lost.

use crate::id::TransitionId;

/// Firing sequences of a P/T game, of which every strategy is claimed to lose one.
///
/// It is only a claim until `check_refutation` of `petrisynth-check` has judged it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Refutation {
    plays: Vec<Vec<TransitionId>>,
}

impl Refutation {
    /// The claim that these plays refute a game.
    pub fn new(plays: Vec<Vec<TransitionId>>) -> Self {
        Self { plays }
    }

    /// The plays, each from the initial marking.
    pub fn plays(&self) -> &[Vec<TransitionId>] {
        &self.plays
    }
}
