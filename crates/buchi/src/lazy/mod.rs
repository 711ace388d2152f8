//! Solving on the fly: the arena is explored only as far as the winner of one node requires.

mod arena;
mod cycles;
mod graph;
mod implicit;
mod search;
mod solution;
mod solve;

pub use arena::{LazyArena, Loss};
pub use implicit::{ImplicitSolution, Position, solve_implicit};
pub use solution::LazySolution;
pub use solve::solve_lazily;
