//! One module for each command, and the frame around those that read a net.

mod check;
mod convert;
mod game;
mod job;
mod loss;
mod process;
mod reach;
mod solve;
mod texts;
mod win;

use std::io::{self, Write};

use self::job::Job;
use crate::args::Command;
use crate::failure::Failure;
use crate::message::Message;
use crate::report::{Report, Status};
use crate::run::Run;
use crate::watchdog;

/// Carries out a command and prints its result, unless it is refused.
pub(crate) fn execute(command: Command) -> Result<Status, Message> {
    let text = match command {
        Command::Solve(job) => return perform(job),
        Command::Check(job) => return perform(job),
        Command::Process(job) => return perform(job),
        Command::Game(job) => return perform(job),
        Command::Reach(job) => return perform(job),
        Command::Convert(job) => return perform(job),
        Command::Example { name } => texts::example(name.as_deref()),
        Command::Completions { shell } => texts::completions(shell),
    };
    print(&text).map(|()| Status::Yes)
}

fn perform<J: Job>(job: J) -> Result<Status, Message> {
    let json = job.common().json;
    let run = Run::new(job.common(), job.destinations()?);
    let (mut report, note) = match watchdog::supervise(run, move |run| job.work(run)) {
        Ok(report) => (report, None),
        Err(Failure::Stopped { reason, note }) => (Report::unknown(&reason), note),
        Err(Failure::Refused(message)) => return Err(message),
    };
    let status = report.status;
    if let Some(key) = J::ANSWER.filter(|_| status == Status::Unknown) {
        report.key(key, ());
    }
    print(&report.render(json))?;
    note.inspect(Message::print);
    Ok(status)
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
