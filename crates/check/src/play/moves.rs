//! The moves of which a play consists.

use petrisynth_net::{PlaceId, TransitionId};

/// One move of a play.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Move {
    /// The system token on `place` chooses its commitment set. It could have chosen any subset of
    /// the place's [`consumers`](petrisynth_net::PtNet::consumers).
    Commit {
        /// Where the token lies.
        place: PlaceId,
        /// The transitions that it allows, in ascending order.
        allowed: Vec<TransitionId>,
    },
    /// A transition fires.
    Fire(TransitionId),
}

impl Move {
    /// The transition, if this move is a firing.
    pub fn firing(&self) -> Option<TransitionId> {
        match self {
            Self::Fire(transition) => Some(*transition),
            Self::Commit { .. } => None,
        }
    }
}
