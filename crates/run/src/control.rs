//! The caller's hold on a long computation: limits, cancelling, progress and threads.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::effort::Effort;
use crate::limits::{Limit, Limits};
use crate::statistics::Statistics;
use crate::stopped::{Phase, Progress, StopReason, Stopped};

/// The least time between two calls of the progress callback.
const REPORT_INTERVAL_MS: u64 = 100;

/// Limits, a cancel flag, a progress callback and a thread count for a computation.
///
/// Clones share the flag and the clock, so one can be kept to cancel from another thread.
///
/// ```
/// use petrisynth_run::{Control, Limits, Phase, Progress};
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
    statistics: Option<Statistics>,
}

struct Reporter {
    callback: Callback,
    due_ms: AtomicU64,
}

type Callback = Arc<dyn Fn(Progress) + Send + Sync>;

impl Reporter {
    fn new(callback: Callback) -> Self {
        let due_ms = AtomicU64::new(0);
        Self { callback, due_ms }
    }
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
            statistics: None,
        }
    }

    /// Calls `callback` from a working thread: at the first check, then at most ten times a second.
    #[must_use]
    pub fn with_progress(mut self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.reporter = Some(Arc::new(Reporter::new(Arc::new(callback))));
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

    /// Replaces the limits. The cancel flag, the clock, the callback and the effort stay, so a
    /// time limit counts from when the control was made. See [`Control::restarted`].
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// A control for a new computation, with the same limits, callback, threads and statistics.
    ///
    /// Its clock starts now. It has a cancel flag of its own, which is not set, and no effort.
    ///
    /// ```
    /// use petrisynth_run::{Control, Phase, Progress};
    ///
    /// let (control, progress) = (Control::default(), Progress::new(Phase::Solving, 0, 0));
    /// control.cancel();
    /// assert!(control.check(progress).is_err());
    /// assert!(control.restarted().check(progress).is_ok());
    /// ```
    #[must_use]
    pub fn restarted(&self) -> Self {
        let anew = |reporter: &Arc<Reporter>| Arc::new(Reporter::new(reporter.callback.clone()));
        Self {
            reporter: self.reporter.as_ref().map(anew),
            threads: self.threads,
            statistics: self.statistics.clone(),
            ..Self::new(self.limits.clone())
        }
    }

    /// Notes in `statistics` where the time and the effort go.
    #[must_use]
    pub fn with_statistics(mut self, statistics: Statistics) -> Self {
        self.statistics = Some(statistics);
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

    /// Runs work that may be given up, on a [part](Self::part) of so many steps. Gives `None` if it
    /// needs more steps, or more nodes or memory than the limits allow.
    ///
    /// # Errors
    ///
    /// A stop that no other work can avoid: this control is cancelled, or is out of time or effort.
    pub fn attempt<T>(
        &self,
        steps: u64,
        work: impl FnOnce(&Self) -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        match work(&self.part(steps)) {
            Ok(result) => Ok(Some(result)),
            Err(stopped) => match self.check(Progress::new(stopped.progress().phase, 0, 0)) {
                Ok(()) => Ok(None),
                Err(own) => Err(Stopped::new(own.reason(), stopped.progress())),
            },
        }
    }

    /// Runs a task, and notes its time and steps under this name if there are [`Statistics`].
    pub fn measure<T>(&self, name: &str, task: impl FnOnce(&Self) -> T) -> T {
        if self.statistics.is_none() {
            return task(self);
        }
        let (part, begin) = (self.part(u64::MAX).for_task(name), Instant::now());
        let result = task(&part);
        part.record(part.effort().map_or(0, Effort::spent), begin.elapsed());
        result
    }

    /// This control, for a task within its own. The [`Statistics`] list it below that.
    #[doc(hidden)]
    #[must_use]
    pub fn for_task(mut self, name: &str) -> Self {
        self.statistics = self.statistics.map(|statistics| statistics.within(name));
        self
    }

    /// Adds to the steps and the time of its task.
    #[doc(hidden)]
    pub fn record(&self, steps: u64, time: Duration) {
        if let Some(statistics) = &self.statistics {
            statistics.add(steps, time);
        }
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
