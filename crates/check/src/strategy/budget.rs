//! Counts the checker's work and memory, and consults the caller's [`Control`] at short intervals.

use petrisynth_net::{Control, Phase, Progress, Stopped};

/// Elementary steps between two reports: well under a millisecond.
const STEPS_PER_REPORT: usize = 1 << 14;

pub(super) struct Budget<'a> {
    control: &'a Control,
    nodes: u64,
    bytes: u64,
    steps: usize,
}

impl<'a> Budget<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self {
            control,
            nodes: 0,
            bytes: 0,
            steps: 0,
        }
    }

    pub(super) fn count_node(&mut self) -> Result<(), Stopped> {
        self.nodes += 1;
        self.report()
    }

    pub(super) fn allocate(&mut self, bytes: usize) {
        self.bytes += bytes as u64;
    }

    pub(super) fn release(&mut self, bytes: usize) {
        self.bytes -= bytes as u64;
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stopped> {
        self.steps += steps;
        if self.steps < STEPS_PER_REPORT {
            return Ok(());
        }
        self.report()
    }

    pub(super) fn report(&mut self) -> Result<(), Stopped> {
        self.steps = 0;
        self.control
            .check(Progress::new(Phase::Checking, self.nodes, self.bytes))
    }
}
