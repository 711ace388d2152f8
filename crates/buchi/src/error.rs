//! Why a computation on an arena ends without a result.

use crate::node::NodeId;
use crate::stop::Stop;

/// Why a computation on an arena ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The stop callback returned `true`.
    #[error("stopped on request")]
    Stopped,
    /// An edge or a target names a node that the arena does not have.
    #[error("the arena has no node {0}")]
    UnknownNode(NodeId),
    /// The arena has more nodes or edges than 32 bits can number.
    #[error("the arena has more than {} nodes or edges", NodeId::LIMIT)]
    TooLarge,
}

/// Why solving on the fly ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LazyError<E> {
    /// The stop callback returned `true`.
    #[error("stopped on request")]
    Stopped,
    /// The arena failed to give a successor.
    #[error(transparent)]
    Arena(E),
    /// The explored part has more nodes or edges than 32 bits can number.
    #[error("the explored part has more than {} nodes or edges", NodeId::LIMIT)]
    TooLarge,
}

impl From<Stop> for SolveError {
    fn from(_: Stop) -> Self {
        Self::Stopped
    }
}

impl<E> From<Stop> for LazyError<E> {
    fn from(_: Stop) -> Self {
        Self::Stopped
    }
}
