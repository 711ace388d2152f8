//! A prefix of the strategy's unfolding, with its concurrency relation.
//!
//! A *condition* is a token with its causal history, and an *event* a firing with its own. Both
//! are numbered as they are made, so ascending order respects causality, and the lists of
//! concurrent conditions stay sorted by appending alone.

use std::ops::Range;

use petrisynth_net::{Meter, PlaceId, Stopped, TransitionId};

pub(super) type ConditionId = u32;
pub(super) type EventId = u32;

pub(super) struct Condition {
    pub(super) place: PlaceId,
    pub(super) producer: Option<EventId>,
    pub(super) consumers: Vec<EventId>,
    concurrent: Vec<ConditionId>,
}

pub(super) struct Event {
    pub(super) transition: TransitionId,
    pub(super) preset: Box<[ConditionId]>,
    /// Empty for a cut-off.
    pub(super) postset: Range<ConditionId>,
    /// The length of the longest causal chain that ends here.
    pub(super) depth: u32,
    /// Whether a smaller history leads to the same marking, so that the prefix ends here.
    pub(super) is_cut_off: bool,
}

#[derive(Default)]
pub(in crate::strategy) struct Prefix {
    conditions: Vec<Condition>,
    events: Vec<Event>,
}

impl Prefix {
    pub(super) fn condition(&self, c: ConditionId) -> &Condition {
        &self.conditions[c as usize]
    }

    pub(super) fn event(&self, e: EventId) -> &Event {
        &self.events[e as usize]
    }

    pub(super) fn condition_count(&self) -> usize {
        self.conditions.len()
    }

    pub(super) fn event_count(&self) -> usize {
        self.events.len()
    }

    /// The transition of each event.
    pub(in crate::strategy) fn transitions(&self) -> impl Iterator<Item = TransitionId> {
        self.events.iter().map(|event| event.transition)
    }

    pub(super) fn initial_conditions(&self) -> Range<ConditionId> {
        0..self.conditions.partition_point(|c| c.producer.is_none()) as ConditionId
    }

    pub(super) fn are_concurrent(&self, c: ConditionId, d: ConditionId) -> bool {
        self.condition(c).concurrent.binary_search(&d).is_ok()
    }

    /// The conditions that are concurrent with all of `preset`, sorted.
    pub(super) fn concurrent_with(
        &self,
        preset: &[ConditionId],
        meter: &Meter<'_>,
    ) -> Result<Vec<ConditionId>, Stopped> {
        let mut lists: Vec<_> = (preset.iter().map(|&c| &self.condition(c).concurrent)).collect();
        lists.sort_by_key(|list| list.len());
        let mut common = lists.first().map_or_else(Vec::new, |list| list.to_vec());
        for list in lists.iter().skip(1) {
            meter.work(common.len())?;
            common.retain(|c| list.binary_search(c).is_ok());
        }
        Ok(common)
    }

    /// The events that are causally before one of `conditions`, in no particular order.
    /// `seen` is scratch memory, all false before and after.
    pub(super) fn history(&self, conditions: &[ConditionId], seen: &mut Vec<bool>) -> Vec<EventId> {
        seen.resize(self.events.len(), false);
        let mut history = Vec::new();
        let mut preset = conditions;
        for next in 0.. {
            let producers = preset.iter().filter_map(|&c| self.condition(c).producer);
            history.extend(producers.filter(|&e| !std::mem::replace(&mut seen[e as usize], true)));
            match history.get(next) {
                Some(&e) => preset = &self.event(e).preset,
                None => break,
            }
        }
        for &e in &history {
            seen[e as usize] = false;
        }
        history
    }

    /// The shortest firing sequence that marks all the concurrent `conditions`.
    pub(super) fn firings_to(&self, conditions: &[ConditionId]) -> Vec<TransitionId> {
        let mut history = self.history(conditions, &mut Vec::new());
        history.sort_unstable();
        history.iter().map(|&e| self.event(e).transition).collect()
    }

    /// Adds an event, as yet without its postset.
    pub(super) fn add_event(&mut self, event: Event, meter: &Meter<'_>) -> EventId {
        let id = self.events.len() as EventId;
        meter.allocate(2 * size_of::<Event>() + size_of_val(&event.preset[..]));
        for &c in &event.preset {
            append(
                &mut self.conditions[c as usize].consumers,
                id..id + 1,
                meter,
            );
        }
        self.events.push(event);
        id
    }

    /// Adds the postset of `producer`, or else the initial conditions. They are concurrent with
    /// each other and with the sorted `concurrent`.
    pub(super) fn add_conditions(
        &mut self,
        producer: Option<EventId>,
        places: &[PlaceId],
        concurrent: &[ConditionId],
        meter: &Meter<'_>,
    ) -> Result<Range<ConditionId>, Stopped> {
        let first = self.conditions.len() as ConditionId;
        let new = first..first + places.len() as ConditionId;
        for (id, &place) in new.clone().zip(places) {
            let concurrent = (concurrent.iter().copied())
                .chain(new.start..id)
                .chain(id + 1..new.end)
                .collect::<Vec<_>>();
            meter.allocate(2 * size_of::<Condition>() + size_of_val(&concurrent[..]));
            meter.work(concurrent.len())?;
            self.conditions.push(Condition {
                place,
                producer,
                consumers: Vec::new(),
                concurrent,
            });
        }
        for &c in concurrent {
            append(
                &mut self.conditions[c as usize].concurrent,
                new.clone(),
                meter,
            );
            meter.work(places.len())?;
        }
        if let Some(e) = producer {
            self.events[e as usize].postset = new.clone();
        }
        Ok(new)
    }
}

fn append(list: &mut Vec<u32>, ids: Range<u32>, meter: &Meter<'_>) {
    let before = list.capacity();
    list.extend(ids);
    meter.allocate((list.capacity() - before) * size_of::<u32>());
}
