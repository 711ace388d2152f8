//! Decides whether some plays show that a game has no winning strategy.
//!
//! Each system token, named by its causal past, decides which transitions it allows. These
//! decisions are the variables of a SAT problem, and each losing marking on a play is a clause:
//! it must not be reached, or the decisions must not make it lose. The plays refute the game if the
//! clauses contradict each other.

mod decisions;
mod flaw;
mod judge;
mod process;

pub use flaw::{RefutationFlaw, RefutationJudgement};
pub use judge::check_refutation;
pub use petrisynth_net::Refutation;
