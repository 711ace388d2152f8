//! The learners: each proposes candidates from a SAT solver's models, and learns from their losses.

mod clauses;
mod copies;
mod interface;
mod pasts;
mod shaped;
mod tables;
mod unbounded;
mod uniformity;

pub(crate) use clauses::{Vocabulary, rule_out};
pub(crate) use copies::Copies;
pub(crate) use interface::{Learner, Proposal};
pub(crate) use pasts::Pasts;
pub(crate) use shaped::{Shape, Shaped};
pub(crate) use unbounded::{Decisions, Unbounded};
pub(crate) use uniformity::Uniformity;
