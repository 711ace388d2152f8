//! The `petrisynth` command: arguments, the terminal and exit codes around the library.
//!
//! Results go to standard output, once and at the end. Everything else goes to standard error.

mod args;
mod command;
mod failure;
mod input;
mod load;
mod memory;
mod message;
mod output;
mod play;
mod quantity;
mod report;
mod run;
mod watchdog;
mod write;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::args::Command;
use crate::message::Message;
use crate::report::Status;

fn main() -> ExitCode {
    let result = command::execute(Command::parse()).and_then(|(status, text)| {
        print(&text)?;
        Ok(status)
    });
    let status = result.unwrap_or_else(|refusal| {
        refusal.print();
        Status::Refused
    });
    ExitCode::from(status as u8)
}

/// A reader that has closed the pipe has had all it wants, so that is no error.
fn print(text: &str) -> Result<(), Message> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Message::io("cannot write to standard output", &cause))
        }
        _ => Ok(()),
    }
}
