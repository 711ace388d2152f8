//! The part of the two-player game that the search has made.
//!
//! A node holds the position in which its orbit was first met, so the firings along the nodes'
//! origins replay as they stand. An edge to a node that was met before carries a symmetry.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use petrisynth_buchi::NodeId;
use petrisynth_net::{Symmetry, TransitionId};

use super::branch::Branch;
use super::outlook::Outlook;
use super::position::Position;
use super::reason::Reason;
use super::rest::Resting;
use crate::Move;

/// The node at which the system has lost.
pub(super) const LOST: NodeId = NodeId::new(0);
/// The node at which a play has left the class and counts as won.
pub(super) const ESCAPED: NodeId = NodeId::new(1);
/// The node before the initial marking, whose one edge makes the forced opening moves.
pub(super) const START: NodeId = NodeId::new(2);

/// What a node is, and the successors that it has yet to try, last first.
pub(super) enum Kind {
    Start,
    /// The system is under way.
    Round(Vec<Branch>),
    /// The system has branches left, but the node's reason shows that none can win.
    Refuted,
    /// The fresh tokens commit.
    Commit(Box<Resting>),
    /// The system rests, and the environment moves.
    Rest(Vec<TransitionId>),
    Lost,
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) position: Position,
    pub(super) outlook: Rc<Outlook>,
    pub(super) edges: Vec<Edge>,
    /// The node that made this one, and the firings between them.
    pub(super) origin: (NodeId, Rc<[TransitionId]>),
    /// Complete once the node is lost.
    pub(super) reason: Reason,
    /// For a lost node, the number of firings along its one remaining edge and onwards.
    pub(super) holdout: usize,
}

#[derive(Clone)]
pub(super) struct Edge {
    /// What the fresh tokens commit to, on an edge that leaves a `Commit` node.
    pub(super) commitments: Vec<Move>,
    /// One chosen firing and the forced ones after it.
    pub(super) firings: Rc<[TransitionId]>,
    pub(super) target: NodeId,
    /// Takes the target's position to the one that the edge reaches. `None` is the identity.
    pub(super) symmetry: Option<Symmetry>,
    /// What it rests on that there was no other way, or that the edge leads to `LOST`.
    pub(super) reason: Reason,
}

impl Edge {
    pub(super) fn to(target: NodeId) -> Self {
        Self {
            commitments: Vec::new(),
            firings: Rc::new([]),
            target,
            symmetry: None,
            reason: Reason::default(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let allowed = |step: &Move| match step {
            Move::Commit { allowed, .. } => size_of::<Move>() + size_of_val(&**allowed),
            _ => size_of::<Move>(),
        };
        2 * size_of::<Self>()
            + size_of_val(&*self.firings)
            + self.commitments.iter().map(allowed).sum::<usize>()
            + self.reason.bytes()
    }
}

impl Node {
    pub(super) fn new(kind: Kind, position: Position, outlook: Rc<Outlook>) -> Self {
        Self {
            kind,
            position,
            outlook,
            edges: Vec::new(),
            origin: (START, Rc::new([])),
            reason: Reason::default(),
            holdout: 0,
        }
    }

    pub(super) fn is_lost(&self) -> bool {
        matches!(self.kind, Kind::Lost)
    }

    /// The edge by which the node leads to this successor.
    pub(super) fn edge_to(&self, target: NodeId) -> &Edge {
        let edge = self.edges.iter().rev().find(|edge| edge.target == target);
        edge.expect("the solver names only successors that it was given")
    }

    /// The memory that is freed when the node is lost, apart from its edges.
    pub(super) fn working_bytes(&self) -> usize {
        self.position.bytes()
            + match &self.kind {
                Kind::Commit(resting) => resting.bytes(),
                Kind::Round(branches) => branches.capacity() * size_of::<Branch>(),
                Kind::Rest(moves) => moves.capacity() * size_of::<TransitionId>(),
                Kind::Start | Kind::Refuted | Kind::Lost => 0,
            }
    }
}

pub(super) struct Graph {
    nodes: Vec<Node>,
}

impl Graph {
    /// The graph of `LOST`, `ESCAPED` and `START`.
    pub(super) fn new(outlook: &Rc<Outlook>) -> Self {
        let kinds = [Kind::Lost, Kind::Rest(Vec::new()), Kind::Start];
        let node = |kind| Node::new(kind, Position::default(), Rc::clone(outlook));
        Self {
            nodes: kinds.map(node).into(),
        }
    }

    pub(super) fn next_id(&self) -> NodeId {
        NodeId::new(self.nodes.len())
    }

    pub(super) fn push(&mut self, node: Node) -> NodeId {
        let id = self.next_id();
        self.nodes.push(node);
        id
    }

    /// A firing sequence from the initial marking to the node's position.
    pub(super) fn firings_to(&self, mut node: NodeId) -> Vec<TransitionId> {
        let mut firings = Vec::new();
        while node != START {
            let (parent, since) = &self[node].origin;
            firings.extend(since.iter().rev());
            node = *parent;
        }
        firings.reverse();
        firings
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.index()]
    }
}
