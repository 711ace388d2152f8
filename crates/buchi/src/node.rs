//! The two players, and the names of nodes.

use std::fmt;

/// One of the two players. A player who has to move and cannot, loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Player {
    /// Player 0, who wins an endless play that visits accepting nodes infinitely often.
    System,
    /// Player 1, who wins every other endless play.
    Environment,
}

impl Player {
    /// The other player.
    #[must_use]
    pub const fn opponent(self) -> Self {
        match self {
            Self::System => Self::Environment,
            Self::Environment => Self::System,
        }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::System => "System",
            Self::Environment => "Environment",
        })
    }
}

/// A node of an arena. The nodes of an arena are numbered from 0, without gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The most nodes that an arena can have. Every index is smaller.
    pub const LIMIT: usize = u32::MAX as usize;

    /// Stands for "no node" in the solvers' tables, at half the size of an `Option`.
    pub(crate) const NONE: Self = Self(u32::MAX);

    /// The node with this index.
    ///
    /// # Panics
    ///
    /// If `index` is not below [`NodeId::LIMIT`].
    #[inline]
    pub const fn new(index: usize) -> Self {
        assert!(index < Self::LIMIT, "node index is past NodeId::LIMIT");
        Self(index as u32)
    }

    /// The node's number, for use as an index.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn some(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The first `count` nodes.
pub(crate) fn nodes(count: usize) -> impl Iterator<Item = NodeId> {
    (0..count).map(NodeId::new)
}

/// A value for each node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NodeMap<T>(pub(crate) Vec<T>);

impl<T: Clone> NodeMap<T> {
    pub(crate) fn filled(value: T, count: usize) -> Self {
        Self(vec![value; count])
    }
}

impl<T> std::ops::Index<NodeId> for NodeMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, node: NodeId) -> &T {
        &self.0[node.index()]
    }
}

impl<T> std::ops::IndexMut<NodeId> for NodeMap<T> {
    #[inline]
    fn index_mut(&mut self, node: NodeId) -> &mut T {
        &mut self.0[node.index()]
    }
}
