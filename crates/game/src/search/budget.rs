//! The search's account of its nodes and memory, held against the caller's limits.

use std::cell::Cell;

use petrisynth_net::{Control, Limit, Phase, Progress, StopReason, Stopped};

pub(super) struct Budget<'a> {
    control: &'a Control,
    nodes: Cell<u64>,
    bytes: Cell<usize>,
}

impl<'a> Budget<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self {
            control,
            nodes: Cell::new(0),
            bytes: Cell::new(0),
        }
    }

    fn progress(&self) -> Progress {
        // Vectors have spare room, and the allocator keeps books.
        Progress::new(
            Phase::Exploring,
            self.nodes.get(),
            self.bytes.get() as u64 / 2 * 3,
        )
    }

    pub(super) fn check(&self) -> Result<(), Stopped> {
        self.control.check(self.progress())
    }

    /// Why a part of the search gave up: on a failed check, or else for want of node ids.
    pub(super) fn stopped(&self) -> Stopped {
        let ids = StopReason::Limit(Limit::Nodes(self.nodes.get()));
        (self.check().err()).unwrap_or_else(|| Stopped::new(ids, self.progress()))
    }

    /// A stop callback that borrows nothing.
    pub(super) fn watchdog(&self) -> impl Fn() -> bool + use<> {
        let (control, progress) = (self.control.clone(), self.progress());
        move || control.check(progress).is_err()
    }

    pub(super) fn count_node(&self) {
        self.nodes.update(|nodes| nodes + 1);
    }

    pub(super) fn spend(&self, bytes: usize) {
        self.bytes.update(|held| held + bytes);
    }

    pub(super) fn refund(&self, bytes: usize) {
        self.bytes.update(|held| held.saturating_sub(bytes));
    }
}
