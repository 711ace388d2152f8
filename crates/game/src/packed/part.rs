//! The graph of a game, in as many parts as there are shards.
//!
//! While it is built, a node's id is its position in its part times [`SHARDS`], plus the part's
//! number. In the finished graph the parts lie end to end.

use petrisynth_buchi::{Arena, NodeId, Player};

use super::account::bytes_of;

/// The number of parts. It does not depend on the threads, so neither do the numbers of nodes.
pub(super) const SHARDS: usize = 16;

/// All that the solver needs to know of a node, besides its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The system has lost, and play ends.
    Lost,
    /// The system resolves ⊤ or fires.
    SystemMoves,
    /// The environment fires, or the game has terminated.
    EnvironmentDependent,
    TerminatingWithTop,
}

impl Kind {
    pub(super) fn owner(self) -> Player {
        match self {
            Self::EnvironmentDependent => Player::Environment,
            _ => Player::System,
        }
    }

    pub(super) fn is_accepting(self) -> bool {
        matches!(self, Self::EnvironmentDependent | Self::TerminatingWithTop)
    }
}

/// The nodes of one shard, with the edges out of them.
#[derive(Default)]
pub(super) struct Part {
    pub(super) kinds: Vec<Kind>,
    /// Where each node's edges end.
    pub(super) ends: Vec<u32>,
    pub(super) targets: Vec<NodeId>,
}

impl Part {
    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.kinds) + bytes_of(&self.ends) + bytes_of(&self.targets)
    }

    /// The successors of the node at `position`.
    #[inline]
    pub(super) fn targets(&self, position: usize) -> &[NodeId] {
        let start = position
            .checked_sub(1)
            .map_or(0, |before| self.ends[before]);
        &self.targets[start as usize..self.ends[position] as usize]
    }

    /// Replaces the provisional ids by the final ones, given each part's first.
    pub(super) fn renumber(&mut self, starts: &[usize; SHARDS]) {
        for target in &mut self.targets {
            *target = NodeId::new(starts[target.index() % SHARDS] + target.index() / SHARDS);
        }
        self.kinds.shrink_to_fit();
        self.ends.shrink_to_fit();
        self.targets.shrink_to_fit();
    }
}

/// The id, while the graph is built, of the node at `position` in part `shard`.
#[inline]
pub(super) fn provisional(shard: usize, position: usize) -> NodeId {
    NodeId::new(position * SHARDS + shard)
}

/// How many nodes each part had at the start, after each iteration that was not tiny, and at the
/// end.
pub(super) type Iterations = Vec<[usize; SHARDS]>;

/// The finished graph.
pub(super) struct Graph {
    /// The first node of each part.
    pub(super) starts: [usize; SHARDS],
    pub(super) parts: Vec<Part>,
    pub(super) iterations: Iterations,
}

impl Graph {
    pub(super) fn edge_count(&self) -> usize {
        self.parts.iter().map(|part| part.targets.len()).sum()
    }

    /// The part of a node, and its position there.
    #[inline]
    pub(super) fn locate(&self, node: NodeId) -> (usize, usize) {
        let part = self.starts.partition_point(|&start| start <= node.index()) - 1;
        (part, node.index() - self.starts[part])
    }

    #[inline]
    pub(super) fn kind(&self, node: NodeId) -> Kind {
        let (part, position) = self.locate(node);
        self.parts[part].kinds[position]
    }

    #[inline]
    pub(super) fn targets(&self, node: NodeId) -> &[NodeId] {
        let (part, position) = self.locate(node);
        self.parts[part].targets(position)
    }
}

impl Arena for Graph {
    fn node_count(&self) -> usize {
        self.starts[SHARDS - 1] + self.parts[SHARDS - 1].kinds.len()
    }

    #[inline]
    fn owner(&self, node: NodeId) -> Player {
        self.kind(node).owner()
    }

    #[inline]
    fn is_accepting(&self, node: NodeId) -> bool {
        self.kind(node).is_accepting()
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.targets(node).iter().copied()
    }
}
