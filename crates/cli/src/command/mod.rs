//! One module for each command, and the frame around those that read a net.

mod check;
mod convert;
mod game;
mod print;
mod reach;
mod solve;

use crate::args::{Command, Common};
use crate::failure::Failure;
use crate::message::Message;
use crate::output::Destination;
use crate::report::{Report, Status};
use crate::run::Run;
use crate::watchdog;

/// A command that reads a net, and so runs under the watchdog.
trait Job: Send + 'static {
    /// The JSON key of its answer, which is `null` when there is none.
    const ANSWER: Option<&str> = None;

    fn common(&self) -> &Common;

    /// The file that it may write.
    fn destination(&self) -> Result<Option<Destination>, Message> {
        Ok(None)
    }

    fn work(&self, run: &Run) -> Result<Report, Failure>;
}

/// The exit status and the standard output of a command, or why it is refused.
pub(crate) fn execute(command: Command) -> Result<(Status, String), Message> {
    match command {
        Command::Solve(job) => perform(job),
        Command::Check(job) => perform(job),
        Command::Game(job) => perform(job),
        Command::Reach(job) => perform(job),
        Command::Convert(job) => perform(job),
        Command::Example { name } => Ok((Status::Yes, print::example(name.as_deref()))),
        Command::Completions { shell } => Ok((Status::Yes, print::completions(shell))),
    }
}

fn perform<J: Job>(job: J) -> Result<(Status, String), Message> {
    let json = job.common().json;
    let run = Run::new(job.common(), job.destination()?);
    let mut report = match watchdog::supervise(run, move |run| job.work(run)) {
        Ok(report) => report,
        Err(Failure::Refused(message)) => return Err(message),
        Err(Failure::Stopped { reason, note }) => {
            note.inspect(|note| note.print());
            Report::unknown(&reason)
        }
    };
    if let Some(key) = J::ANSWER.filter(|_| report.status == Status::Unknown) {
        report.key(key, ());
    }
    Ok((report.status, report.render(json)))
}
