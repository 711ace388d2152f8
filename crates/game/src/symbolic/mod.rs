//! The paper's method as it is written: the game of section 4.1 on canonical representations, and
//! the way from its solution to a plan, after section 4.2.
//!
//! It uses only the public API of the crates below, and prefers plainness to speed.

mod concrete;
mod game;
mod plan;

pub use game::SymbolicGame;
