//! A strategy for a game with processes, as one deterministic machine for each.
//!
//! `graph` reads off what each process does, `share` finds the processes that do the same, and a
//! [`Machine`] joins a shared `table` with the names and the current state of one process.

mod all;
mod graph;
mod memory;
mod minimal;
mod one;
mod share;
#[cfg(feature = "serde")]
mod stored;
mod table;

pub use self::all::{Machines, MachinesError};
pub(crate) use self::graph::graphs;
pub(crate) use self::memory::memories;
pub use self::one::{Machine, Owner, StepError};
