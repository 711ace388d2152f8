//! Why a computation on an arena ends without a result.

use crate::NodeId;

/// Why a computation on an arena ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The stop callback returned `true`.
    #[error("stopped on request")]
    Stopped,
    /// An edge, a target or the start names a node that the arena does not have.
    #[error("the arena has no node {0}")]
    UnknownNode(NodeId),
    /// The arena has more nodes or edges than 32 bits can number.
    #[error("the arena has more than {} nodes or edges", NodeId::LIMIT)]
    TooLarge,
}
