//! What a search of the reachable markings has found.

use std::fmt;

use petrisynth_canon::Count;

use super::codec;
use crate::class::ClassViolation;
use crate::flat::Rows;
use crate::pt::marking::Marking;
use crate::witness::Witness;

/// The state space of a bounded net, up to symmetry. [`reach`](fn@crate::reach) makes it.
#[derive(Clone, PartialEq, Eq)]
pub struct Reachability {
    pub(super) orbits: Rows<u8>,
    pub(super) markings: Count,
    pub(super) firings: Count,
    pub(super) witness: Option<Witness>,
    pub(super) breach: Option<Witness>,
}

impl Reachability {
    /// The number of orbits of reachable markings.
    pub fn orbit_count(&self) -> usize {
        self.orbits.len()
    }

    /// The number of reachable markings.
    pub fn marking_count(&self) -> &Count {
        &self.markings
    }

    /// The number of pairs of a reachable marking and a transition of the P/T net that it enables.
    pub fn firing_count(&self) -> &Count {
        &self.firings
    }

    /// One marking of each orbit: the initial one, then the others by their distance from it.
    pub fn representatives(&self) -> impl ExactSizeIterator<Item = Marking> {
        (0..self.orbit_count()).map(|orbit| {
            let mut tokens = Vec::new();
            codec::decode(&self.orbits[orbit], &mut tokens);
            tokens.into_iter().collect()
        })
    }

    /// Whether no reachable marking has two tokens on one place of the P/T net.
    pub fn is_safe(&self) -> bool {
        self.witness()
            .is_none_or(|witness| witness.violation() != ClassViolation::Unsafe)
    }

    /// A shortest way to two tokens on a place that is not bad, if there is one. Two on a bad place
    /// do not keep a game from being solved, since a play is lost with the first of them.
    pub fn witness_outside_bad_places(&self) -> Option<&Witness> {
        self.breach.as_ref()
    }

    /// How the game leaves the class, as [`check_class`](crate::check_class) gives it; `None` if it is inside.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }
}

impl fmt::Debug for Reachability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reachability")
            .field("orbits", &self.orbit_count())
            .field("markings", &self.markings)
            .field("firings", &self.firings)
            .field("witness", &self.witness)
            .field("breach", &self.breach)
            .finish()
    }
}
