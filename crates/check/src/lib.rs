//! Judges evidence about a Petri game, knowing nothing of the solvers.

mod play;
mod strategy;

#[allow(unused_imports)]
pub use play::*;
pub use strategy::{Flaw, Judgement, Violation, check};
