//! Tests of the crate's public interface.

mod corpus;
mod explanations;
mod families;
mod random;
mod small_games;
mod stopping;
mod support;
mod templates;
