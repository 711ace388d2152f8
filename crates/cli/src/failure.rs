//! The two ways in which a command ends without its result.

use std::fmt;

use petrisynth::net::{Limit, Progress, StopReason, Stopped};

use crate::message::Message;

pub(crate) enum Failure {
    /// The request cannot be met as it stands.
    Refused(Message),
    /// There is no answer within the limits. The note tells more, on standard error.
    Stopped {
        reason: String,
        note: Option<Message>,
    },
}

impl Failure {
    pub(crate) fn past(limit: Limit, reason: impl ToString) -> Self {
        let (reason, note) = (reason.to_string(), Some(Message::help(advice(limit))));
        Failure::Stopped { reason, note }
    }

    pub(crate) fn stopped(reason: StopReason, stage: Stage) -> Self {
        let (reason, note) = describe_stop(reason, stage);
        Failure::Stopped { reason, note }
    }
}

/// Why a run has stopped, and a note on what to do about it.
pub(crate) fn describe_stop(reason: StopReason, stage: Stage) -> (String, Option<Message>) {
    let note = match reason {
        StopReason::Limit(limit) => Some(Message::help(advice(limit))),
        StopReason::Unsupported => Some(Message::help("leave out --method")),
        StopReason::Rejected => Some(Message::help(
            "this is a fault of petrisynth; please report it with the game",
        )),
        _ => None,
    };
    (reason.describe(stage), note)
}

/// Names the flag that sets a limit.
pub(crate) fn advice(limit: Limit) -> String {
    match limit {
        Limit::Time(_) => "--timeout sets this limit".to_owned(),
        _ => format!("--max-{} sets this limit", limit.name().replace('_', "-")),
    }
}

impl From<Message> for Failure {
    fn from(message: Message) -> Self {
        Failure::Refused(message)
    }
}

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Failure::stopped(stopped.reason(), Stage::Working(stopped.progress()))
    }
}

/// How far a run has got.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    /// For standard input, which someone may be typing.
    Waiting,
    Reading,
    Working(Progress),
    Writing,
    /// For the reader of standard output.
    Printing,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Stage::Waiting => f.write_str("waiting for input"),
            Stage::Reading => f.write_str("reading"),
            Stage::Working(progress) => progress.fmt(f),
            Stage::Printing => f.write_str("waiting for standard output to be read"),
            Stage::Writing => f.write_str("writing"),
        }
    }
}
