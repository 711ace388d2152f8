//! Tests of the two-player game through its public API.

mod full;
