//! Builds a complete finite prefix of the strategy's unfolding, and on the way tests every
//! condition that forbids a set of concurrent tokens.
//!
//! Events are added in an adequate order. One whose history leads to a marking that an earlier
//! history led to is a cut-off, and gets no postset. The least configuration that reaches a marking
//! holds no cut-off, so every reachable marking is a cut of the prefix, and every transition that
//! it enables is an event. The order is adequate only while markings are safe, which is enough to
//! reach the least unsafe one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use ahash::{HashMap, HashSet};
use petrisynth_net::{Meter, PlaceId, Stopped, TransitionId};

use super::extension::{Effect, Extension, effect};
use super::partners::Partners;
use super::prefix::{ConditionId, Event, EventId, Prefix};
use crate::strategy::findings::Findings;
use crate::strategy::labelling::Labelling;
use crate::strategy::violation::Violation;

pub(in crate::strategy) struct Unfolder<'a> {
    labelling: &'a Labelling<'a>,
    meter: &'a Meter<'a>,
    prefix: Prefix,
    extensions: BinaryHeap<Reverse<Extension>>,
    /// The markings that the histories of the events so far lead to.
    effects: HashSet<Effect>,
    events_by_label: HashMap<TransitionId, Vec<EventId>>,
    /// Whether two concurrent conditions so far copy the same place of the game.
    is_game_unsafe: bool,
    partners: Partners,
    seen: Vec<bool>,
    balance: Vec<i32>,
}

impl<'a> Unfolder<'a> {
    /// Starts with the initial marking.
    pub(in crate::strategy) fn new(
        labelling: &'a Labelling<'a>,
        findings: &mut Findings,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Stopped> {
        let strategy = labelling.strategy;
        let mut unfolder = Self {
            labelling,
            meter,
            prefix: Prefix::default(),
            extensions: BinaryHeap::new(),
            effects: HashSet::from_iter([Effect::default()]),
            events_by_label: HashMap::default(),
            is_game_unsafe: false,
            partners: Partners::new(labelling.game.place_count()),
            seen: Vec::new(),
            balance: vec![0; strategy.place_count()],
        };
        let marked = strategy
            .places()
            .filter(|&p| strategy.initial_tokens(p) > 0);
        unfolder.add_conditions(None, &marked.collect::<Vec<_>>(), &[], findings)?;
        Ok(unfolder)
    }

    /// Adds the next event. Says whether there was one.
    pub(in crate::strategy) fn step(&mut self, findings: &mut Findings) -> Result<bool, Stopped> {
        let Some(Reverse(extension)) = self.extensions.pop() else {
            return Ok(false);
        };
        let (strategy, meter) = (self.labelling.strategy, self.meter);
        meter.add_nodes(1);
        meter.check()?;
        meter.release(extension.bytes());
        let concurrent = self.prefix.concurrent_with(&extension.preset, meter)?;
        self.check_determinism(&extension, &concurrent, findings)?;

        meter.work(32 + 2 * extension.size)?;
        let effect = effect(strategy, &extension.parikh, &mut self.balance);
        let bytes = 2 * size_of::<Effect>() + size_of_val(&*effect);
        let is_cut_off = !self.effects.insert(effect);
        let transition = extension.transition;
        let event = Event {
            transition,
            preset: extension.preset,
            postset: 0..0,
            depth: extension.depth,
            is_cut_off,
        };
        let e = self.prefix.add_event(event, meter);
        let label = self.labelling.transition(transition);
        self.events_by_label.entry(label).or_default().push(e);
        if !is_cut_off {
            meter.allocate(bytes);
            let places: Vec<_> = strategy.postset(transition).iter().map(|a| a.0).collect();
            self.add_conditions(Some(e), &places, &concurrent, findings)?;
        }
        Ok(true)
    }

    pub(in crate::strategy) fn into_prefix(self) -> Prefix {
        debug_assert!(self.extensions.is_empty(), "the prefix is complete");
        self.prefix
    }

    /// Looks for an earlier event that can be enabled together with the new one, and must not be.
    fn check_determinism(
        &self,
        new: &Extension,
        concurrent: &[ConditionId],
        findings: &mut Findings,
    ) -> Result<(), Stopped> {
        let (labelling, prefix) = (self.labelling, &self.prefix);
        let mut forbid =
            |others: &[EventId], violation: &dyn Fn([TransitionId; 2]) -> Violation| {
                let fits = |c| concurrent.binary_search(c).is_ok() || new.preset.contains(c);
                let mut events = others.iter().map(|&e| prefix.event(e));
                if let Some(other) = events.find(|other| other.preset.iter().all(fits)) {
                    findings.record(violation([other.transition, new.transition]), || {
                        prefix.firings_to(&[&other.preset[..], &new.preset[..]].concat())
                    });
                }
                self.meter.work(others.len())
            };
        for condition in new.preset.iter().map(|&c| prefix.condition(c)) {
            let place = condition.place;
            if !labelling.is_env(place) {
                forbid(&condition.consumers, &|transitions| {
                    Violation::Nondeterminism { place, transitions }
                })?;
            }
        }
        // While the game's markings are safe, enabled transitions with one label have one preset,
        // which `Labelling::only_copy` has ruled out.
        let label = labelling.transition(new.transition);
        match self.events_by_label.get(&label) {
            Some(namesakes) if self.is_game_unsafe => forbid(namesakes, &Violation::SharedLabel),
            _ => Ok(()),
        }
    }

    /// Adds a postset, or the initial conditions, and queues the events that it makes possible.
    fn add_conditions(
        &mut self,
        producer: Option<EventId>,
        places: &[PlaceId],
        concurrent: &[ConditionId],
        findings: &mut Findings,
    ) -> Result<(), Stopped> {
        let labelling = self.labelling;
        let new = (self.prefix).add_conditions(producer, places, concurrent, self.meter)?;
        self.partners.reset(labelling, &self.prefix, concurrent);
        for (c, &place) in new.zip(places) {
            let prefix = &self.prefix;
            if labelling.is_bad(place) {
                findings.record(Violation::BadPlace(place), || prefix.firings_to(&[c]));
            }
            let label = labelling.place(place);
            let namesakes = self.partners.with_label(label);
            self.is_game_unsafe |= !namesakes.is_empty();
            if let Some(&twin) = (namesakes.iter()).find(|&&d| prefix.condition(d).place == place) {
                findings.record(Violation::Unsafe(place), || prefix.firings_to(&[twin, c]));
            }
            if findings.is_full() {
                break;
            }
            self.check_combinations(c, findings)?;
            self.queue_extensions(c, findings)?;
            self.partners.insert(label, c);
        }
        Ok(())
    }

    fn check_combinations(
        &self,
        newest: ConditionId,
        findings: &mut Findings,
    ) -> Result<(), Stopped> {
        let (labelling, prefix) = (self.labelling, &self.prefix);
        let label = labelling.place(prefix.condition(newest).place);
        for &combination in labelling.game.combinations_with(label) {
            let wanted = (labelling.game.combination(combination), newest);
            let record = |tokens: &[ConditionId]| {
                findings.record(Violation::Combination(combination), || {
                    prefix.firings_to(tokens)
                });
                Ok(ControlFlow::Break(()))
            };
            (self.partners).for_each_copy(
                (labelling, prefix),
                wanted,
                |_| true,
                self.meter,
                record,
            )?;
        }
        Ok(())
    }

    /// Where a transition of the game is enabled and no token refuses it, the strategy must have
    /// exactly one copy of it.
    fn queue_extensions(
        &mut self,
        newest: ConditionId,
        findings: &mut Findings,
    ) -> Result<(), Stopped> {
        let (labelling, prefix, meter) = (self.labelling, &self.prefix, self.meter);
        for &t in labelling.allowed(prefix.condition(newest).place) {
            let queue = |preset: &[ConditionId]| {
                let copy =
                    labelling.only_copy(t, preset.iter().map(|&c| prefix.condition(c).place));
                if let Err(violation) = copy {
                    findings.record(violation, || prefix.firings_to(preset));
                }
                // One of two copies has to be there, or the prefix would show a false deadlock.
                if let Ok(copy) | Err(Violation::SharedLabel([copy, _])) = copy {
                    let extension = Extension::new(prefix, copy, preset, &mut self.seen);
                    meter.allocate(extension.bytes());
                    meter.work(16 + 4 * extension.size)?;
                    self.extensions.push(Reverse(extension));
                }
                if findings.is_full() {
                    return Ok(ControlFlow::Break(()));
                }
                Ok(ControlFlow::Continue(()))
            };
            let (wanted, allows) = ((labelling.game.preset(t), newest), |p| {
                labelling.allows(p, t)
            });
            (self.partners).for_each_copy((labelling, prefix), wanted, allows, meter, queue)?;
        }
        Ok(())
    }
}
