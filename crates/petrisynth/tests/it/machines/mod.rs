//! Machines and generated code against the `Controller`, and Promela against the checker.
//!
//! The tests in `tools` need gcc, clippy or SPIN. They are ignored, and `.ci/generated` runs them.

mod cases;
mod code;
mod drivers;
mod library;
mod random;
mod script;
mod tools;
