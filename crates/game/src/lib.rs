//! The two-player game of a Petri game, built whole or searched.

mod full;
mod options;
mod plan;
mod play;
mod search;
mod solve;
mod symbolic;
mod whole;

pub use options::{Method, Pruning, SolveOptions};
pub use plan::{Plan, Round, Stage, StageId};
pub use play::{Ending, Explanation, Move, OutsideClass};
pub use solve::{Outcome, solve};
pub use symbolic::{DynamicToken, DynamicTransition, Representation, SymbolicMode};
pub use whole::{BuildError, Reduction, TwoPlayerGame};
