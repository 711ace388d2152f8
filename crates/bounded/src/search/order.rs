//! The order in which a prefix takes its events.
//!
//! It is the total adequate order of Esparza, Römer and Vogler (*An Improvement of McMillan's
//! Unfolding Algorithm*, 2002) on the events' causal pasts: by size, then by how often each transition
//! fires, then in the same way level by level. Where they compare the counts of the transitions one
//! by one, we compare a weighted sum. That too is an order which survives adding the same firings to
//! both sides, and their proof needs no more.

use super::occurrences::Event;
use crate::hash::hash;

/// The number of some events, and the sum of their transitions' weights.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Tally {
    count: u32,
    weight: u64,
}

/// The position of a causal past in the order.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    whole: Tally,
    levels: Vec<Tally>,
}

impl Rank {
    /// Adds an event to the past.
    pub(super) fn add(&mut self, event: &Event) {
        let depth = event.depth as usize;
        if self.levels.len() < depth {
            self.levels.resize(depth, Tally::default());
        }
        // The weights leave room for 2²⁴ of them to add up.
        let weight = hash([event.transition.index()]) >> 24;
        for tally in [&mut self.whole, &mut self.levels[depth - 1]] {
            tally.count += 1;
            tally.weight = tally.weight.wrapping_add(weight);
        }
    }

    /// The number of events in the past.
    pub(super) fn size(&self) -> usize {
        self.whole.count as usize
    }

    /// The length of the longest chain of causes in the past.
    pub(super) fn depth(&self) -> u32 {
        self.levels.len() as u32
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.levels[..])
    }
}
