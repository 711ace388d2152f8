//! Tests that need several of the crates at once.

mod reference;
mod whole;
