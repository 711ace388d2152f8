//! Calls the user's stop callback at a steady rate of work.

/// Nodes and edges handled between two calls: well under a millisecond even if each misses the
/// cache.
pub(crate) const STEPS_PER_CALL: u64 = 1024;

/// The callback has asked to stop.
pub(crate) struct Stop;

/// Counts steps of work, and asks the callback on the first and then on every so many.
pub(crate) struct StopCheck<F> {
    stop: F,
    steps: u64,
    /// The last step before the callback is due.
    due: u64,
}

impl<F: FnMut() -> bool> StopCheck<F> {
    pub(crate) fn new(stop: F) -> Self {
        Self {
            stop,
            steps: 0,
            due: 0,
        }
    }

    /// Accounts for one node or edge.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<(), Stop> {
        self.take(1)
    }

    /// Accounts for several.
    #[inline]
    pub(crate) fn take(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps += steps as u64;
        if self.steps > self.due {
            return self.ask();
        }
        Ok(())
    }

    /// How many steps have been taken.
    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    /// Asks now, before work of unknown cost.
    pub(crate) fn ask(&mut self) -> Result<(), Stop> {
        self.due = self.steps + STEPS_PER_CALL;
        if (self.stop)() {
            return Err(Stop);
        }
        Ok(())
    }
}
