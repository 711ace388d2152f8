//! Decides whether a labelled net is a winning strategy of a P/T game.
//!
//! The checker reads the two nets and nothing else. It never lists markings one by one, and has two
//! ways to hold them all: a prefix of the strategy's [unfolding](crate::unfolding), and a decision
//! diagram. `safety` lets the two take turns on the conditions that a finite play can break.
//! Processes, starvation and progress are then judged on the diagram.

mod deadlock;
mod diagram;
mod examiner;
mod findings;
mod flaw;
mod judge;
mod labelling;
mod machines;
mod safety;
mod usage;
mod violation;

pub use findings::Finding;
pub use flaw::{Flaw, Judgement};
pub use judge::{check, findings, flaws};
pub use machines::{ForbiddenMemory, forbidden_memory};
pub use usage::{Usage, usage};
pub use violation::Violation;
