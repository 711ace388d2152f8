//! The binary from the outside, as a user or a script meets it.

mod commands;
mod evidence;
mod faults;
mod files;
mod generate;
mod goals;
mod limits;
#[cfg(unix)]
mod manual;
mod messages;
mod players;
mod sandbox;
#[cfg(unix)]
mod sizes;
mod terminal;
mod tuning;
