//! Tests that need several of the crates at once.

mod agreement;
mod reach;
mod reference;
mod whole;
