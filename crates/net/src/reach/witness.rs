//! Turns a path of orbits into a firing sequence of the P/T net, by walking it from the start.

use std::collections::BTreeMap;

use super::store::{Orbit, Store};
use super::successors::Expander;
use crate::class::ClassViolation;
use crate::id::TransitionId;
use crate::play::Play;
use crate::pt::marking::Marking;
use crate::represented::net::RepresentedNet;
use crate::witness::Witness;
use crate::{Meter, Stopped};

pub(super) struct Tracer<'a> {
    net: &'a RepresentedNet,
    expander: Expander<'a>,
    store: &'a Store,
    meter: Meter<'a>,
    marking: Marking,
    firings: Vec<TransitionId>,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(
        net: &'a RepresentedNet,
        expander: Expander<'a>,
        store: &'a Store,
        meter: Meter<'a>,
    ) -> Self {
        Self {
            net,
            expander,
            store,
            meter,
            marking: net.pt().initial_marking(),
            firings: Vec::new(),
        }
    }

    pub(super) fn marking_witness(
        mut self,
        violation: ClassViolation,
        orbit: Orbit,
    ) -> Result<Witness, Stopped> {
        self.follow(&self.store.path_to(orbit), false)?;
        Ok(Witness::new(violation, Play::finite(self.firings)))
    }

    /// Goes round the cycle of orbits until a marking recurs.
    pub(super) fn loop_witness(mut self, cycle: &[Orbit]) -> Result<Witness, Stopped> {
        self.follow(&self.store.path_to(cycle[cycle.len() - 1]), false)?;
        let mut laps = BTreeMap::new();
        loop {
            if let Some(loop_start) = laps.insert(self.marking.clone(), self.firings.len()) {
                let play = Play::repeating_from(self.firings, loop_start);
                return Ok(Witness::new(ClassViolation::SystemLoop, play));
            }
            self.meter
                .reserve((size_of_val(self.marking.marked()) + size_of_val(cycle)) as u64)?;
            self.follow(cycle, true)?;
        }
    }

    fn follow(&mut self, path: &[Orbit], system_only: bool) -> Result<(), Stopped> {
        for &orbit in path {
            let target = self.store.marking(orbit);
            let transition = self.expander.step_towards(
                self.marking.marked(),
                target,
                system_only,
                &self.meter,
            )?;
            self.marking
                .fire(self.net.pt(), transition)
                .expect("the expander has just fired it");
            self.firings.push(transition);
        }
        Ok(())
    }
}
