//! The expansion's account of its work and memory, which it shows to the control now and then.

use crate::{Control, Limits, Phase, Progress, Stopped};

/// The steps of work between two checks: well under a millisecond.
const INTERVAL: usize = 1 << 13;

pub(super) struct Meter<'a> {
    control: &'a Control,
    work: usize,
    pub(super) nodes: u64,
    pub(super) bytes: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self {
            control,
            work: 0,
            nodes: 0,
            bytes: 0,
        }
    }

    pub(super) fn limits(&self) -> &'a Limits {
        self.control.limits()
    }

    #[inline]
    pub(super) fn work(&mut self, steps: usize) -> Result<(), Stopped> {
        self.work += steps;
        if self.work < INTERVAL {
            Ok(())
        } else {
            self.check()
        }
    }

    /// Accounts for memory before it is taken.
    pub(super) fn reserve(&mut self, bytes: u64) -> Result<(), Stopped> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.check()
    }

    fn check(&mut self) -> Result<(), Stopped> {
        self.work = 0;
        self.control
            .check(Progress::new(Phase::Expanding, self.nodes, self.bytes))
    }
}
