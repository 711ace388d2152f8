//! Solving on the fly: the arena is explored only as far as the winner of one node requires.

mod arena;
mod cycles;
mod graph;
mod search;
mod solution;
mod solve;

pub use arena::{LazyArena, Loss};
pub(crate) use search::Search;
pub use solution::LazySolution;
pub use solve::solve_lazily;
