//! A computation's account of its work, nodes and memory, which it shows to the control now and then.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::control::Control;
use crate::limits::{Limit, Limits};
use crate::stopped::{Phase, Progress, StopReason, Stopped};

/// The steps of work between two checks: well under a millisecond.
const INTERVAL: u64 = 1 << 13;

/// The steps of one operation, such as a look-up in a hash table.
const OPERATION_STEPS: usize = 2;

/// The account that a computation keeps of its work, nodes and memory, held against a [`Control`].
///
/// Every engine uses one. Threads can share its nodes and bytes; its work is
/// counted exactly only on one thread. A clone starts from the same totals and goes its own way.
///
/// ```
/// use petrisynth_run::{Control, Limits, Meter, Phase};
///
/// let control = Control::new(Limits::default().with_memory(1000));
/// let meter = Meter::new(&control, Phase::Exploring);
/// assert!(meter.reserve(800).is_ok());
/// assert!(meter.reserve(800).is_err());
/// ```
#[doc(hidden)]
#[derive(Debug)]
pub struct Meter<'a> {
    control: &'a Control,
    phase: Phase,
    steps: AtomicU64,
    /// The total of steps that the control knows of.
    reported: AtomicU64,
    /// The total of steps at which the current [turn](Meter::within) ends.
    deadline: AtomicU64,
    nodes: AtomicU64,
    bytes: AtomicU64,
}

impl<'a> Meter<'a> {
    /// An empty account.
    pub fn new(control: &'a Control, phase: Phase) -> Self {
        Self {
            control,
            phase,
            steps: AtomicU64::new(0),
            reported: AtomicU64::new(0),
            deadline: AtomicU64::new(u64::MAX),
            nodes: AtomicU64::new(0),
            bytes: AtomicU64::new(0),
        }
    }

    /// The control that it answers to.
    pub fn control(&self) -> &'a Control {
        self.control
    }

    /// The control's limits.
    pub fn limits(&self) -> &'a Limits {
        self.control.limits()
    }

    /// The phase and the totals.
    pub fn progress(&self) -> Progress {
        let (nodes, bytes) = (self.nodes.load(Relaxed), self.bytes.load(Relaxed));
        Progress::new(self.phase, nodes, bytes)
    }

    /// The steps so far.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    /// The steps that the current [turn](Self::within) has left.
    #[inline]
    pub fn left(&self) -> u64 {
        self.deadline.load(Relaxed).saturating_sub(self.spent())
    }

    /// Counts steps of work, each of roughly ten nanoseconds, and checks once enough have added up.
    ///
    /// # Errors
    ///
    /// As [`Meter::check`], and if the current [turn](Self::within) is over.
    #[inline]
    pub fn work(&self, steps: usize) -> Result<(), Stopped> {
        self.count(steps)?;
        match self.left() {
            0 => Err(self.out_of_steps()),
            _ => Ok(()),
        }
    }

    /// As [`Meter::work`], in operations such as a look-up in a hash table.
    ///
    /// # Errors
    ///
    /// As [`Meter::work`].
    #[inline]
    pub fn spend(&self, operations: usize) -> Result<(), Stopped> {
        self.work(OPERATION_STEPS * operations)
    }

    /// Counts operations that must not be left half done because a turn is over.
    ///
    /// # Errors
    ///
    /// As [`Meter::check`].
    #[inline]
    pub fn charge(&self, operations: usize) -> Result<(), Stopped> {
        self.count(OPERATION_STEPS * operations)
    }

    #[inline]
    fn count(&self, steps: usize) -> Result<(), Stopped> {
        // This is the hot path of every engine, so it does without an atomic addition.
        let total = self.spent().saturating_add(steps as u64).min(u64::MAX - 1);
        self.steps.store(total, Relaxed);
        match total.saturating_sub(self.reported.load(Relaxed)) {
            0..INTERVAL => Ok(()),
            _ => self.check(),
        }
    }

    /// Gives `task` a turn of at most `steps` of those that are left. Gives `None` if they are too few.
    ///
    /// # Errors
    ///
    /// If the control stops the task.
    pub fn within<T>(
        &self,
        steps: u64,
        task: impl FnOnce() -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        let deadline = self.spent().saturating_add(steps.min(self.left()));
        let outer = self.deadline.swap(deadline, Relaxed);
        let result = task();
        self.deadline.store(outer, Relaxed);
        match result {
            // It may be the control's effort that is spent, and not only the turn.
            Err(stopped) if stopped.reason() == StopReason::EffortSpent => {
                self.check().map(|()| None)
            }
            result => result.map(Some),
        }
    }

    /// Runs a computation that has a meter of its own, on the steps that the turn has left.
    ///
    /// # Errors
    ///
    /// Those of the task.
    pub fn delegate<T>(
        &self,
        task: impl FnOnce(&Control) -> Result<T, Stopped>,
    ) -> Result<T, Stopped> {
        let part = self.control.part(self.left());
        let result = task(&part);
        let steps = part.effort().map_or(0, |effort| effort.spent());
        self.steps.fetch_add(steps, Relaxed);
        self.reported.fetch_add(steps, Relaxed);
        result
    }

    /// Counts new nodes.
    pub fn add_nodes(&self, nodes: usize) {
        self.nodes.fetch_add(nodes as u64, Relaxed);
    }

    /// Replaces the count of nodes.
    pub fn set_nodes(&self, nodes: usize) {
        self.nodes.store(nodes as u64, Relaxed);
    }

    /// Counts memory that has been taken.
    pub fn allocate(&self, bytes: usize) {
        self.bytes.fetch_add(bytes as u64, Relaxed);
    }

    /// Counts memory that has been given back.
    pub fn release(&self, bytes: usize) {
        let less = |held: u64| Some(held.saturating_sub(bytes as u64));
        _ = self.bytes.fetch_update(Relaxed, Relaxed, less);
    }

    /// Replaces the count of memory.
    pub fn set_bytes(&self, bytes: u64) {
        self.bytes.store(bytes, Relaxed);
    }

    /// Counts memory before it is taken, and checks at once.
    ///
    /// # Errors
    ///
    /// As [`Meter::check`].
    pub fn reserve(&self, bytes: u64) -> Result<(), Stopped> {
        let more = |held: u64| Some(held.saturating_add(bytes));
        _ = self.bytes.fetch_update(Relaxed, Relaxed, more);
        self.check()
    }

    /// Reports to the control, and asks whether to go on. Only here do steps reach the control's
    /// effort, so a short computation should check once when it ends.
    ///
    /// # Errors
    ///
    /// If the run is cancelled, is past a limit, or has spent its [`Effort`](crate::Effort).
    pub fn check(&self) -> Result<(), Stopped> {
        let total = self.spent();
        let steps = total.saturating_sub(self.reported.swap(total, Relaxed));
        if let Some(effort) = self.control.effort() {
            effort.spend(steps);
        }
        self.control.check(self.progress())
    }

    /// Runs work that takes a stop callback, as `canon` and `buchi` do, and that gives `None` only
    /// if told to stop.
    ///
    /// # Errors
    ///
    /// Why the callback told it to stop.
    ///
    /// # Panics
    ///
    /// If the work gives `None` without having been told to stop.
    pub fn with_stop<T>(
        &self,
        work: impl FnOnce(&mut dyn FnMut() -> bool) -> Option<T>,
    ) -> Result<T, Stopped> {
        let mut stopped = None;
        let result = work(&mut || {
            stopped = stopped.take().or_else(|| self.check().err());
            stopped.is_some()
        });
        result.ok_or_else(|| stopped.expect("work stops only when it is told to"))
    }

    /// The error that ends the current [turn](Self::within).
    #[cold]
    pub fn out_of_steps(&self) -> Stopped {
        Stopped::new(StopReason::EffortSpent, self.progress())
    }

    /// The error for a computation that has run out of 32-bit numbers for its nodes.
    pub fn too_large(&self) -> Stopped {
        Stopped::new(StopReason::TooLarge, self.progress())
    }

    /// The error for a limit that the computation tests itself.
    pub fn reached(&self, limit: Limit) -> Stopped {
        Stopped::new(StopReason::Limit(limit), self.progress())
    }
}

impl Clone for Meter<'_> {
    fn clone(&self) -> Self {
        let Progress { nodes, bytes, .. } = self.progress();
        let mut clone = Self::new(self.control, self.phase);
        (clone.nodes, clone.bytes) = (nodes.into(), bytes.into());
        clone
    }
}
