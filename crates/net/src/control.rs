//! The caller's hold on a long computation: limits, cancelling, progress and threads.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::effort::Effort;
use crate::limits::{Limit, Limits};

/// The least time between two calls of the progress callback.
const REPORT_INTERVAL_MS: u64 = 100;

/// Limits, a cancel flag, a progress callback and a thread count for a computation.
///
/// Clones share the flag and the clock, so one can be kept to cancel from another thread.
///
/// ```
/// use petrisynth_net::{Control, Limits, Phase, Progress};
///
/// let control = Control::new(Limits::default().with_nodes(1000));
/// assert!(control.check(Progress::new(Phase::Exploring, 1000, 0)).is_ok());
/// let stopped = control.check(Progress::new(Phase::Exploring, 1001, 0)).unwrap_err();
/// assert_eq!(stopped.to_string(), "reached the limit of 1000 nodes while exploring, after 1001 nodes");
/// ```
#[derive(Clone)]
pub struct Control {
    limits: Limits,
    started: Instant,
    cancelled: Arc<AtomicBool>,
    reporter: Option<Arc<Reporter>>,
    threads: NonZeroUsize,
    effort: Option<Effort>,
}

struct Reporter {
    callback: Box<dyn Fn(Progress) + Send + Sync>,
    due_ms: AtomicU64,
}

impl Control {
    /// A control for one thread, with no callback. The time limit counts from now.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            started: Instant::now(),
            cancelled: Arc::default(),
            reporter: None,
            threads: NonZeroUsize::MIN,
            effort: None,
        }
    }

    /// Calls `callback` from a working thread: at the first check, then at most ten times a second.
    #[must_use]
    pub fn with_progress(mut self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        let callback = Box::new(callback);
        self.reporter = Some(Arc::new(Reporter {
            callback,
            due_ms: AtomicU64::new(0),
        }));
        self
    }

    /// Uses the caller's own cancel flag: setting it is the same as [`Control::cancel`].
    #[must_use]
    pub fn with_cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancelled = flag;
        self
    }

    /// Allows this many threads; 0 means one for each core.
    ///
    /// It matters only with the `parallel` feature, and never changes a result.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        self.threads = NonZeroUsize::new(threads).unwrap_or_else(cores);
        self
    }

    /// Replaces the limits. The cancel flag, the clock, the callback and the effort stay.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Stops the computation once it has spent this effort.
    #[must_use]
    pub fn with_effort(mut self, effort: Effort) -> Self {
        self.effort = Some(effort);
        self
    }

    /// A control for a part of the work, which stops after so many steps of its own. They also
    /// count against this control's effort.
    #[must_use]
    pub fn part(&self, steps: u64) -> Self {
        self.clone()
            .with_effort(Effort::within(self.effort(), steps))
    }

    /// The effort that it allows, if that is counted.
    pub fn effort(&self) -> Option<&Effort> {
        self.effort.as_ref()
    }

    /// The limits.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The number of threads allowed, at least 1.
    pub fn thread_count(&self) -> usize {
        self.threads.get()
    }

    /// Makes every later check fail, here and in all clones.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Reports progress, and asks whether to go on. It costs about one reading of the clock.
    ///
    /// # Errors
    ///
    /// If the run is cancelled, has spent its effort, or is past the limit on nodes, memory or time.
    pub fn check(&self, progress: Progress) -> Result<(), Stopped> {
        let reached = |limit| Err(Stopped::new(StopReason::Limit(limit), progress));
        if self.cancelled.load(Relaxed) {
            return Err(Stopped::new(StopReason::Cancelled, progress));
        }
        if self.effort().is_some_and(Effort::is_exceeded) {
            return Err(Stopped::new(StopReason::EffortSpent, progress));
        }
        // The represented net has limits of its own.
        if progress.nodes > self.limits.nodes && progress.phase != Phase::Expanding {
            return reached(Limit::Nodes(self.limits.nodes));
        }
        if progress.bytes > self.limits.memory {
            return reached(Limit::Memory(self.limits.memory));
        }
        if self.limits.time.is_none() && self.reporter.is_none() {
            return Ok(());
        }
        let elapsed = self.started.elapsed();
        if let Some(time) = self.limits.time.filter(|&time| elapsed >= time) {
            return reached(Limit::Time(time));
        }
        if let Some(reporter) = &self.reporter {
            let now = elapsed.as_millis() as u64;
            let postpone = |due| (due <= now).then_some(now + REPORT_INTERVAL_MS);
            if reporter
                .due_ms
                .fetch_update(Relaxed, Relaxed, postpone)
                .is_ok()
            {
                (reporter.callback)(progress);
            }
        }
        Ok(())
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("limits", &self.limits)
            .field("cancelled", &self.cancelled)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}

/// A stage of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
#[non_exhaustive]
pub enum StopReason {
    /// The caller cancelled it.
    Cancelled,
    /// It would have passed a limit.
    Limit(Limit),
    /// It has spent the [`Effort`] that it was given.
    EffortSpent,
    /// It has more nodes than its 32-bit numbers can tell apart. No limit sets this.
    TooLarge,
}

/// A computation ended without a result: why, and how far it got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stopped {
    reason: StopReason,
    progress: Progress,
}

impl Stopped {
    /// For a computation that tests a limit itself; [`Control::check`] makes the others.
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
            StopReason::Limit(limit) => write!(f, "reached {limit}")?,
        }
        let Progress { phase, nodes, .. } = self.progress;
        let plural = if nodes == 1 { "" } else { "s" };
        write!(f, " while {phase}, after {nodes} node{plural}")
    }
}

impl std::error::Error for Stopped {}
