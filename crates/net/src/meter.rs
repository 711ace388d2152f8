//! A computation's account of its work, nodes and memory, which it shows to the control now and then.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::control::{Control, Phase, Progress, StopReason, Stopped};
use crate::limits::{Limit, Limits};

/// The steps of work between two checks: well under a millisecond.
const INTERVAL: u64 = 1 << 13;

/// The account that a computation keeps of its work, nodes and memory, held against a [`Control`].
///
/// Every engine uses one. Threads can share its nodes and bytes; its work is
/// counted exactly only on one thread. A clone starts from the same totals and goes its own way.
///
/// ```
/// use petrisynth_net::{Control, Limits, Meter, Phase};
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
    /// The steps since the last check.
    steps: AtomicU64,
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

    /// Counts steps of work, each of roughly ten nanoseconds, and checks once enough have added up.
    ///
    /// # Errors
    ///
    /// As [`Meter::check`].
    #[inline]
    pub fn work(&self, steps: usize) -> Result<(), Stopped> {
        // This is the hot path of every engine, so it does without an atomic addition.
        let steps = self.steps.load(Relaxed).saturating_add(steps as u64);
        self.steps.store(steps, Relaxed);
        if steps < INTERVAL {
            Ok(())
        } else {
            self.check()
        }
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
        let steps = self.steps.load(Relaxed);
        self.steps.store(0, Relaxed);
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
