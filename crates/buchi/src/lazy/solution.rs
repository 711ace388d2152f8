//! What the search has decided.

use crate::node::{NodeId, NodeMap, Player};

/// The winner of the start node, and all that was decided on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LazySolution {
    pub(super) winner: Player,
    pub(super) winners: NodeMap<Option<Player>>,
    pub(super) choices: NodeMap<NodeId>,
}

impl LazySolution {
    /// The player who wins from the start node.
    pub fn winner(&self) -> Player {
        self.winner
    }

    /// The player who wins from `node`, if the search has decided it. It has decided every node
    /// that the winner's strategy can reach from the start.
    pub fn winner_at(&self, node: NodeId) -> Option<Player> {
        *self.winners.0.get(node.index())?
    }

    /// The winning move at a node that is decided in favour of its owner.
    pub fn choice(&self, node: NodeId) -> Option<NodeId> {
        self.choices.0.get(node.index())?.some()
    }
}
