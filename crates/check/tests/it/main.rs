//! Tests of the crate's public interface.

mod notation;
mod refutation;
mod strategy;
