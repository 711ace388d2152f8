//! The nodes and edges of the part of the two-player game that the search has made.

use std::rc::Rc;

use petrisynth_buchi::NodeId;
use petrisynth_net::{Meter, Symmetry, TransitionId};
use smallvec::SmallVec;

use super::analysis::Snapshot;
use super::branch::Branch;
use super::chooser::Chooser;
use super::cycle::Cycles;
use super::reason::Reason;
use super::token::Tokens;

/// The node at which the system has lost.
pub(super) const LOST: NodeId = NodeId::new(0);
/// The node at which a play has left the class and counts as won.
pub(super) const OUTSIDE: NodeId = NodeId::new(1);
/// The node before the initial marking, whose one edge makes the forced opening moves.
pub(super) const START: NodeId = NodeId::new(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The system is under way, and picks a branch.
    Round,
    /// The fresh tokens commit.
    Commit,
    /// The system rests, and the environment moves.
    Rest,
}

/// Where a node's further successors come from.
#[derive(Default)]
pub(super) enum Untried {
    #[default]
    Nothing,
    /// All but the edges that it has. Nothing has been learned from those.
    All,
    /// The last is tried first.
    Branches(Vec<Branch>),
    Cycles(Box<Cycles>),
    /// This was proposed, and nothing has been learned.
    AllBut(Tokens),
    Proposals(Box<Chooser>),
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) is_accepting: bool,
    /// Of a rest: the system could not have refused the move without losing.
    pub(super) is_move_forced: bool,
    /// Its reason shows it lost whatever its edges lead to.
    pub(super) has_own_reason: bool,
    pub(super) untried: Untried,
    /// Absent once the node is lost.
    pub(super) analysis: Option<Rc<Snapshot>>,
    /// A lost node keeps only those that a losing play may follow.
    pub(super) edges: SmallVec<[Edge; 1]>,
    /// The node that made this one, and the firings between their positions.
    pub(super) parent: (NodeId, Firings),
    /// Until the node is lost, the vetoes that rule out branches. Then, why it is lost.
    pub(super) reason: Option<Box<Reason>>,
    /// Of a lost node: the number of firings for which the system holds out from here.
    pub(super) play_length: u32,
}

impl Node {
    pub(super) fn new(kind: Kind, untried: Untried) -> Self {
        Self {
            kind,
            is_accepting: false,
            is_move_forced: false,
            has_own_reason: kind == Kind::Commit,
            untried,
            analysis: None,
            edges: SmallVec::new(),
            parent: (START, Firings::default()),
            reason: None,
            play_length: 0,
        }
    }

    pub(super) fn is_lost(&self) -> bool {
        self.analysis.is_none()
    }

    pub(super) fn reason(&self) -> Reason {
        self.reason.as_deref().cloned().unwrap_or_default()
    }

    pub(super) fn set_reason(&mut self, reason: Reason) {
        self.reason = (!reason.is_empty()).then(|| Box::new(reason));
    }

    /// Changes the node, and tells the meter what that does to its [`bytes`](Self::bytes).
    pub(super) fn update(&mut self, meter: &Meter<'_>, change: impl FnOnce(&mut Self)) {
        meter.release(self.bytes());
        change(self);
        meter.allocate(self.bytes());
    }

    /// The edge by which the node leads to this successor.
    pub(super) fn edge_to(&self, target: NodeId) -> &Edge {
        let edge = self.edges.iter().rev().find(|edge| edge.target == target);
        edge.expect("the solver names only successors that it was given")
    }

    /// The memory that it holds besides its own size, its edges and its analysis.
    pub(super) fn bytes(&self) -> usize {
        self.reason.as_ref().map_or(0, |reason| reason.bytes())
            + match &self.untried {
                Untried::Branches(branches) => branches.capacity() * size_of::<Branch>(),
                Untried::AllBut(proposal) => 16 + 8 * proposal.len(),
                Untried::Proposals(chooser) => size_of::<Chooser>() + chooser.bytes(),
                Untried::Nothing | Untried::All | Untried::Cycles(_) => 0,
            }
    }
}

/// A run of the graph's one list of firings.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Firings {
    pub(super) start: usize,
    pub(super) len: u32,
    /// How many of the last ones repeat for ever.
    pub(super) cycle: u32,
}

#[derive(Clone)]
pub(super) struct Edge {
    /// One chosen firing and the forced ones after it.
    pub(super) firings: Firings,
    pub(super) target: NodeId,
    /// Most edges have neither part of it.
    details: Option<Box<(Option<Symmetry>, Reason)>>,
}

impl Edge {
    pub(super) fn new(
        firings: Firings,
        target: NodeId,
        symmetry: Option<Symmetry>,
        reason: Reason,
    ) -> Self {
        let has_details = symmetry.is_some() || !reason.is_empty();
        Self {
            firings,
            target,
            details: has_details.then(|| Box::new((symmetry, reason))),
        }
    }

    /// Takes the target's marking to the one that the edge reaches. `None` is the identity.
    pub(super) fn symmetry(&self) -> Option<&Symmetry> {
        self.details.as_ref()?.0.as_ref()
    }

    /// The vetoes that left the system no other way along the edge. If the edge leads to [`LOST`],
    /// it also has the decisions that this loss needs.
    pub(super) fn reason(&self) -> Option<&Reason> {
        self.details.as_ref().map(|details| &details.1)
    }

    pub(super) fn bytes(&self) -> usize {
        let symmetry = self.symmetry().map_or(0, |s| size_of_val(s.images()));
        size_of::<Self>() + symmetry + self.reason().map_or(0, Reason::bytes)
    }
}

/// Firings, some of which may be a cycle.
pub(super) type Stretch<'a> = (&'a [TransitionId], &'a [TransitionId]);
