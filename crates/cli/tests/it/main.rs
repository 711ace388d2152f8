//! The binary from the outside, as a user or a script meets it.

mod commands;
mod files;
mod limits;
#[cfg(unix)]
mod manual;
mod messages;
mod sandbox;
#[cfg(unix)]
mod terminal;
