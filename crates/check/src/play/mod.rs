//! Plays that a solver hands back as evidence, and what they show.
//!
//! A solver gives only its moves, in its own order of firing. What went wrong is worked out here
//! from the causal order of those moves, so evidence never rests on the solver's bookkeeping.

mod ending;
mod explanation;
mod moves;
mod run;
#[cfg(feature = "serde")]
mod stored;
mod witness;
mod words;

pub use ending::Ending;
pub use explanation::Explanation;
pub use moves::Move;
pub use witness::class_witness;
