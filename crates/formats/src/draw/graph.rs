//! A plain labelled graph, which is how a two-player game is handed over to be drawn.

use super::picture::{Edge, Node, Picture, Shape};

/// A labelled graph to draw, in the notation of two-player games.
///
/// System's nodes are grey and rounded, Environment's white and square. Accepting nodes have a
/// double border, lost ones a dashed red border, and the edges of a strategy are bold and blue.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph(pub(super) Picture);

/// A node of a [`Graph`]. Nodes are numbered from 0 in the order in which they are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GraphNodeId(usize);

impl GraphNodeId {
    /// The node's number.
    pub fn index(self) -> usize {
        self.0
    }
}

/// How a node of a [`Graph`] looks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraphNode(Node);

impl GraphNode {
    /// A plain node of System. The label may have several lines.
    pub fn new(label: impl Into<String>) -> Self {
        let node = Node {
            inside: label.into(),
            ..Node::default()
        };
        Self(node).with_env(false)
    }

    /// Sets whether the node is Environment's.
    #[must_use]
    pub fn with_env(self, env: bool) -> Self {
        let (shape, grey) = match env {
            true => (Shape::SharpBox, false),
            false => (Shape::RoundedBox, true),
        };
        Self(Node {
            shape,
            grey,
            ..self.0
        })
    }

    /// Sets whether the node is accepting.
    #[must_use]
    pub fn with_accepting(mut self, accepting: bool) -> Self {
        self.0.double = accepting;
        self
    }

    /// Sets whether System loses at the node.
    #[must_use]
    pub fn with_lost(self, lost: bool) -> Self {
        Self(Node { lost, ..self.0 })
    }

    /// Sets whether plays start at the node. The picture flows away from such nodes.
    #[must_use]
    pub fn with_initial(self, initial: bool) -> Self {
        Self(Node { initial, ..self.0 })
    }
}

/// An edge of a [`Graph`], and how it looks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraphEdge(Edge);

impl GraphEdge {
    /// A plain edge without a label.
    pub fn new(from: GraphNodeId, to: GraphNodeId) -> Self {
        Self(Edge {
            from: from.index(),
            to: to.index(),
            ..Edge::default()
        })
    }

    /// Sets the text on the edge.
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Self {
        let label = label.into();
        Self(Edge { label, ..self.0 })
    }

    /// Sets whether the edge belongs to a strategy.
    #[must_use]
    pub fn with_chosen(mut self, chosen: bool) -> Self {
        self.0.bold = chosen;
        self
    }
}

impl Graph {
    /// A graph without nodes. Its name is the picture's title.
    pub fn new(name: impl Into<String>) -> Self {
        Self(Picture {
            title: name.into(),
            ..Picture::default()
        })
    }

    /// Adds a node.
    pub fn add_node(&mut self, node: GraphNode) -> GraphNodeId {
        self.0.nodes.push(node.0);
        GraphNodeId(self.0.nodes.len() - 1)
    }

    /// Adds an edge. Loops and repeated edges are allowed.
    ///
    /// # Panics
    ///
    /// If an end comes from another graph, and this one has no such node.
    pub fn add_edge(&mut self, edge: GraphEdge) {
        let last = edge.0.from.max(edge.0.to);
        assert!(last < self.0.nodes.len(), "the graph has no node {last}");
        self.0.edges.push(edge.0);
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.0.nodes.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.0.edges.len()
    }
}
