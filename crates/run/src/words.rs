//! Stops and progress in the words of the command line.

use std::fmt::{self, Display};

use crate::limits::Limit;
use crate::stopped::{Phase, Progress, StopReason, Stopped};

/// `exploring, after 12,345 nodes`.
impl Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { phase, nodes, .. } = *self;
        match nodes {
            0 => phase.fmt(f),
            1 => write!(f, "{phase}, after 1 node"),
            _ => write!(f, "{phase}, after {} nodes", grouped(nodes)),
        }
    }
}

impl Stopped {
    /// The stop for people to read, as the command line prints it.
    ///
    /// ```
    /// use petrisynth_run::{Limit, Phase, Progress, StopReason, Stopped};
    ///
    /// let reason = StopReason::Limit(Limit::Memory(3 << 29));
    /// assert_eq!(
    ///     Stopped::new(reason, Progress::new(Phase::Exploring, 12_345, 0)).describe(),
    ///     "reached the memory limit of 1.50 GiB while exploring, after 12,345 nodes",
    /// );
    /// ```
    pub fn describe(&self) -> String {
        self.reason().describe(self.progress())
    }
}

impl StopReason {
    /// As [`Stopped::describe`], for a stop during some `activity` of your own, such as `reading`.
    pub fn describe(self, activity: impl Display) -> String {
        let event = match self {
            Self::Limit(Limit::Memory(bytes)) => {
                format!("reached the memory limit of {}", size(bytes))
            }
            Self::Limit(limit) => format!("reached {limit}"),
            Self::Cancelled => "interrupted".to_owned(),
            Self::EffortSpent => "spent its effort".to_owned(),
            Self::TooLarge => "outgrew its 32-bit ids".to_owned(),
            // The other reasons have nothing to do with how far the work got.
            _ => return Stopped::new(self, Progress::new(Phase::Solving, 0, 0)).to_string(),
        };
        format!("{event} while {activity}")
    }
}

fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

fn size(bytes: u64) -> String {
    const UNITS: [&str; 7] = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    match bytes.checked_ilog(1024).unwrap_or(0) {
        0 => format!("{bytes} B"),
        power => format!(
            "{:.2} {}",
            bytes as f64 / 1024u64.pow(power) as f64,
            UNITS[power as usize]
        ),
    }
}
