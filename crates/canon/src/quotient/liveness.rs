//! Decides "leads to" under weak fairness, on the quotient.
//!
//! A *node* is an orbit with the colour that waits, as that orbit's representative names it. Edges
//! rename that colour. A run breaks the property if it goes from a node with the trigger through
//! nodes without the goal, and so ends up in one strongly connected component of those.
//!
//! A process is *served* where it takes a step or has none. A component holds a fair run exactly if
//! each process can be followed within it to where it is served. Edges rename processes one to one,
//! so whatever can be reached by following a process also leads back. Hence it does not matter from
//! which node the search starts, or in which order the processes are served. The cycle that serves
//! them all may end with the colours permuted, and is repeated until the concrete state is back.

use std::convert::Infallible;
use std::hash::Hash;

use ahash::RandomState;
use indexmap::IndexMap;

use super::walk::Walk;
use super::{Edge, Lasso, Process, Quotient};
use crate::components::Components;
use crate::{ClassId, Colour, OrbitId, Symmetric};

impl<T: Symmetric + Eq, L> Quotient<'_, T, L> {
    /// Checks that in each fair run, each state with the trigger is, or is followed by, one with the
    /// goal. With a trigger that always holds, the goal must come again and again.
    ///
    /// A run is *fair* if each [`Process`] again and again takes a step or has none. A run may end
    /// only where no process has a step. To assume no more than that some step is taken, give all
    /// steps to one [single](Process::single) process.
    ///
    /// # Errors
    ///
    /// A fair run in which the goal does not follow.
    ///
    /// # Panics
    ///
    /// If the model's steps turn out not to be symmetric.
    pub fn leads_to(
        &self,
        trigger: impl Fn(&T) -> bool,
        goal: impl Fn(&T) -> bool,
    ) -> Result<(), Lasso<T, L>> {
        let waiting = Waiting::new(self, vec![None], |state, _| goal(state));
        waiting.check(|state, _| trigger(state))
    }

    /// Like [`leads_to`](Self::leads_to), for each colour of a class: whoever has the trigger gets
    /// the goal. It takes a few words of memory for each pair of an orbit and such a colour.
    ///
    /// # Errors
    ///
    /// A fair run in which the goal does not follow for the lasso's [colour](Lasso::colour).
    ///
    /// # Panics
    ///
    /// If the signature has no such class, if there are 2^32 such pairs, or if the model's steps turn
    /// out not to be symmetric.
    pub fn leads_to_for_each(
        &self,
        class: ClassId,
        trigger: impl Fn(&T, Colour) -> bool,
        goal: impl Fn(&T, Colour) -> bool,
    ) -> Result<(), Lasso<T, L>> {
        let colours = self.signature().colours_of(class).map(Some).collect();
        let goal = |state: &T, colour: Option<_>| colour.is_some_and(|own| goal(state, own));
        Waiting::new(self, colours, goal)
            .check(|state, colour| colour.is_some_and(|own| trigger(state, own)))
    }
}

/// The graph of the nodes without the goal. They are numbered by orbit, and then by colour.
struct Waiting<'a, T, L> {
    quotient: &'a Quotient<'a, T, L>,
    /// The colours of a class, or one `None` for a property of the whole state.
    colours: Vec<Option<Colour>>,
    has_goal: Vec<bool>,
}

impl<'a, T: Symmetric + Eq, L> Waiting<'a, T, L> {
    fn new(
        quotient: &'a Quotient<'a, T, L>,
        colours: Vec<Option<Colour>>,
        goal: impl Fn(&T, Option<Colour>) -> bool,
    ) -> Self {
        let mut has_goal = Vec::with_capacity(quotient.orbit_count() * colours.len());
        for (_, state) in quotient.orbits() {
            has_goal.extend(colours.iter().map(|&colour| goal(state, colour)));
        }
        Self {
            quotient,
            colours,
            has_goal,
        }
    }

    fn orbit(&self, node: usize) -> OrbitId {
        OrbitId::new(node / self.colours.len())
    }

    fn colour(&self, node: usize) -> Option<Colour> {
        self.colours[node % self.colours.len()]
    }

    /// The edges to other nodes without the goal.
    fn edges(&self, node: usize) -> impl Iterator<Item = (Edge<'a>, usize)> {
        let index = |colour: Option<Colour>| colour.map_or(0, Colour::index);
        let colour = self.colour(node);
        let edges = self.quotient.edges(self.orbit(node));
        edges.filter_map(move |edge| {
            let position = index(colour.permuted(edge.symmetry)) - index(self.colours[0]);
            let next = edge.target.index() * self.colours.len() + position;
            (!self.has_goal[next]).then_some((edge, next))
        })
    }

    /// The process of each step at a node, whether or not it leads to the goal.
    fn enabled(&self, node: usize) -> impl Iterator<Item = Process> {
        let edges = self.quotient.edges(self.orbit(node));
        edges.filter_map(|edge| edge.process)
    }

    fn check(&self, trigger: impl Fn(&T, Option<Colour>) -> bool) -> Result<(), Lasso<T, L>> {
        let mut components = Components::new(self.has_goal.len());
        let mut is_fair = Vec::new();
        for root in (0..self.has_goal.len()).filter(|&node| !self.has_goal[node]) {
            let state = self.quotient.representative(self.orbit(root));
            if components.of(root).is_some() || !trigger(state, self.colour(root)) {
                continue;
            }
            let (known, mut bases) = (is_fair.len(), Vec::new());
            let successors = |node| self.edges(node).map(|(_, next)| next);
            let complete = |members: &[usize]| bases.push(members[0]);
            let Ok(()) = components.visit(root, successors, complete, || Ok::<_, Infallible>(()));
            for base in bases {
                is_fair.push(self.fair_cycle(base, &components).is_some());
            }
            if is_fair[known..].contains(&true) {
                let is_base = |&node: &_| components.of(node).is_some_and(|own| is_fair[own]);
                let (stem, base) = shortest(root, |node| self.edges(node), is_base)
                    .expect("the root leads to each new component");
                let cycle = self.fair_cycle(base, &components);
                return Err(self.lasso(root, &stem, &cycle.expect("the component is fair")));
            }
        }
        Ok(())
    }

    /// A way from `base` back to it, within its component, that serves every process.
    fn fair_cycle(&self, base: usize, components: &Components) -> Option<Vec<Edge<'a>>> {
        let is_inside = |&(_, next): &(_, _)| components.of(next) == components.of(base);
        let inner = |node| self.edges(node).filter(is_inside);
        if inner(base).next().is_none() {
            return self.enabled(base).next().is_none().then(Vec::new);
        }
        // The process under its name after the edge, unless it is served by then.
        let unserved = |process: Process, edge: &Edge<'_>| {
            let renamed = process.permuted(edge.symmetry);
            let mut onward = self.quotient.edges(edge.target);
            let waits = edge.process != Some(process) && onward.any(|e| e.process == Some(renamed));
            waits.then_some(renamed)
        };
        let (mut cycle, mut node) = (Vec::new(), base);
        let mut pending = Vec::from_iter(self.enabled(base));
        while let Some(&first) = pending.first() {
            let onward = |(node, process): (usize, Option<Process>)| {
                inner(node).map(move |(edge, next)| {
                    (edge, (next, process.and_then(|own| unserved(own, &edge))))
                })
            };
            let (way, (end, _)) = shortest((node, Some(first)), onward, |at| at.1.is_none())?;
            for edge in &way {
                pending = Vec::from_iter(pending.iter().filter_map(|&own| unserved(own, edge)));
            }
            cycle.extend(way);
            node = end;
        }
        cycle.extend(shortest(node, inner, |&node| node == base)?.0);
        Some(cycle)
    }

    fn lasso(&self, root: usize, stem: &[Edge<'_>], cycle: &[Edge<'_>]) -> Lasso<T, L> {
        let mut walk = Walk::to(self.quotient, self.orbit(root));
        let colour = self.colour(root).permuted(&walk.back);
        walk.follow(stem);
        let length = walk.trace.steps.len();
        walk.follow(cycle);
        while walk.trace.states().nth(length) != Some(walk.trace.end()) {
            walk.follow(cycle);
        }
        Lasso {
            cycle: walk.trace.steps.split_off(length),
            stem: walk.trace,
            colour,
        }
    }
}

/// A shortest way from `start` to a point that is wanted, and that point.
fn shortest<'a, P: Copy + Eq + Hash, I: Iterator<Item = (Edge<'a>, P)>>(
    start: P,
    onward: impl Fn(P) -> I,
    is_wanted: impl Fn(&P) -> bool,
) -> Option<(Vec<Edge<'a>>, P)> {
    // Each point that has been found, with the index of the one before it.
    let mut found = IndexMap::<P, usize, RandomState>::from_iter([(start, 0)]);
    let mut index = 0;
    let end = loop {
        let (&point, _) = found.get_index(index)?;
        if is_wanted(&point) {
            break point;
        }
        for (_, next) in onward(point) {
            found.entry(next).or_insert(index);
        }
        index += 1;
    };
    let (mut way, mut point) = (Vec::new(), end);
    while point != start {
        let (&before, _) = found.get_index(found[&point])?;
        way.push(onward(before).find(|&(_, next)| next == point)?.0);
        point = before;
    }
    way.reverse();
    Some((way, end))
}
