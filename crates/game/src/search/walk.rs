//! Follows edges of the graph as a play of the net.

use petrisynth_buchi::NodeId;
use petrisynth_net::{RepresentedNet, Symmetry, TransitionId};

use super::graph::Graph;
use super::node::Edge;

pub(super) struct Walk<'a> {
    net: &'a RepresentedNet,
    /// Takes the current node's marking to the one that the play has reached.
    pub(super) symmetry: Symmetry,
    pub(super) firings: Vec<TransitionId>,
    /// The cycles that were entered, one lap of each.
    pub(super) cycle: Vec<TransitionId>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(net: &'a RepresentedNet) -> Self {
        Self {
            net,
            symmetry: Symmetry::identity(net.signature()),
            firings: Vec::new(),
            cycle: Vec::new(),
        }
    }

    pub(super) fn follow(&mut self, graph: &Graph, edge: &Edge) -> NodeId {
        let concrete = |&t: &_| self.net.permute_transition(&self.symmetry, t);
        let (stem, cycle) = graph.stretch(edge.firings);
        self.firings.extend(stem.iter().map(concrete));
        self.cycle.extend(cycle.iter().map(concrete));
        if let Some(symmetry) = edge.symmetry() {
            self.symmetry = symmetry.then(&self.symmetry);
        }
        edge.target
    }
}
