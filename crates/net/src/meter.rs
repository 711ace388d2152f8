//! A computation's account of its work and memory, which it shows to the control now and then.

use crate::{Control, Limit, Limits, Phase, Progress, StopReason, Stopped};

/// The steps of work between two checks: well under a millisecond.
const INTERVAL: usize = 1 << 13;

#[derive(Clone)]
pub(crate) struct Meter<'a> {
    control: &'a Control,
    phase: Phase,
    work: usize,
    pub(crate) nodes: u64,
    pub(crate) bytes: u64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(control: &'a Control, phase: Phase) -> Self {
        Self {
            control,
            phase,
            work: 0,
            nodes: 0,
            bytes: 0,
        }
    }

    pub(crate) fn limits(&self) -> &'a Limits {
        self.control.limits()
    }

    #[inline]
    pub(crate) fn work(&mut self, steps: usize) -> Result<(), Stopped> {
        self.work += steps;
        if self.work < INTERVAL {
            Ok(())
        } else {
            self.check()
        }
    }

    /// Accounts for memory before it is taken.
    pub(crate) fn reserve(&mut self, bytes: u64) -> Result<(), Stopped> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.check()
    }

    pub(crate) fn check(&mut self) -> Result<(), Stopped> {
        self.work = 0;
        self.control.check(self.progress())
    }

    /// The error for a limit that the control does not test.
    pub(crate) fn reached(&self, limit: Limit) -> Stopped {
        Stopped::new(StopReason::Limit(limit), self.progress())
    }

    fn progress(&self) -> Progress {
        Progress::new(self.phase, self.nodes, self.bytes)
    }
}
