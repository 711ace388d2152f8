//! What the benchmarks share.

pub mod states;
