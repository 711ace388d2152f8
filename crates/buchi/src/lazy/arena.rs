//! The graph that the search asks for, one edge at a time.

use crate::node::{NodeId, Player};

/// A game graph that is made as it is explored.
///
/// The arena numbers its nodes densely as it makes them, and gives a node that it meets again the
/// same number. [`solve_lazily`](crate::solve_lazily)
/// states in what order the methods are called.
pub trait LazyArena {
    /// Why a successor could not be made.
    type Error;

    /// The player who moves at `node`.
    fn owner(&self, node: NodeId) -> Player;

    /// Whether `node` is one of those that System wants to visit infinitely often.
    fn is_accepting(&self, node: NodeId) -> bool;

    /// A further successor of `node`, or `None` if there is no other. It may be any node: a new
    /// one, a known one, or one that is already lost.
    ///
    /// At a System node the arena may leave out successors that it knows to be lost.
    ///
    /// # Errors
    ///
    /// An error ends the search, and comes back as [`LazyError::Arena`](crate::LazyError::Arena).
    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Self::Error>;

    /// Whether this System node is asked for further successors while it has one that is not lost,
    /// because it lies on a cycle without an accepting node. A node with very many can decline, and
    /// give only those that matter, in [`exits`](Self::exits).
    fn may_widen(&self, node: NodeId) -> bool {
        let _ = node;
        true
    }

    /// Further edges from the nodes of `trap` that have declined to be [widened](Self::may_widen).
    ///
    /// No node of the trap is accepting, and by the edges so far System can leave it only for a lost
    /// node. To give no edge is to vouch that System loses from all of them. Each edge must start in the
    /// trap and be given only once, or the search may not end.
    ///
    /// # Errors
    ///
    /// As for [`next_successor`](Self::next_successor).
    fn exits(&mut self, trap: &[NodeId]) -> Result<Vec<(NodeId, NodeId)>, Self::Error> {
        let _ = trap;
        Ok(Vec::new())
    }

    /// Tells the arena that System loses from `node`, so that it can learn from the loss.
    fn on_lost(&mut self, node: NodeId, cause: Loss) {
        let _ = (node, cause);
    }
}

/// Why System loses from a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Loss {
    /// It is a System node, and all its successors are lost.
    Exhausted,
    /// It is an Environment node, and this successor is lost.
    Through(NodeId),
    /// It lies in a set of nodes, none accepting, that System can leave only for a lost node.
    Trapped,
}
