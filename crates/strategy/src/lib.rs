//! Petri game strategies: translation from the two-player game, and a checker.

mod check;

pub use check::{Flaw, Judgement, Violation, check};
