//! Small strategies for Petri games with any number of players, and proofs that there is none.

mod candidate;
mod counterexample;
mod cut;
mod cycles;
mod game;
mod hash;
mod learner;
mod options;
mod outcome;
mod refutation;
mod sat;
mod schedule;
mod search;
mod solver;
mod strategy;
mod turn;
mod work;

pub use options::Options;
pub use outcome::{Outcome, Strategy, Undecided};
pub use refutation::{Choice, Dilemma, Explanation, LosingPlay, Loss, explain, refute};
pub use solver::{Solver, solve};
