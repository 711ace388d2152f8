//! The explored part of a lazy arena: what is known of each node, and the edges in both directions.
//!
//! Edges arrive one at a time and in any order, so each is a link in two lists: that of its source,
//! oldest first, and that of its target.

use crate::node::{NodeId, NodeMap, Player};

/// Where the search stands with a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    /// Not explored, or in need of another visit.
    Pending,
    /// On the current path.
    Open,
    /// Explored, and won if the open nodes are.
    Closed,
    Lost,
}

/// A point in the sequence of all visits. Those along the current path increase.
pub(super) type Stamp = u64;

/// Lies before every visit.
pub(super) const NO_STAMP: Stamp = 0;

#[derive(Clone)]
pub(super) struct Node {
    pub(super) owner: Player,
    pub(super) accepting: bool,
    pub(super) status: Status,
    /// Whether the arena has said that there is no further successor.
    pub(super) exhausted: bool,
    /// Whether the arena gives it further successors while it has a live one.
    pub(super) widened: bool,
    /// Whether the node is listed to be reopened when the pass ends.
    pub(super) postponed: bool,
    /// For an open node, the stamp of its visit. For a closed one, a bound on the stamps of the
    /// open nodes that it depends on.
    pub(super) stamp: Stamp,
    /// System's move at a closed node, Environment's at a lost one.
    pub(super) choice: NodeId,
    /// The number of edges to nodes that are not lost.
    pub(super) live_count: u32,
    /// The node's place in the region that is being examined for cycles, if it is there.
    pub(super) slot: u32,
    first_out: Link,
    last_out: Link,
    first_in: Link,
}

impl Node {
    /// Whether it is a System node that may have a further successor for the asking.
    pub(super) fn can_widen(&self) -> bool {
        self.owner == Player::System && self.widened && !self.exhausted
    }
}

/// A position in a list of edges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link(u32);

impl Link {
    const END: Self = Self(u32::MAX);
}

struct Edge {
    source: NodeId,
    target: NodeId,
    next_out: Link,
    next_in: Link,
}

pub(super) struct Graph {
    pub(super) nodes: NodeMap<Node>,
    edges: Vec<Edge>,
}

impl Graph {
    pub(super) fn new() -> Self {
        Self {
            nodes: NodeMap(Vec::new()),
            edges: Vec::new(),
        }
    }

    /// Makes room for `node`. Its owner and acceptance are filled in when it is opened.
    pub(super) fn include(&mut self, node: NodeId) {
        if node.index() >= self.nodes.0.len() {
            let unseen = Node {
                owner: Player::System,
                accepting: false,
                status: Status::Pending,
                exhausted: false,
                widened: true,
                postponed: false,
                stamp: NO_STAMP,
                choice: NodeId::NONE,
                live_count: 0,
                slot: 0,
                first_out: Link::END,
                last_out: Link::END,
                first_in: Link::END,
            };
            self.nodes.0.resize(node.index() + 1, unseen);
        }
    }

    /// Adds an edge to a node that is not lost, and returns its place in the list of `source`.
    /// Fails if there are too many edges.
    pub(super) fn add_edge(&mut self, source: NodeId, target: NodeId) -> Option<Link> {
        let link = Link(u32::try_from(self.edges.len()).ok()?);
        if link == Link::END {
            return None;
        }
        self.edges.push(Edge {
            source,
            target,
            next_out: Link::END,
            next_in: std::mem::replace(&mut self.nodes[target].first_in, link),
        });
        let node = &mut self.nodes[source];
        if node.live_count == 0 {
            // The earlier edges all lead to lost nodes, and need never be walked again.
            node.first_out = link;
        } else {
            self.edges[node.last_out.0 as usize].next_out = link;
        }
        node.last_out = link;
        node.live_count += 1;
        Some(link)
    }

    /// A bound on the stamps of the open nodes that a play from `node` may meet before it has seen
    /// an accepting one, or `None` if `node` is lost.
    pub(super) fn support(&self, node: NodeId) -> Option<Stamp> {
        let node = &self.nodes[node];
        let support = if node.accepting { NO_STAMP } else { node.stamp };
        (node.status != Status::Lost).then_some(support)
    }

    pub(super) fn first_out(&self, node: NodeId) -> Link {
        self.nodes[node].first_out
    }

    pub(super) fn first_in(&self, node: NodeId) -> Link {
        self.nodes[node].first_in
    }

    /// The target of the edge at `link`, which moves on to the source's next edge.
    pub(super) fn next_target(&self, link: &mut Link) -> Option<NodeId> {
        let edge = self.edges.get(link.0 as usize)?;
        *link = edge.next_out;
        Some(edge.target)
    }

    /// The source of the edge at `link`, which moves on to the target's next edge.
    pub(super) fn next_source(&self, link: &mut Link) -> Option<NodeId> {
        let edge = self.edges.get(link.0 as usize)?;
        *link = edge.next_in;
        Some(edge.source)
    }

    /// The successors that `node` keeps, lost ones among them.
    pub(super) fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let mut link = self.first_out(node);
        std::iter::from_fn(move || self.next_target(&mut link))
    }

    /// The known successors of `node` that are not lost.
    pub(super) fn live_successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.successors(node)
            .filter(|&successor| self.nodes[successor].status != Status::Lost)
    }
}
