//! Calls the user's stop callback at a steady rate of work.

/// Nodes and edges handled between two calls: well under a millisecond even if each misses the
/// cache.
const STEPS_PER_CALL: u32 = 1024;

/// The callback has asked to stop.
pub(crate) struct Stop;

/// Counts steps of work, and asks the callback on the first and then on every so many.
pub(crate) struct StopCheck<F> {
    stop: F,
    countdown: u32,
}

impl<F: FnMut() -> bool> StopCheck<F> {
    pub(crate) fn new(stop: F) -> Self {
        Self { stop, countdown: 0 }
    }

    /// Accounts for one node or edge.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<(), Stop> {
        if self.countdown == 0 {
            return self.ask();
        }
        self.countdown -= 1;
        Ok(())
    }

    /// Asks now, before work of unknown cost.
    pub(crate) fn ask(&mut self) -> Result<(), Stop> {
        self.countdown = STEPS_PER_CALL;
        if (self.stop)() {
            return Err(Stop);
        }
        Ok(())
    }
}
