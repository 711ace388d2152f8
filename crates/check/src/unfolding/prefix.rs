//! A prefix of an unfolding, with its concurrency relation.
//!
//! A *condition* is a token with its causal past, and an *event* a firing with its own. Both are
//! numbered as they are made, so ascending order respects causality, and the lists of concurrent
//! conditions stay sorted by appending alone.

use std::ops::Range;

use petrisynth_net::{Meter, Stopped, Token, TransitionId};
use smallvec::SmallVec;

use super::subject::Scene;

/// The number of a condition.
pub type ConditionId = u32;
/// The number of an event.
pub type EventId = u32;
pub(crate) type Conditions = SmallVec<[ConditionId; 4]>;

#[derive(Debug)]
struct Condition {
    token: Token,
    producer: Option<EventId>,
    consumers: SmallVec<[EventId; 4]>,
    concurrent: Vec<ConditionId>,
}

#[derive(Debug)]
pub(crate) struct Event {
    /// The name that the subject gives the firing.
    pub(crate) transition: TransitionId,
    /// In the order of their tokens.
    pub(crate) preset: Conditions,
    /// Empty until the unfolder follows it.
    pub(crate) postset: Range<ConditionId>,
    /// The length of the longest causal chain that ends here.
    pub(super) depth: u32,
    /// Whether the prefix ends here, as it does if a smaller past leads to the same marking.
    pub(crate) is_cut_off: bool,
}

/// An occurrence net.
#[derive(Debug, Default)]
pub struct Prefix {
    conditions: Vec<Condition>,
    events: Vec<Event>,
}

impl Prefix {
    /// The conditions so far.
    pub fn conditions(&self) -> Range<ConditionId> {
        0..self.conditions.len() as ConditionId
    }

    /// The condition's token.
    pub fn token(&self, condition: ConditionId) -> Token {
        self.condition(condition).token
    }

    /// The event that makes the condition, unless it is an initial one.
    pub fn producer(&self, condition: ConditionId) -> Option<EventId> {
        self.condition(condition).producer
    }

    /// The events that take the condition.
    pub fn consumers(&self, condition: ConditionId) -> &[EventId] {
        &self.condition(condition).consumers
    }

    /// For each event, the name of its firing, and the conditions that it takes.
    pub fn firings(&self) -> impl ExactSizeIterator<Item = (TransitionId, Scene<'_>)> {
        (self.events.iter()).map(|event| (event.transition, self.scene(&event.preset)))
    }

    /// The shortest play that marks all the concurrent conditions.
    pub fn play_to(&self, conditions: &[ConditionId]) -> Vec<TransitionId> {
        let mut past = self.past(conditions, &mut Vec::new());
        past.sort_unstable();
        past.iter().map(|&e| self.event(e).transition).collect()
    }

    pub(crate) fn event(&self, event: EventId) -> &Event {
        &self.events[event as usize]
    }

    pub(crate) fn event_count(&self) -> usize {
        self.events.len()
    }

    pub(crate) fn initial_conditions(&self) -> Range<ConditionId> {
        0..self.conditions.partition_point(|c| c.producer.is_none()) as ConditionId
    }

    /// Whether the event can be enabled together with a firing that takes `preset`.
    pub(crate) fn is_enabled_beside(&self, event: EventId, preset: &[ConditionId]) -> bool {
        let fits = |&c: &ConditionId| match preset
            .binary_search_by_key(&self.token(c), |&d| self.token(d))
        {
            Ok(index) => preset[index] == c,
            Err(_) => preset.iter().all(|&d| self.coexist(c, d)),
        };
        self.event(event).preset.iter().all(fits)
    }

    pub(super) fn scene<'a>(&'a self, conditions: &'a [ConditionId]) -> Scene<'a> {
        Scene {
            prefix: self,
            conditions,
            then: None,
        }
    }

    /// Whether the two are the same, or can be marked together.
    pub(super) fn coexist(&self, c: ConditionId, d: ConditionId) -> bool {
        // The younger one has the shorter list.
        let concurrent = &self.condition(c.max(d)).concurrent;
        c == d || concurrent.binary_search(&c.min(d)).is_ok()
    }

    /// The conditions that are concurrent with all of these, sorted.
    pub(super) fn concurrent_with(
        &self,
        conditions: &[ConditionId],
        meter: &Meter<'_>,
    ) -> Result<Vec<ConditionId>, Stopped> {
        let list = |c: ConditionId| &self.condition(c).concurrent;
        let Some(&first) = conditions.iter().min_by_key(|&&c| list(c).len()) else {
            return Ok(Vec::new());
        };
        let mut common = list(first).clone();
        for &other in conditions.iter().filter(|&&other| other != first) {
            meter.spend(common.len())?;
            common.retain(|c| list(other).binary_search(c).is_ok());
        }
        Ok(common)
    }

    /// The events that are causally before one of the conditions, in no particular order. `seen` is
    /// scratch memory, all false before and after.
    pub(super) fn past(&self, conditions: &[ConditionId], seen: &mut Vec<bool>) -> Vec<EventId> {
        seen.resize(self.events.len(), false);
        let (mut past, mut preset) = (Vec::new(), conditions);
        for next in 0.. {
            let producers = preset.iter().filter_map(|&c| self.producer(c));
            past.extend(producers.filter(|&e| !std::mem::replace(&mut seen[e as usize], true)));
            match past.get(next) {
                Some(&e) => preset = &self.event(e).preset,
                None => break,
            }
        }
        past.iter().for_each(|&e| seen[e as usize] = false);
        past
    }

    /// Adds an event, as yet without its postset.
    pub(super) fn add_event(&mut self, transition: TransitionId, preset: Conditions) -> EventId {
        let id = self.events.len() as EventId;
        let causes = preset.iter().filter_map(|&c| self.producer(c));
        let depth = 1 + causes.map(|e| self.event(e).depth).max().unwrap_or(0);
        (preset.iter()).for_each(|&c| self.conditions[c as usize].consumers.push(id));
        self.events.push(Event {
            transition,
            preset,
            postset: 0..0,
            depth,
            is_cut_off: false,
        });
        id
    }

    pub(super) fn cut_off(&mut self, event: EventId) {
        self.events[event as usize].is_cut_off = true;
    }

    /// Adds the postset of `producer`, or else the initial conditions. They are concurrent with each
    /// other and with the sorted `concurrent`.
    pub(super) fn add_conditions(
        &mut self,
        producer: Option<EventId>,
        tokens: &[Token],
        concurrent: &[ConditionId],
        meter: &Meter<'_>,
    ) -> Result<Range<ConditionId>, Stopped> {
        let first = self.conditions().end;
        let new = first..first + tokens.len() as ConditionId;
        for (id, &token) in new.clone().zip(tokens) {
            let siblings = (new.start..id).chain(id + 1..new.end);
            let list: Vec<_> = concurrent.iter().copied().chain(siblings).collect();
            // It also joins as many lists, which have room to grow.
            meter.allocate(2 * size_of::<Condition>() + 3 * size_of_val(&list[..]));
            meter.spend(20 + list.len())?;
            self.conditions.push(Condition {
                token,
                producer,
                consumers: SmallVec::new(),
                concurrent: list,
            });
        }
        for &c in concurrent {
            self.conditions[c as usize].concurrent.extend(new.clone());
        }
        if let Some(e) = producer {
            self.events[e as usize].postset = new.clone();
        }
        Ok(new)
    }

    fn condition(&self, condition: ConditionId) -> &Condition {
        &self.conditions[condition as usize]
    }
}
