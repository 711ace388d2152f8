//! The two ways in which a command ends without its result.

use std::fmt;

use annotate_snippets::Level;
use indicatif::{HumanBytes, HumanCount};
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
        let note = Some(Message::new(Level::HELP, advice(limit)));
        Failure::Stopped {
            reason: reason.to_string(),
            note,
        }
    }

    pub(crate) fn stopped(reason: StopReason, stage: Stage) -> Self {
        match reason {
            StopReason::Limit(limit @ Limit::Memory(bytes)) => {
                let size = HumanBytes(bytes);
                Failure::past(
                    limit,
                    format!("reached the memory limit of {size} while {stage}"),
                )
            }
            StopReason::Limit(limit) => {
                Failure::past(limit, format!("reached {limit} while {stage}"))
            }
            _ => Failure::Stopped {
                reason: format!("interrupted while {stage}"),
                note: None,
            },
        }
    }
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
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Stage::Waiting => f.write_str("waiting for input"),
            Stage::Reading => f.write_str("reading"),
            Stage::Working(Progress {
                phase, nodes: 0, ..
            }) => phase.fmt(f),
            Stage::Working(Progress {
                phase, nodes: 1, ..
            }) => write!(f, "{phase}, after 1 node"),
            Stage::Working(Progress { phase, nodes, .. }) => {
                write!(f, "{phase}, after {} nodes", HumanCount(nodes))
            }
            Stage::Writing => f.write_str("writing"),
        }
    }
}
