//! Cycles among the markings of a P/T net.

use ahash::RandomState;
use indexmap::IndexMap;
use petrisynth_run::{Meter, Stopped};

use super::search::{Graph, find_cycle};
use crate::id::TransitionId;
use crate::play::{Play, steps_to};
use crate::pt::marking::Marking;
use crate::pt::net::PtNet;

impl PtNet {
    /// A play whose cycle has only `chosen` transitions, if there is one whose markings are safe.
    /// The initial marking must be safe.
    ///
    /// # Errors
    ///
    /// If the meter stops the search.
    #[doc(hidden)]
    pub fn endless_play(
        &self,
        chosen: impl Fn(TransitionId) -> bool,
        meter: &Meter<'_>,
    ) -> Result<Option<Play>, Stopped> {
        meter.spend(2 * self.arc_count())?;
        let repeats = self.may_repeat(chosen);
        let is_idle = |&t: &TransitionId| self.preset(t).is_empty() && repeats[t.index()];
        if let Some(idle) = self.transitions().find(is_idle) {
            return Ok(Some(Play::new(Vec::new(), [idle])));
        } else if !repeats.contains(&true) {
            return Ok(None);
        }
        let mut graph = Markings {
            net: self,
            repeats,
            parents: IndexMap::from_iter([(self.initial_marking(), None)]),
            meter,
        };
        Ok(find_cycle(&mut graph)?.map(|cycle| {
            let stem = steps_to(cycle[0].0, |node| graph.parents[node]);
            Play::new(stem, cycle.into_iter().map(|(_, t)| t))
        }))
    }
}

/// The safe markings that have been met. Firings that cannot repeat only lead to further ones.
struct Markings<'a> {
    net: &'a PtNet,
    repeats: Vec<bool>,
    /// For each, the marking and the firing by which it was first met.
    parents: IndexMap<Marking, Option<(usize, TransitionId)>, RandomState>,
    meter: &'a Meter<'a>,
}

impl Markings<'_> {
    fn marking(&self, node: usize) -> &Marking {
        self.parents.get_index(node).expect("it has been met").0
    }
}

impl Graph for Markings<'_> {
    type Edge = TransitionId;

    fn node_count(&self) -> usize {
        self.parents.len()
    }

    fn edges(&mut self, node: usize, edges: &mut Vec<TransitionId>) -> Result<(), Stopped> {
        let (net, marking) = (self.net, self.marking(node));
        self.meter.spend(marking.scan_cost(net))?;
        edges.extend(marking.takers(net));
        Ok(())
    }

    fn follow(&mut self, node: usize, t: TransitionId) -> Result<Option<usize>, Stopped> {
        let mut marking = self.marking(node).clone();
        let size = marking.marked().len();
        self.meter.spend(30 + 2 * size)?;
        if marking.fire(self.net, t).is_err() || !marking.is_safe() {
            return Ok(None);
        }
        let entry = self.parents.entry(marking);
        let next = entry.index();
        entry.or_insert_with(|| {
            self.meter.allocate(100 + 16 * size);
            Some((node, t))
        });
        Ok(self.repeats[t.index()].then_some(next))
    }
}
