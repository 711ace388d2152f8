//! The account of nodes and memory that all threads share, and their link to the caller's control.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use petrisynth_net::{Control, Limit, Phase, Progress, StopReason, Stopped};

/// The totals of one construction.
pub(super) struct Meter<'a> {
    control: &'a Control,
    nodes: AtomicU64,
    bytes: AtomicU64,
}

/// What one part of the construction has last told the [`Meter`] that it holds.
#[derive(Default)]
pub(super) struct Account {
    nodes: u64,
    bytes: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self {
            control,
            nodes: AtomicU64::new(0),
            bytes: AtomicU64::new(0),
        }
    }

    /// Brings an account up to date.
    pub(super) fn update(&self, account: &mut Account, nodes: usize, bytes: usize) {
        let update = |total: &AtomicU64, old: &mut u64, new: usize| {
            if *old != new as u64 {
                total.fetch_add((new as u64).wrapping_sub(*old), Relaxed);
                *old = new as u64;
            }
        };
        update(&self.nodes, &mut account.nodes, nodes);
        update(&self.bytes, &mut account.bytes, bytes);
    }

    /// Asks whether to go on, knowing of at least `nodes` nodes and holding `scratch` more bytes.
    pub(super) fn check(&self, nodes: usize, scratch: usize) -> Result<(), Stopped> {
        let mut progress = self.progress();
        progress.nodes = progress.nodes.max(nodes as u64);
        progress.bytes += scratch as u64;
        self.control.check(progress)
    }

    /// Runs work that takes a stop callback, and that gives `None` only if told to stop.
    pub(super) fn guard<T>(
        &self,
        work: impl FnOnce(&mut dyn FnMut() -> bool) -> Option<T>,
    ) -> Result<T, Stopped> {
        let mut stopped = None;
        let result = work(&mut || {
            stopped = stopped.take().or_else(|| self.check(0, 0).err());
            stopped.is_some()
        });
        result.ok_or_else(|| stopped.expect("work stops only when it is told to"))
    }

    /// The end of a game that has outgrown the numbers of its nodes or edges.
    pub(super) fn overflow(&self) -> Stopped {
        let progress = self.progress();
        Stopped::new(StopReason::Limit(Limit::Nodes(progress.nodes)), progress)
    }

    fn progress(&self) -> Progress {
        let (nodes, bytes) = (self.nodes.load(Relaxed), self.bytes.load(Relaxed));
        Progress::new(Phase::Exploring, nodes, bytes)
    }
}

/// The memory that a vector holds.
pub(super) fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}
