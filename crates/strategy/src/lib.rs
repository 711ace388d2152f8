//! Petri game strategies: translation from the two-player game, and a checker.

mod check;
mod translate;

pub use check::{Flaw, Judgement, Violation, check};
pub use translate::translate;
