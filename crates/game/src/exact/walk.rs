//! Following a path of the graph in the net's own colours.
//!
//! A path runs through representatives, and the arena keeps no labels. So the edges that matter are
//! made again, and a walk carries the symmetry that takes its present representative to the node
//! that the play has really reached.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use petrisynth_buchi::NodeId;
use petrisynth_check::Move;
use petrisynth_decision::DecisionSet;
use petrisynth_net::{Meter, RepresentedNet, Stopped, Symmetry};

use super::edge::{Edge, moves_of};
use super::graph::{Graph, OUTSIDE};
use super::successors::{Representatives, Successors};

/// Where a play stands, and how it got there.
pub(super) struct Walk {
    pub(super) node: NodeId,
    pub(super) symmetry: Symmetry,
    pub(super) moves: Vec<Move>,
    /// One pass of each loop that it has entered.
    pub(super) cycle: Vec<Move>,
}

impl Walk {
    /// Starts at the representative of `node`.
    pub(super) fn new(net: &RepresentedNet, node: NodeId) -> Self {
        Self {
            node,
            symmetry: Symmetry::identity(net.signature()),
            moves: Vec::new(),
            cycle: Vec::new(),
        }
    }

    pub(super) fn follow(&mut self, net: &RepresentedNet, edge: &Edge) {
        let transition = |&t: &_| net.permute_transition(&self.symmetry, t);
        let image = |step: &Move| match step {
            Move::Commit { place, allowed } => Move::Commit {
                place: net.permute_place(&self.symmetry, *place),
                allowed: allowed.iter().map(transition).collect(),
            },
            _ => Move::Fire(transition(
                &step.firing().expect("the other moves are firings"),
            )),
        };
        self.moves.extend(edge.moves.iter().map(image));
        self.cycle.extend(edge.cycle.iter().map(image));
        self.symmetry = edge.symmetry.then(&self.symmetry);
        self.node = edge.target;
    }
}

/// Makes the edges of a graph again, with their moves.
pub(super) struct Edges<'a> {
    graph: &'a Graph<'a>,
    meter: &'a Meter<'a>,
    successors: Successors<'a>,
    representatives: Representatives<'a>,
    /// The edges that walks have taken, by their ends.
    known: BTreeMap<(NodeId, NodeId), Edge>,
}

impl<'a> Edges<'a> {
    pub(super) fn new(graph: &'a Graph<'a>, meter: &'a Meter<'a>) -> Self {
        Self {
            graph,
            meter,
            successors: Successors::new(graph.net.pt(), meter),
            representatives: Representatives::new(graph.net, meter),
            known: BTreeMap::new(),
        }
    }

    /// Takes the walk on to `target`, which must be a successor of its node.
    pub(super) fn advance(&mut self, walk: &mut Walk, target: NodeId) -> Result<(), Stopped> {
        self.meter.check()?;
        let ends = (walk.node, target);
        if !self.known.contains_key(&ends) {
            let mut loops = self.graph.loops(walk.node).iter();
            let edge = match loops.find(|edge| edge.target == target) {
                Some(edge) => Some(edge.clone()),
                None => self.steps(walk.node, Some(target))?.pop(),
            };
            (self.known).insert(ends, edge.expect("the arena's edges come from these"));
        }
        walk.follow(self.graph.net, &self.known[&ends]);
        Ok(())
    }

    /// The edges of all steps out of a node, or only of the first to `wanted`.
    pub(super) fn steps(
        &mut self,
        id: NodeId,
        wanted: Option<NodeId>,
    ) -> Result<Vec<Edge>, Stopped> {
        let (graph, net) = (self.graph, self.graph.net);
        let node = graph.node(id);
        let mut edges = Vec::new();
        (self.successors).each(&node, node.status(net.pt()), |step, next| {
            let (target, symmetry) = match next.clone() {
                Some(next) => {
                    let (representative, symmetry) = self.representatives.of(next)?;
                    let target = graph.find(&representative).expect("it has been explored");
                    (target, symmetry.inverse())
                }
                None => (OUTSIDE, Symmetry::identity(net.signature())),
            };
            if wanted.is_some_and(|wanted| wanted != target) {
                return Ok(ControlFlow::Continue(()));
            }
            let after = next.map_or_else(DecisionSet::default, |next| next.set);
            edges.push(Edge {
                moves: moves_of(step, &node.set, &after),
                cycle: Vec::new(),
                target,
                symmetry,
            });
            Ok(wanted.map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(())))
        })?;
        Ok(edges)
    }
}
