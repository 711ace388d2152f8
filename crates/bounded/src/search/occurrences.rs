//! An occurrence net: a part of a candidate's unfolding, with its concurrency relation.
//!
//! A condition is one occurrence of a token, and an event one of a firing. Events are numbered after
//! their causes, so any set of them that holds its own causes fires in the order of their numbers.

use petrisynth_net::{PlaceId, TransitionId};
use smallvec::SmallVec;

use crate::cut::Token;

pub(super) type ConditionId = u32;
pub(super) type EventId = u32;
pub(super) type Conditions = SmallVec<[ConditionId; 4]>;

pub(super) struct Event {
    pub(super) transition: TransitionId,
    /// In the order of the preset.
    pub(super) inputs: Conditions,
    /// The length of the longest chain of causes that ends in it.
    pub(super) depth: u32,
    /// What it adds to the fingerprint of a cut.
    pub(super) change: u128,
}

struct Condition {
    token: Token,
    cause: Option<EventId>,
    /// The conditions that can be marked together with it, in ascending order.
    concurrent: Vec<ConditionId>,
}

#[derive(Default)]
pub(super) struct Occurrences {
    conditions: Vec<Condition>,
    events: Vec<Event>,
    /// All false between two calls of `past`.
    visited: Vec<bool>,
}

impl Occurrences {
    pub(super) fn token(&self, condition: ConditionId) -> Token {
        self.conditions[condition as usize].token
    }

    pub(super) fn place(&self, condition: ConditionId) -> PlaceId {
        self.token(condition).place
    }

    pub(super) fn tokens<'a>(
        &'a self,
        conditions: &'a [ConditionId],
    ) -> impl Iterator<Item = Token> + 'a {
        conditions.iter().map(|&condition| self.token(condition))
    }

    pub(super) fn event(&self, event: EventId) -> &Event {
        &self.events[event as usize]
    }

    /// Whether the two are the same, or can be marked together.
    pub(super) fn coexist(&self, a: ConditionId, b: ConditionId) -> bool {
        // The younger one has the shorter list.
        let concurrent = &self.conditions[a.max(b) as usize].concurrent;
        a == b || concurrent.binary_search(&a.min(b)).is_ok()
    }

    /// The conditions that are concurrent with all of these.
    pub(super) fn concurrent_with(&self, conditions: &[ConditionId]) -> Vec<ConditionId> {
        let list = |condition: ConditionId| &self.conditions[condition as usize].concurrent;
        let Some(&first) = conditions.iter().min_by_key(|&&c| list(c).len()) else {
            return Vec::new();
        };
        let mut common = list(first).clone();
        for &other in conditions.iter().filter(|&&other| other != first) {
            common.retain(|condition| list(other).binary_search(condition).is_ok());
        }
        common
    }

    /// Adds the tokens that an event makes, or those of the initial marking. `concurrent` holds the
    /// conditions that are concurrent with all its inputs.
    pub(super) fn add(
        &mut self,
        event: Option<Event>,
        tokens: &[Token],
        concurrent: &[ConditionId],
    ) -> std::ops::Range<ConditionId> {
        let cause = event.map(|event| {
            self.events.push(event);
            self.visited.push(false);
            self.events.len() as EventId - 1
        });
        let first = self.conditions.len() as ConditionId;
        let new = first..first + tokens.len() as ConditionId;
        for &old in concurrent {
            self.conditions[old as usize].concurrent.extend(new.clone());
        }
        for (id, &token) in new.clone().zip(tokens) {
            let siblings = new.clone().filter(|&sibling| sibling != id);
            let concurrent = concurrent.iter().copied().chain(siblings).collect();
            self.conditions.push(Condition {
                token,
                cause,
                concurrent,
            });
        }
        new
    }

    /// The events in the causal past of the conditions, in no order.
    pub(super) fn past(&mut self, conditions: &[ConditionId]) -> Vec<EventId> {
        let (mut past, mut done, mut inputs) = (Vec::new(), 0, conditions);
        loop {
            for &condition in inputs {
                if let Some(cause) = self.conditions[condition as usize].cause
                    && !std::mem::replace(&mut self.visited[cause as usize], true)
                {
                    past.push(cause);
                }
            }
            let Some(&next) = past.get(done) else { break };
            (inputs, done) = (&self.events[next as usize].inputs, done + 1);
        }
        for &event in &past {
            self.visited[event as usize] = false;
        }
        past
    }

    /// The shortest play that marks these concurrent conditions.
    pub(super) fn play(&mut self, conditions: &[ConditionId]) -> Vec<TransitionId> {
        let mut past = self.past(conditions);
        past.sort_unstable();
        (past.into_iter().map(|event| self.event(event).transition)).collect()
    }
}
