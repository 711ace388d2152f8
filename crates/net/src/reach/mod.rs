//! The reachable markings of a net, one for each orbit, and whether a game is in the class.
//!
//! [`explore`] runs a breadth-first search over canonical markings. Totals are exact because all
//! markings of an orbit enable equally many transitions. The orbits are numbered as a sequential
//! search would number them, whatever the number of threads.

mod batch;
mod codec;
pub(crate) mod enabling;
mod explore;
mod loops;
mod mode_trees;
pub(crate) mod reachability;
mod representative;
mod small_group;
mod store;
mod successors;
mod twins;
mod witness;

use crate::represented::net::RepresentedNet;
use crate::witness::Witness;
use crate::{Control, Stopped};
use explore::Wanted;
use reachability::Reachability;

/// Enumerates the reachable markings, one for each orbit, and counts them all exactly.
///
/// Neither bad places nor forbidden combinations end a play here: this is the behaviour of the
/// underlying net. Goals count only in that a symmetry must keep them.
///
/// # Errors
///
/// If the control stops it, as it does at last on any unbounded net. The orbits are its nodes.
pub fn reach(net: &RepresentedNet, control: &Control) -> Result<Reachability, Stopped> {
    explore::explore(net, control, Wanted::AllMarkings)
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
    Ok(explore::explore(net, control, Wanted::Class)?.witness)
}
