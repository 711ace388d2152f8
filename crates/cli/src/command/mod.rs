//! One module for each command, and the frame around those that read a net.

mod check;
mod convert;
mod game;
mod generate;
mod job;
mod loss;
mod process;
mod reach;
mod solve;
mod texts;
mod win;

use std::sync::Arc;

use clap::Args;

use self::job::Job;
use crate::args::{Command, WithCommon};
use crate::console::{self, Console};
use crate::failure::{Stage, describe_stop};
use crate::message::Message;
use crate::report::{Report, Status};
use crate::run::Run;
use crate::watchdog::{LAST_CALL, Watchdog};

/// Carries out a command and prints its result, unless it is refused.
pub(crate) fn execute(command: Command) -> Result<Status, Message> {
    let text = match command {
        Command::Solve(job) => return perform(job),
        Command::Check(job) => return perform(job),
        Command::Process(job) => return perform(job),
        Command::Generate(job) => return perform(job),
        Command::Game(job) => return perform(job),
        Command::Reach(job) => return perform(job),
        Command::Convert(job) => return perform(job),
        Command::Example { name } => texts::example(name.as_deref()),
        Command::Completions { shell } => texts::completions(shell),
    };
    console::print(&text).map(|()| Status::Yes)
}

fn perform<J: Job + Args>(arguments: WithCommon<J>) -> Result<Status, Message> {
    let WithCommon { own: job, common } = arguments;
    let (json, limits) = (common.json, common.limits());
    let watchdog = Watchdog::start(limits.time)?;
    let console = Arc::new(Console::new());
    let ended = job.destinations().and_then(|destinations| {
        let run = Run::new(common, limits, destinations, Arc::clone(&console));
        watchdog.supervise(run, move |run| job.work(run))
    });
    let (status, last_words) = match ended {
        Ok((mut report, note)) => {
            if let Some(key) = J::ANSWER.filter(|_| report.status == Status::Unknown) {
                report.key(key, ());
            }
            (deliver(&report, json, &console, &watchdog), note)
        }
        Err(refusal) => (Status::Refused, Some(refusal)),
    };
    last_words.inspect(|message| console.say(message));
    if let Some(receipt) = console.flush() {
        _ = watchdog.wait(&receipt);
    }
    Ok(status)
}

/// Prints the result after the messages, unless nobody reads those.
fn deliver(report: &Report, json: bool, console: &Console, watchdog: &Watchdog) -> Status {
    if let Some(receipt) = console.flush() {
        _ = receipt.recv_timeout(LAST_CALL);
    }
    let (status, message) = match watchdog.wait(&console.print(report.render(json))) {
        Ok(Ok(())) => return report.status,
        Ok(Err(refusal)) => (Status::Refused, refusal),
        Err(reason) => (
            Status::Unknown,
            Message::error(describe_stop(reason, Stage::Printing).0),
        ),
    };
    console.say(&match report.headline() {
        Some(headline) => message.with_note(format!("the result begins with `{headline}`")),
        None => message,
    });
    status
}
