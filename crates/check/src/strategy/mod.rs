//! Decides whether a labelled net is a winning strategy of a P/T game.
//!
//! The checker reads the two nets and nothing else, so it shares no logic with the solvers. It
//! never lists markings one by one. It has two ways to hold them all: a prefix of the strategy's
//! unfolding, and a decision diagram. `safety` lets the two take turns on the conditions that a
//! finite play can break. Starvation is then judged on the diagram.

mod diagram;
mod findings;
mod flaw;
mod judge;
mod labelling;
mod safety;
mod unfolding;
mod usage;
mod violation;

pub use flaw::{Flaw, Judgement};
pub use judge::{check, flaws};
pub use usage::{Usage, usage};
pub use violation::Violation;
