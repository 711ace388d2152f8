//! A plain labelled graph, which is how a two-player game is handed over to be drawn.

use super::picture::{Edge, Node, Picture, Shape};

/// A labelled graph to draw, in the notation of two-player games.
///
/// System's nodes are grey and rounded, Environment's white and square. Accepting nodes have a
/// double border, lost ones a dashed red border, and the edges of a strategy are bold and blue.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    name: String,
    nodes: Vec<GraphNode>,
    edges: Vec<GraphEdge>,
}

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
pub struct GraphNode {
    label: String,
    env: bool,
    accepting: bool,
    lost: bool,
    initial: bool,
}

impl GraphNode {
    /// A plain node of System. The label may have several lines.
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            env: false,
            accepting: false,
            lost: false,
            initial: false,
        }
    }

    /// Sets whether the node is Environment's.
    #[must_use]
    pub fn with_env(self, env: bool) -> Self {
        Self { env, ..self }
    }

    /// Sets whether the node is accepting.
    #[must_use]
    pub fn with_accepting(self, accepting: bool) -> Self {
        Self { accepting, ..self }
    }

    /// Sets whether System loses at the node.
    #[must_use]
    pub fn with_lost(self, lost: bool) -> Self {
        Self { lost, ..self }
    }

    /// Sets whether plays start at the node. The picture flows away from such nodes.
    #[must_use]
    pub fn with_initial(self, initial: bool) -> Self {
        Self { initial, ..self }
    }
}

/// An edge of a [`Graph`], and how it looks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraphEdge {
    from: GraphNodeId,
    to: GraphNodeId,
    label: String,
    chosen: bool,
}

impl GraphEdge {
    /// A plain edge without a label.
    pub fn new(from: GraphNodeId, to: GraphNodeId) -> Self {
        Self {
            from,
            to,
            label: String::new(),
            chosen: false,
        }
    }

    /// Sets the text on the edge.
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Self {
        let label = label.into();
        Self { label, ..self }
    }

    /// Sets whether the edge belongs to a strategy.
    #[must_use]
    pub fn with_chosen(self, chosen: bool) -> Self {
        Self { chosen, ..self }
    }
}

impl Graph {
    /// A graph without nodes. Its name is the picture's title.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// Adds a node.
    pub fn add_node(&mut self, node: GraphNode) -> GraphNodeId {
        self.nodes.push(node);
        GraphNodeId(self.nodes.len() - 1)
    }

    /// Adds an edge. Loops and repeated edges are allowed.
    ///
    /// # Panics
    ///
    /// If an end comes from another graph, and this one has no such node.
    pub fn add_edge(&mut self, edge: GraphEdge) {
        let last = edge.from.max(edge.to).index();
        assert!(last < self.nodes.len(), "the graph has no node {last}");
        self.edges.push(edge);
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub(super) fn picture(&self) -> Picture {
        let nodes = self.nodes.iter().map(|node| Node {
            shape: if node.env {
                Shape::SharpBox
            } else {
                Shape::RoundedBox
            },
            grey: !node.env,
            double: node.accepting,
            lost: node.lost,
            initial: node.initial,
            inside: node.label.clone(),
            ..Node::default()
        });
        let edges = self.edges.iter().map(|edge| Edge {
            from: edge.from.index(),
            to: edge.to.index(),
            label: edge.label.clone(),
            two_heads: false,
            bold: edge.chosen,
        });
        Picture {
            title: self.name.clone(),
            legend: Vec::new(),
            nodes: nodes.collect(),
            edges: edges.collect(),
        }
    }
}
