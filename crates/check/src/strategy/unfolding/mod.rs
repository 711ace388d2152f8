//! The strategy's markings as the cuts of a complete finite prefix of its unfolding.
//!
//! The prefix has about one event for each transition if tokens learn little about each other,
//! however many of them move at once. It finds flaws in the order of their length.

mod deadlock;
mod extension;
mod partners;
mod prefix;
mod unfold;

pub(super) use deadlock::DeadlockSearch;
pub(super) use partners::covers;
pub(super) use prefix::Prefix;
pub(super) use unfold::Unfolder;
