//! Two-player Büchi games, solved whole or on the fly.

mod arena;
mod attractor;
mod error;
mod node;
mod predecessors;
mod pulse;
mod solution;
mod solve;

pub use arena::{Arena, FlatArena};
pub use attractor::{Attractor, attractor};
pub use error::SolveError;
pub use node::{NodeId, Player};
pub use solution::{Rank, Solution};
pub use solve::solve;
