//! The order in which a prefix follows its events, and the markings by which it cuts them off.

use petrisynth_net::{Token, TransitionId};

use super::prefix::{EventId, Prefix};

/// The position of an event's past, itself included, in the total adequate order of Esparza, Römer and
/// Vogler (*An Improvement of McMillan's Unfolding Algorithm*, 2002).
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub(super) size: usize,
    /// The transitions, sorted.
    parikh: Box<[TransitionId]>,
    /// The transitions, each after its depth, sorted.
    foata: Box<[u64]>,
}

impl Rank {
    pub(super) fn new(prefix: &Prefix, past: &[EventId]) -> Self {
        let events = || past.iter().map(|&e| prefix.event(e));
        let mut parikh: Box<[_]> = events().map(|event| event.transition).collect();
        let levelled = events().map(|e| u64::from(e.depth) << 32 | e.transition.index() as u64);
        let mut foata: Box<[_]> = levelled.collect();
        parikh.sort_unstable();
        foata.sort_unstable();
        let size = past.len();
        Self {
            size,
            parikh,
            foata,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.parikh) + size_of_val(&*self.foata)
    }
}

/// How a marking differs from the initial one: the tokens whose counts changed, sorted.
pub(super) type Effect = Box<[(Token, i32)]>;

/// The effect of a past, whose one event without a postset makes `made`. `is_taken` is scratch memory,
/// all false before and after.
pub(super) fn effect(
    prefix: &Prefix,
    past: &[EventId],
    made: &[Token],
    is_taken: &mut Vec<bool>,
) -> Effect {
    is_taken.resize(prefix.conditions().len(), false);
    let mut changes: Vec<_> = made.iter().map(|&token| (token, 1)).collect();
    for &c in past.iter().flat_map(|&e| &prefix.event(e).preset) {
        match prefix.producer(c) {
            None => changes.push((prefix.token(c), -1)),
            Some(_) => is_taken[c as usize] = true,
        }
    }
    for c in past.iter().flat_map(|&e| prefix.event(e).postset.clone()) {
        if !std::mem::take(&mut is_taken[c as usize]) {
            changes.push((prefix.token(c), 1));
        }
    }
    changes.sort_unstable();
    let alike = changes.chunk_by(|one, other| one.0 == other.0);
    let sums = alike.map(|changes| (changes[0].0, changes.iter().map(|change| change.1).sum()));
    sums.filter(|&(_, change)| change != 0).collect()
}
