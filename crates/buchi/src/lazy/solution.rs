//! What the search has decided.

use crate::node::{NodeId, NodeMap, Player, nodes};
use crate::solution::Solution;

/// The winner of the start node, and all that was decided on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LazySolution {
    pub(super) winner: Player,
    pub(super) winners: NodeMap<Option<Player>>,
    pub(super) choices: NodeMap<NodeId>,
}

impl LazySolution {
    /// What a whole solution says of its first `count` nodes, where the winner is one of `trusted`.
    pub(crate) fn of_whole(
        solution: &Solution,
        start: NodeId,
        count: usize,
        trusted: &[Player],
    ) -> Self {
        let winner = |node| Some(solution.winner(node)).filter(|winner| trusted.contains(winner));
        let choice = |node| {
            winner(node)
                .and(solution.choice(node))
                .unwrap_or(NodeId::NONE)
        };
        Self {
            winner: solution.winner(start),
            winners: NodeMap(nodes(count).map(winner).collect()),
            choices: NodeMap(nodes(count).map(choice).collect()),
        }
    }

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
