//! The graph that a game is played on: the trait, and a flat implementation of it.

use crate::node::{NodeId, Player};

/// A finite game graph with its accepting nodes. Implement it to solve games on your own type.
///
/// The nodes are those with an index below [`node_count`](Self::node_count). Each method must give
/// the same answer every time. Loops and repeated edges are allowed.
pub trait Arena {
    /// The number of nodes.
    fn node_count(&self) -> usize;

    /// The player who moves at `node`.
    fn owner(&self, node: NodeId) -> Player;

    /// Whether `node` is one of those that System wants to visit infinitely often.
    fn is_accepting(&self, node: NodeId) -> bool;

    /// The nodes that the owner of `node` can move to.
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId>;
}

/// An [`Arena`] in flat arrays, built node by node.
///
/// ```
/// use petrisynth_buchi::{Arena, FlatArena, NodeId, Player};
///
/// let mut arena = FlatArena::new();
/// let first = arena.add_node(Player::System, false, [NodeId::new(1)]);
/// let second = arena.add_node(Player::Environment, true, [first]);
/// assert!(arena.successors(first).eq([second]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FlatArena {
    /// Each node's owner, and whether it is accepting.
    kinds: Vec<(Player, bool)>,
    /// Where each node's part of `targets` ends.
    ends: Vec<usize>,
    targets: Vec<NodeId>,
}

impl FlatArena {
    /// An arena without nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the next node. Its successors may be nodes that are added later.
    ///
    /// # Panics
    ///
    /// If the arena already has [`NodeId::LIMIT`] nodes.
    pub fn add_node(
        &mut self,
        owner: Player,
        accepting: bool,
        successors: impl IntoIterator<Item = NodeId>,
    ) -> NodeId {
        let node = NodeId::new(self.kinds.len());
        self.kinds.push((owner, accepting));
        self.targets.extend(successors);
        self.ends.push(self.targets.len());
        node
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.targets.len()
    }

    /// All nodes, in order.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        crate::node::nodes(self.kinds.len())
    }
}

impl Arena for FlatArena {
    #[inline]
    fn node_count(&self) -> usize {
        self.kinds.len()
    }

    #[inline]
    fn owner(&self, node: NodeId) -> Player {
        self.kinds[node.index()].0
    }

    #[inline]
    fn is_accepting(&self, node: NodeId) -> bool {
        self.kinds[node.index()].1
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let index = node.index();
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.targets[start..self.ends[index]].iter().copied()
    }
}
