//! Decision sets of Petri games and the rules that move them.

mod commitment;
mod firing;
mod properties;
mod resolution;
mod rules;
mod set;
mod status;
mod watch;

pub use commitment::{CommitmentSet, Decision};
pub use firing::FiringError;
pub use resolution::Resolutions;
pub use rules::Rules;
pub use set::{DecisionSet, InvalidDecisionSet};
pub use status::{Defeat, Owner, Status, Step, Successor};
pub use watch::{RaceWatch, SafetyWatch};

/// The items as a set: in ascending order, without repeats.
fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}
