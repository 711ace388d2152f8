//! Fair loops that wait for ever, in an explicit graph of runs.
//!
//! Among the nodes that wait for one thing, take a strongly connected component. A loop through all of
//! it is maximal if its firings touch each transition that is enabled in it. One that they do not touch
//! is enabled all over it, so no part of it does better. The loop is fair if it also fires each fair
//! action that is enabled in it. If not, the nodes that enable such an action are dropped, and what is
//! left is split again.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use petrisynth_run::{Meter, Stopped};

use super::components::cyclic_components;
use super::waits::Wait;
use crate::arcs::places;
use crate::id::{ActionId, PlaceId, TransitionId};
use crate::play::{Play, steps_to};
use crate::pt::net::PtNet;

/// A firing, and the node that it leads to.
type Edge = (TransitionId, usize);

/// The safe markings that a strategy reaches, each with what the run waits for. Node 0 is the initial one.
///
/// Nodes are numbered as they are met, and are given their edges in that order. So the way by which a
/// node was first met is a shortest one.
#[doc(hidden)]
#[derive(Debug)]
pub struct RunGraph<'a> {
    net: &'a PtNet,
    /// For each node that has been met, the node and the firing before it.
    parents: Vec<Option<(usize, TransitionId)>>,
    edges: Vec<Box<[Edge]>>,
    waiting: BTreeMap<Wait, Vec<usize>>,
}

impl<'a> RunGraph<'a> {
    /// A graph that has met its initial node.
    pub fn new(net: &'a PtNet) -> Self {
        Self {
            net,
            parents: vec![None],
            edges: Vec::new(),
            waiting: BTreeMap::new(),
        }
    }

    /// The first node that has been met, and has not been given its edges.
    pub fn next_node(&self) -> Option<usize> {
        (self.edges.len() < self.parents.len()).then_some(self.edges.len())
    }

    /// Gives the [next node](Self::next_node) all its firings. New targets must take the next numbers.
    pub fn expand(&mut self, waits: &[Wait], edges: Box<[Edge]>) {
        let node = self.edges.len();
        for &(transition, target) in &edges {
            debug_assert!(target <= self.parents.len());
            if target == self.parents.len() {
                self.parents.push(Some((node, transition)));
            }
        }
        for &wait in waits {
            self.waiting.entry(wait).or_default().push(node);
        }
        self.edges.push(edges);
    }

    /// The firings of a node that has been expanded.
    pub fn edges(&self, node: usize) -> &[Edge] {
        &self.edges[node]
    }

    /// A shortest play to the node.
    pub fn play_to(&self, node: usize) -> Vec<TransitionId> {
        steps_to(node, |node| self.parents[node])
    }

    /// Fair and maximal plays that wait for ever: one for each wait and each largest set of expanded
    /// nodes that has any.
    ///
    /// # Errors
    ///
    /// If the meter stops the search.
    pub fn fair_loops(&self, meter: &Meter<'_>) -> Result<Vec<(Wait, Play)>, Stopped> {
        let mut loops = Vec::new();
        for (&wait, nodes) in &self.waiting {
            let mut pending = vec![nodes.clone()];
            while let Some(nodes) = pending.pop() {
                for mut component in self.components(&nodes, meter)? {
                    let inner = component
                        .iter()
                        .flat_map(|&node| self.edges_within(node, &component));
                    let served = Served::by(self.net, inner.map(|(transition, _)| transition));
                    let enabled = |node: usize| self.edges[node].iter().map(|edge| edge.0);
                    if !enabled(component[0]).all(|t| served.touches(self.net, t)) {
                        continue;
                    }
                    let size = component.len();
                    component.retain(|&node| !enabled(node).any(|t| served.neglects(self.net, t)));
                    match component.len() < size {
                        true => pending.push(component),
                        false => loops.push((wait, self.lasso(&component, meter)?)),
                    }
                }
            }
        }
        Ok(loops)
    }

    /// The strongly connected components of some sorted nodes that have a cycle.
    fn components(&self, nodes: &[usize], meter: &Meter<'_>) -> Result<Vec<Vec<usize>>, Stopped> {
        meter.spend(
            nodes
                .iter()
                .map(|&node| 2 + 6 * self.edges[node].len())
                .sum(),
        )?;
        let successors = |at: usize| {
            (self.edges[nodes[at]].iter()).filter_map(|(_, next)| nodes.binary_search(next).ok())
        };
        let mut components = cyclic_components(nodes.len(), successors, meter)?;
        components
            .iter_mut()
            .flatten()
            .for_each(|at| *at = nodes[*at]);
        Ok(components)
    }

    fn edges_within<'s>(
        &'s self,
        node: usize,
        nodes: &'s [usize],
    ) -> impl Iterator<Item = Edge> + 's {
        (self.edges[node].iter().copied()).filter(|(_, next)| nodes.binary_search(next).is_ok())
    }

    /// A short fair loop in a component that has one. It goes on to the nearest firing that pays one of
    /// its debts, and back to its start when it has none.
    fn lasso(&self, component: &[usize], meter: &Meter<'_>) -> Result<Play, Stopped> {
        let (net, start) = (self.net, component[0]);
        let (mut cycle, mut at) = (Vec::<Edge>::new(), start);
        loop {
            meter.spend(10 * cycle.len())?;
            let served = Served::by(net, cycle.iter().map(|edge| edge.0));
            let enabled = |node: usize| self.edges[node].iter().map(|edge| edge.0);
            let untouched = Served::by(net, enabled(start).filter(|&t| !served.touches(net, t)));
            let passed = cycle
                .iter()
                .map(|edge| edge.1)
                .chain([start])
                .flat_map(enabled);
            let neglected = Served::by(net, passed.filter(|&t| served.neglects(net, t)));
            let is_paid = untouched.is_empty() && neglected.is_empty();
            if is_paid && at == start {
                return Ok(Play::new(
                    self.play_to(start),
                    cycle.into_iter().map(|edge| edge.0),
                ));
            }
            let is_wanted = |(t, next): Edge| match is_paid {
                true => next == start,
                false => untouched.touches(net, t) || neglected.actions.contains(&net.action_of(t)),
            };
            cycle.extend(self.way_to(at, component, is_wanted, meter)?);
            at = cycle[cycle.len() - 1].1;
        }
    }

    /// A shortest path within a component that ends with a wanted edge, of which it must have one.
    fn way_to(
        &self,
        from: usize,
        component: &[usize],
        is_wanted: impl Fn(Edge) -> bool,
        meter: &Meter<'_>,
    ) -> Result<Vec<Edge>, Stopped> {
        let mut parents = BTreeMap::<usize, Option<(usize, Edge)>>::from([(from, None)]);
        let mut queue = VecDeque::from([from]);
        loop {
            let node = queue.pop_front().expect("the component has a wanted edge");
            for edge in self.edges_within(node, component) {
                meter.spend(8)?;
                if is_wanted(edge) {
                    let mut way = steps_to(node, |node| parents[&node]);
                    way.push(edge);
                    return Ok(way);
                }
                parents.entry(edge.1).or_insert_with(|| {
                    queue.push_back(edge.1);
                    Some((node, edge))
                });
            }
        }
    }
}

/// What some firings do for maximality and fairness.
#[derive(Default)]
struct Served {
    taken: BTreeSet<PlaceId>,
    /// The transitions that take no token, and so touch only themselves.
    sources: BTreeSet<TransitionId>,
    actions: BTreeSet<ActionId>,
}

impl Served {
    fn by(net: &PtNet, firings: impl Iterator<Item = TransitionId>) -> Self {
        let mut served = Self::default();
        for t in BTreeSet::from_iter(firings) {
            served.taken.extend(places(net.preset(t)));
            served.sources.extend(net.preset(t).is_empty().then_some(t));
            served.actions.insert(net.action_of(t));
        }
        served
    }

    fn is_empty(&self) -> bool {
        self.actions.is_empty()
    }

    fn touches(&self, net: &PtNet, t: TransitionId) -> bool {
        self.sources.contains(&t) || net.preset(t).iter().any(|arc| self.taken.contains(&arc.0))
    }

    fn neglects(&self, net: &PtNet, t: TransitionId) -> bool {
        net.is_fair(t) && !self.actions.contains(&net.action_of(t))
    }
}
