//! Judges evidence about a Petri game, knowing nothing of the solvers.
//!
//! | Evidence | What it shows | Judge |
//! |---|---|---|
//! | A labelled, safe net | The system players win. | [`check`], or [`flaws`] for several flaws at once |
//! | A [`Refutation`] | They cannot win. | [`check_refutation`] |
//!
//! Both judges read the P/T game and the evidence, and nothing else. The game may have goals, and
//! any number of environment players. [`usage`] tells which transitions a strategy leaves aside.

mod play;
mod refutation;
mod strategy;
mod tuning;
#[doc(hidden)]
pub mod unfolding;

pub use play::{Ending, Explanation, Move, class_witness};
pub use refutation::{Refutation, RefutationFlaw, RefutationJudgement, check_refutation};
pub use strategy::{
    Finding, Flaw, ForbiddenMemory, Judgement, Usage, Violation, check, findings, flaws,
    forbidden_memory, usage,
};
