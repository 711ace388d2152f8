//! Tests that need several of the crates at once.

mod reach;
mod reference;
mod whole;
