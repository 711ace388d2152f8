//! The loops that the system can enter from a node.
//!
//! A loop is a cycle of system-only steps that leads back to its very node, watches included, so
//! that further passes add no watch. It must be fair: the tokens that it does not touch enable no
//! system-only transition. Those tokens are the rest at which the round ends.
//!
//! A cycle of representatives need not be a cycle of the net, so this module works without
//! symmetry. Each strongly connected component has a cycle that touches all that any of its cycles
//! does. One that touches less may be better, since the environment can use the tokens that it
//! leaves, so the component is searched again with each of its places in turn left alone.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_check::Move;
use petrisynth_decision::{
    CombinationWatch, CommitmentSet, DecisionSet, RaceWatch, SafetyWatch, Status, Step,
};
use petrisynth_net::arcs::places;
use petrisynth_net::{
    Meter, PlaceId, PtNet, RepresentedNet, Stopped, SymPlaceId, TransitionId, cyclic_components,
};

use super::edge::moves_of;
use super::node::Node;
use super::successors::Successors;
use super::watches::WatchFilter;
use crate::paths::shortest_path;
use crate::sets::empties;

/// What a node and its edges take here for each token, roughly.
const TOKEN_BYTES: usize = 200;

pub(super) struct Loop {
    pub(super) stem: Vec<Move>,
    pub(super) cycle: Vec<Move>,
    /// The node at which play goes on beside the loop.
    pub(super) rest: Node,
}

/// The loops through the orbits of `component`, with stems that start at its first node.
pub(super) fn loops(
    net: &RepresentedNet,
    component: &[Node],
    meter: &Meter<'_>,
) -> Result<Vec<Loop>, Stopped> {
    // The clone counts the memory that is held only until this returns.
    let meter = &meter.clone();
    let graph = SystemGraph::explore(net, component, meter)?;
    let mut watches = WatchFilter::new(net.pt());
    let (mut loops, mut seen) = (Vec::new(), BTreeSet::new());
    let mut open = vec![Part {
        nodes: (0..graph.nodes.len()).collect(),
        places: (graph.nodes.iter().flat_map(|node| node.set.places())).collect(),
    }];
    while let Some(part) = open.pop() {
        for part in graph.components(&part)? {
            if !seen.insert((part.nodes[0], part.places.clone())) {
                continue;
            }
            // If the part is not fair, then neither is a smaller one.
            let Some(mut found) = graph.fair_loop(&part)? else {
                continue;
            };
            found.rest.set = watches.apply(found.rest.set);
            loops.push(found);
            meter.allocate(part.places.len() * size_of_val(&*part.nodes));
            open.extend(part.places.iter().map(|place| Part {
                nodes: part.nodes.clone(),
                places: &part.places - &BTreeSet::from([*place]),
            }));
        }
    }
    Ok(loops)
}

/// Nodes at which the system moves, and its steps between them.
struct SystemGraph<'a> {
    net: &'a PtNet,
    meter: &'a Meter<'a>,
    nodes: IndexSet<Node, RandomState>,
    steps: Vec<Vec<(Step, usize)>>,
}

/// Some nodes in ascending order, and the steps between them that take tokens only from some
/// places.
struct Part {
    nodes: Vec<usize>,
    places: BTreeSet<PlaceId>,
}

impl<'a> SystemGraph<'a> {
    /// What the first node reaches by way of nodes that may be symmetric to one of the component.
    fn explore(
        net: &'a RepresentedNet,
        component: &[Node],
        meter: &'a Meter<'a>,
    ) -> Result<Self, Stopped> {
        let invariants: BTreeSet<_> = component.iter().map(|n| invariant(net, n)).collect();
        let mut successors = Successors::new(net.pt(), meter);
        let (mut nodes, mut steps) = (IndexSet::from_iter([component[0].clone()]), Vec::new());
        while let Some(node) = nodes.get_index(steps.len()).cloned() {
            let mut own = Vec::new();
            let status = node.status(net.pt());
            if matches!(status, Status::Undecided | Status::SystemEnabled) {
                successors.each(&node, status, |step, next| {
                    if let Some(next) = next.filter(|n| invariants.contains(&invariant(net, n))) {
                        let bytes = TOKEN_BYTES * next.set.places().len();
                        let (id, is_new) = nodes.insert_full(next);
                        if is_new {
                            meter.add_nodes(1);
                            meter.allocate(bytes);
                        }
                        own.push((step, id));
                    }
                    Ok(ControlFlow::Continue(()))
                })?;
            }
            steps.push(own);
        }
        Ok(Self {
            net: net.pt(),
            meter,
            nodes,
            steps,
        })
    }

    /// The steps of the part that leave `node`.
    fn steps_in(&self, part: &Part, node: usize) -> impl Iterator<Item = (Step, usize)> {
        self.steps[node].iter().copied().filter(|&(step, next)| {
            part.nodes.binary_search(&next).is_ok()
                && self.taken(step).all(|place| part.places.contains(&place))
        })
    }

    /// Each firing of the part, between the nodes that it joins.
    fn firings_in(&self, part: &Part) -> impl Iterator<Item = (usize, TransitionId, usize)> {
        part.nodes.iter().flat_map(move |&node| {
            let steps = self.steps_in(part, node);
            steps.filter_map(move |(step, next)| Some((node, step.firing()?, next)))
        })
    }

    fn taken(&self, step: Step) -> impl Iterator<Item = PlaceId> {
        places(step.firing().map_or(&[], |t| self.net.preset(t)))
    }

    /// The part's strongly connected components, each with just the places that it touches.
    fn components(&self, part: &Part) -> Result<Vec<Part>, Stopped> {
        let successors = |position: usize| {
            let steps = self.steps_in(part, part.nodes[position]);
            steps.filter_map(|(_, next)| part.nodes.binary_search(&next).ok())
        };
        let component = |positions: Vec<usize>| {
            let mut component = Part {
                nodes: positions.into_iter().map(|at| part.nodes[at]).collect(),
                places: part.places.clone(),
            };
            let firings = self.firings_in(&component);
            component.places = (firings.flat_map(|(_, t, _)| self.taken(Step::Fire(t)))).collect();
            component
        };
        let components = cyclic_components(part.nodes.len(), successors, self.meter)?;
        Ok(components.into_iter().map(component).collect())
    }

    /// A loop that touches all the places of a component, if that is fair.
    fn fair_loop(&self, part: &Part) -> Result<Option<Loop>, Stopped> {
        // One firing of each transition touches all that can be touched, and empties all that can
        // be emptied.
        let mut fired = BTreeSet::new();
        let tour: Vec<_> = (self.firings_in(part).filter(|&(_, t, _)| fired.insert(t))).collect();
        let start = tour[0].0;

        let is_emptied = |p| fired.iter().any(|&t| empties(self.net, t, p));
        let starves = |p| self.net.is_transient(p) && !is_emptied(p);
        let rest = beside(&self.nodes[start].set, &part.places, starves);
        let is_left_waiting = |t| self.net.is_system_only(t);
        if rest.enabled(self.net).into_iter().any(is_left_waiting) {
            return Ok(None);
        }

        let stem = self.moves_between(0, start, |node| self.steps[node].iter().copied())?;
        let within = |node| self.steps_in(part, node);
        let (mut cycle, mut at) = (Vec::new(), start);
        for (from, transition, to) in tour {
            if !cycle.contains(&Move::Fire(transition)) {
                cycle.extend(self.moves_between(at, from, within)?);
                cycle.push(Move::Fire(transition));
                at = to;
            }
        }
        cycle.extend(self.moves_between(at, start, within)?);
        Ok(Some(Loop { stem, cycle, rest }))
    }

    /// The moves of a shortest path, which must exist.
    fn moves_between<I: Iterator<Item = (Step, usize)>>(
        &self,
        from: usize,
        to: usize,
        steps: impl Fn(usize) -> I,
    ) -> Result<Vec<Move>, Stopped> {
        let path = shortest_path(from, to, |n| steps(n).map(|(_, next)| next), self.meter)?;
        let path = path.expect("the nodes are connected");
        let moves = path.windows(2).flat_map(|pair| {
            let (step, _) = (steps(pair[0]).find(|&(_, n)| n == pair[1])).expect("it is a path");
            moves_of(step, &self.nodes[pair[0]].set, &self.nodes[pair[1]].set)
        });
        Ok(moves.collect())
    }
}

/// Something cheap that symmetric nodes have in common.
fn invariant(net: &RepresentedNet, node: &Node) -> Vec<(SymPlaceId, Option<usize>)> {
    let tokens = node.set.tokens().map(|(place, decision)| {
        let allowed = decision.commitment().map(|c| c.transitions().len());
        (net.place_origin(place).0, allowed)
    });
    let mut tokens: Vec<_> = tokens.collect();
    tokens.sort_unstable();
    tokens
}

/// The node that is left of `set` beside a loop that takes the tokens of `touched`.
///
/// A transient place that the loop touches but never empties keeps a token that allows nothing. The
/// system then loses as it does with any other token that never leaves such a place.
fn beside(
    set: &DecisionSet,
    touched: &BTreeSet<PlaceId>,
    starves: impl Fn(PlaceId) -> bool,
) -> Node {
    let tokens = set
        .tokens()
        .filter_map(|(place, decision)| match touched.contains(&place) {
            false => Some((place, decision.clone())),
            true => starves(place).then(|| (place, CommitmentSet::new().into())),
        });
    let left = DecisionSet::new(tokens).expect("these are some of a decision set's tokens");
    let all = <[PlaceId]>::to_vec;
    let marked =
        |places: &[PlaceId]| Vec::from_iter(places.iter().copied().filter(|&p| left.is_marked(p)));
    let race = (set.race_watches().iter())
        .map(|w| RaceWatch::new(w.transition(), all(w.gone()), marked(w.knowing())));
    let safety = (set.safety_watches().iter())
        .map(|w| SafetyWatch::new(all(w.vacated()), marked(w.knowing())));
    let combination = (set.combination_watches().iter())
        .map(|w| CombinationWatch::new(all(w.lacking()), marked(w.knowing())));
    Node {
        set: (left.clone().with_watches(race, safety))
            .with_combination_watches(combination)
            .with_obligations(all(set.obligations())),
        beside_loop: true,
    }
}
