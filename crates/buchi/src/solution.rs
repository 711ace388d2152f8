//! The solution of a whole game: both players' regions and strategies, and the ranks of losses.

use crate::arena::Arena;
use crate::node::{NodeId, NodeMap, Player, nodes};

/// How far a node that System loses is from the loss. Ranks are ordered by round, then by distance.
///
/// Along a play that follows Environment's strategy the rank never rises. It falls with each move
/// from a node of positive distance, and no node of distance 0 is accepting unless System is stuck
/// there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Rank {
    /// Round 0 holds the nodes from which Environment can force the play to where System cannot
    /// move. Each later round starts from a trap, in which System can reach an accepting node only
    /// by way of an earlier round.
    pub round: u32,
    /// The number of moves that Environment needs, against the best defence, to reach the nodes
    /// that the round starts from. System can cut this short only by moving to an earlier round.
    pub distance: u32,
}

impl Rank {
    /// Stands for a node that System wins, and lies above every true rank.
    pub(crate) const WON: Self = Self {
        round: u32::MAX,
        distance: 0,
    };
}

/// Who wins from each node of an arena, and a memoryless winning strategy for each player.
///
/// Methods that take a node panic if the solved arena does not have it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) ranks: NodeMap<Rank>,
    pub(crate) choices: NodeMap<NodeId>,
}

impl Solution {
    /// The number of nodes of the solved arena.
    pub fn node_count(&self) -> usize {
        self.ranks.0.len()
    }

    /// The player who wins the plays that start at `node`.
    pub fn winner(&self, node: NodeId) -> Player {
        match self.rank(node) {
            None => Player::System,
            Some(_) => Player::Environment,
        }
    }

    /// The nodes that `player` wins, in order.
    pub fn region(&self, player: Player) -> impl Iterator<Item = NodeId> {
        nodes(self.node_count()).filter(move |&node| self.winner(node) == player)
    }

    /// The winning move at `node`, or `None` if its owner loses there. Environment's is a move to
    /// a successor of the lowest [`Rank`].
    pub fn choice(&self, node: NodeId) -> Option<NodeId> {
        self.choices[node].some()
    }

    /// How far `node` is from System's loss, or `None` if System wins there.
    pub fn rank(&self, node: NodeId) -> Option<Rank> {
        Some(self.ranks[node]).filter(|&rank| rank != Rank::WON)
    }

    /// The next node of a play in which the winner follows its strategy and a losing System holds
    /// out as long as it can: the [`choice`](Self::choice) if there is one, and else the first
    /// successor of the highest rank. It is `None` only if `node` has no successor.
    pub fn best_move(&self, arena: &(impl Arena + ?Sized), node: NodeId) -> Option<NodeId> {
        self.choice(node).or_else(|| {
            let successors = arena.successors(node);
            successors.min_by_key(|&successor| std::cmp::Reverse(self.ranks[successor]))
        })
    }
}
