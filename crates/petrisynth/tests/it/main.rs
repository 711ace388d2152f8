//! Tests that need several of the crates at once.

mod agreement;
mod engines;
mod evidence;
mod files;
mod high_level;
mod reach;
mod reference;
mod released;
mod search;
mod strategies;
mod synthesis;
mod whole;
