//! How far a computation has got, and why it ended without a result.

use std::fmt;

use crate::limits::Limit;

/// A stage of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Phase {
    /// Making the represented net.
    Expanding,
    /// Enumerating markings or the nodes of a two-player game.
    Exploring,
    /// Deciding who wins.
    Solving,
    /// Making a strategy net.
    Translating,
    /// Checking a strategy net.
    Checking,
    /// Laying out a picture.
    Drawing,
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Expanding => "expanding",
            Self::Exploring => "exploring",
            Self::Solving => "solving",
            Self::Translating => "translating",
            Self::Checking => "checking",
            Self::Drawing => "drawing",
        })
    }
}

/// How far a computation has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub phase: Phase,
    /// The nodes made in this phase.
    pub nodes: u64,
    /// The memory that it holds, by its own account.
    pub bytes: u64,
}

impl Progress {
    /// A report of progress.
    pub fn new(phase: Phase, nodes: u64, bytes: u64) -> Self {
        Self {
            phase,
            nodes,
            bytes,
        }
    }
}

/// Why a computation ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum StopReason {
    /// The caller cancelled it.
    Cancelled,
    /// It would have passed a limit.
    Limit(Limit),
    /// It has spent the [`Effort`](crate::Effort) that it was given.
    EffortSpent,
    /// It has more nodes than its 32-bit numbers can tell apart. No limit sets this.
    TooLarge,
    /// The game has a statement that this engine cannot honour. Another engine can.
    Unsupported,
    /// It was given another game than the one that its other input is about.
    WrongInput,
    /// The checker has rejected what an engine made. That is a fault of the engine, so please report it.
    Rejected,
}

/// A computation ended without a result: why, and how far it got.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Stopped {
    reason: StopReason,
    progress: Progress,
}

impl Stopped {
    /// For a computation that tests a limit itself; [`Control::check`](crate::Control::check) makes the others.
    pub fn new(reason: StopReason, progress: Progress) -> Self {
        Self { reason, progress }
    }

    /// Why it stopped.
    pub fn reason(&self) -> StopReason {
        self.reason
    }

    /// How far it got.
    pub fn progress(&self) -> Progress {
        self.progress
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reason {
            StopReason::Cancelled => f.write_str("cancelled")?,
            StopReason::EffortSpent => f.write_str("spent its effort")?,
            StopReason::TooLarge => f.write_str("outgrew the 32-bit numbers of its nodes")?,
            StopReason::Unsupported => return f.write_str("this method cannot honour the game"),
            StopReason::WrongInput => return f.write_str("this is not the game that was decided"),
            StopReason::Rejected => return f.write_str("the checker rejects the evidence"),
            StopReason::Limit(limit) => write!(f, "reached {limit}")?,
        }
        let Progress { phase, nodes, .. } = self.progress;
        let plural = if nodes == 1 { "" } else { "s" };
        write!(f, " while {phase}, after {nodes} node{plural}")
    }
}

impl std::error::Error for Stopped {}
