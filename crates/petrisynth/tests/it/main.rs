//! Tests that need several of the crates at once.

mod agreement;
mod engines;
mod evidence;
mod files;
mod machines;
mod reach;
mod reference;
mod released;
mod search;
mod synthesis;
mod whole;
