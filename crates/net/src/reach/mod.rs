//! The reachable markings of a net, one for each orbit, and whether a game is in the class.
//!
//! [`explore`] runs a breadth-first search over canonical markings. Totals are exact because all
//! markings of an orbit enable equally many transitions. The orbits are numbered as a sequential
//! search would number them, whatever the number of threads.

mod codec;
mod crew;
mod enabling;
mod explore;
mod loops;
mod representative;
mod small_group;
mod store;
mod successors;
mod twins;
mod witness;

use std::fmt;

use explore::Goal;

use crate::flat::Rows;
use crate::{Control, Count, Marking, RepresentedNet, Stopped, Witness};

/// The state space of a bounded net, up to symmetry. [`reach`] makes it.
#[derive(Clone, PartialEq, Eq)]
pub struct Reachability {
    orbits: Rows<u8>,
    markings: Count,
    firings: Count,
    witness: Option<Witness>,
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
            .is_none_or(|witness| witness.violation() != crate::ClassViolation::Unsafe)
    }

    /// How the game leaves the class, as [`check_class`] gives it; `None` if it is inside.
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
            .finish()
    }
}

/// Enumerates the reachable markings, one for each orbit, and counts them all exactly.
///
/// Bad places do not end a play here: this is the behaviour of the underlying net.
///
/// # Errors
///
/// If the control stops it, as it does at last on any unbounded net. The orbits are its nodes.
pub fn reach(net: &RepresentedNet, control: &Control) -> Result<Reachability, Stopped> {
    explore::explore(net, control, Goal::AllMarkings)
}

/// Decides whether a game is in the class, and shows how it leaves it if not.
///
/// Of several violations it gives the first in the order of [`ClassViolation`](crate::ClassViolation).
/// It ends at the first unsafe marking, and so, unlike [`reach`], answers for unbounded nets too.
///
/// # Errors
///
/// If the control stops it.
pub fn check_class(net: &RepresentedNet, control: &Control) -> Result<Option<Witness>, Stopped> {
    Ok(explore::explore(net, control, Goal::Class)?.witness)
}
