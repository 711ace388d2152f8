//! The `petrisynth` command: arguments, the terminal and exit codes around the library.
//!
//! Results go to standard output, once and at the end. Everything else goes to standard error.

mod args;
mod command;
mod console;
mod evidence;
mod failure;
mod hints;
mod hollow;
mod input;
mod json;
mod lists;
mod load;
mod lock;
mod memory;
mod message;
mod output;
mod quantity;
mod report;
mod run;
mod sizes;
mod solved;
mod warning;
mod watchdog;
mod write;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Command;
use crate::report::Status;

fn main() -> ExitCode {
    watchdog::survive_large_files();
    let status = command::execute(Command::parse_from(lists::tidy(std::env::args_os())))
        .unwrap_or_else(|refusal| {
            refusal.print();
            Status::Refused
        });
    ExitCode::from(status as u8)
}
