//! Tests of the two-player game through its public API.

mod full;
mod goals;
mod plays;
#[cfg(feature = "serde")]
mod stored;
mod support;
