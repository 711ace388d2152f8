//! [`solve_with_lead`]: a two-player game on markings, for strategies in which one token decides.
//!
//! `docs/lead.md` teaches the method and argues it. From the bottom up:
//!
//! | Modules | Their job |
//! |---|---|
//! | [`markings`], [`obligations`], [`state`], [`rules`] | What the lead knows, and firing |
//! | [`wait`], [`commitments`] | Its choices where other tokens move without it |
//! | [`graph`], [`growth`], [`solve`] | The Büchi game, and how much of it is made |
//! | [`walk`], [`machine`], [`merge`], [`play`] | The evidence for the answer |
//!
//! **Invariant:** the next lead is made by the firing that takes the lead, so it can know all that
//! the lead knew. Every other token allows everything.

mod commitments;
mod graph;
mod growth;
mod machine;
mod markings;
mod merge;
mod obligations;
mod play;
mod rules;
mod solve;
mod state;
mod turns;
mod wait;
mod walk;

pub use solve::{LeadOutcome, LeadStrategy, solve_with_lead};
pub use turns::seems_to_take_turns;
