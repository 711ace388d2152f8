//! A complete finite prefix of the unfolding of a strategy, for the checker and for the learner.
//!
//! The prefix has about one event for each firing if tokens learn little about each other, however
//! many of them move at once. The [`Unfolder`] builds it, shortest pasts first, and reports each set
//! of concurrent tokens that loses. Such a set comes with its causes and no other firing.

mod cosets;
mod order;
mod prefix;
mod subject;
mod unfolder;

pub use prefix::{ConditionId, EventId, Prefix};
pub use subject::{Loss, Scene, Subject, Tokens};
pub use unfolder::Unfolder;
