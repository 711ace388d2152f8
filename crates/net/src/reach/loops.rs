//! Looks for a cycle of system-only firings among the orbits.
//!
//! The markings have such a cycle exactly when the orbits do. A cycle of orbits takes a marking `M`
//! to some `s(M)`; its images under the powers of `s` join up, and return to `M` as the group is
//! finite. The search runs each time the graph has doubled, so that its edges can be dropped early.

use std::collections::VecDeque;

use super::store::Orbit;
use crate::cycles::search::{Graph, find_cycle};
use crate::flat::Rows;
use crate::play::steps_to;
use crate::{Meter, Stopped};

pub(super) enum LoopFinder {
    /// The system-only successors of the first orbits.
    Looking(Rows<Orbit>),
    /// The cycle, if one was found before the search ended.
    Done(Option<Vec<Orbit>>),
}

impl Default for LoopFinder {
    fn default() -> Self {
        Self::Looking(Rows::default())
    }
}

impl LoopFinder {
    /// Takes the system-only successors of the next orbit.
    pub(super) fn push(&mut self, targets: &mut Vec<Orbit>, meter: &Meter) -> Result<(), Stopped> {
        if let Self::Looking(edges) = self {
            targets.sort_unstable();
            targets.dedup();
            edges.push(targets.iter().copied());
            if edges.len().is_power_of_two()
                && let Some(cycle) = short_cycle(edges, meter)?
            {
                *self = Self::Done(Some(cycle));
            }
        }
        targets.clear();
        Ok(())
    }

    pub(super) fn give_up(&mut self) {
        *self = Self::Done(None);
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Looking(edges) => edges.bytes() + edges.len() * size_of::<Orbit>(),
            Self::Done(_) => 0,
        }
    }

    /// A cycle, listed so that it ends in the orbit that it starts from.
    pub(super) fn into_cycle(self, meter: &Meter) -> Result<Option<Vec<Orbit>>, Stopped> {
        match self {
            Self::Looking(edges) => short_cycle(&edges, meter),
            Self::Done(cycle) => Ok(cycle),
        }
    }
}

/// The orbits that have a row. Edges to the others are ignored.
struct Orbits<'a>(&'a Rows<Orbit>, &'a Meter<'a>);

impl Graph for Orbits<'_> {
    type Edge = Orbit;

    fn node_count(&self) -> usize {
        self.0.len()
    }

    fn edges(&mut self, orbit: usize, edges: &mut Vec<Orbit>) -> Result<(), Stopped> {
        edges.extend(self.0[orbit].iter().rev());
        self.1.work(1 + self.0[orbit].len())
    }

    fn follow(&mut self, _: usize, target: Orbit) -> Result<Option<usize>, Stopped> {
        Ok(Some(target as usize).filter(|&target| target < self.0.len()))
    }
}

/// The shortest cycle through the least orbit of some cycle.
fn short_cycle(edges: &Rows<Orbit>, meter: &Meter) -> Result<Option<Vec<Orbit>>, Stopped> {
    let cycle = find_cycle(&mut Orbits(edges, meter))?;
    match cycle.into_iter().flatten().map(|(_, target)| target).min() {
        Some(start) => shortest_cycle(edges, start, meter),
        None => Ok(None),
    }
}

fn shortest_cycle(
    edges: &Rows<Orbit>,
    start: Orbit,
    meter: &Meter,
) -> Result<Option<Vec<Orbit>>, Stopped> {
    const UNSEEN: Orbit = Orbit::MAX;
    let mut parents = vec![UNSEEN; edges.len()];
    let mut queue = VecDeque::from([start]);
    while let Some(orbit) = queue.pop_front() {
        meter.work(1 + edges[orbit as usize].len())?;
        for &target in &edges[orbit as usize] {
            if target == start {
                let parent = |at: Orbit| (at != start).then(|| (parents[at as usize], at));
                let mut cycle = steps_to(orbit, parent);
                cycle.push(start);
                return Ok(Some(cycle));
            }
            if let Some(parent @ &mut UNSEEN) = parents.get_mut(target as usize) {
                *parent = orbit;
                queue.push_back(target);
            }
        }
    }
    Ok(None)
}
