//! A winning strategy of the two-player game, cut down to what the translation needs.
//!
//! A *rest* is a node at which the system waits for the environment, or at which the play is over.
//! From one rest to the next the system's play is determined, so a plan keeps only the rests, one
//! per orbit, and the firing sequences between them.

mod builder;
#[cfg(feature = "serde")]
mod stored;
mod types;
mod validate;

pub use builder::PlanBuilder;
pub use types::{Plan, Round, Stage, StageId};
pub use validate::InvalidPlan;
