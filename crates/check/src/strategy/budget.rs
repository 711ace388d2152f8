//! The checker's meter, with a running total of steps by which its two methods take turns.

use std::ops::Deref;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use petrisynth_net::{Control, Meter, Phase, StopReason, Stopped};

/// The counts are atomic only so that a thread with a larger stack can borrow them.
pub(super) struct Budget<'a> {
    meter: Meter<'a>,
    steps: AtomicU64,
    /// The total of steps at which the current turn ends.
    turn_end: AtomicU64,
}

impl<'a> Budget<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self {
            meter: Meter::new(control, Phase::Checking),
            steps: 0.into(),
            turn_end: u64::MAX.into(),
        }
    }

    pub(super) fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    #[inline]
    pub(super) fn spend(&self, steps: usize) -> Result<(), Stopped> {
        self.steps.store(self.steps() + steps as u64, Relaxed);
        if self.is_turn_over() {
            return Err(Stopped::new(StopReason::EffortSpent, self.progress()));
        }
        self.meter.work(steps)
    }

    /// Runs `work` for at most so many steps. Gives `None` if it needs more.
    pub(super) fn turn<T>(
        &self,
        steps: u64,
        work: impl FnOnce() -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        self.turn_end.store(self.steps() + steps, Relaxed);
        let result = match work() {
            Err(_) if self.is_turn_over() => Ok(None),
            result => result.map(Some),
        };
        self.turn_end.store(u64::MAX, Relaxed);
        result
    }

    fn is_turn_over(&self) -> bool {
        self.steps() > self.turn_end.load(Relaxed)
    }
}

impl<'a> Deref for Budget<'a> {
    type Target = Meter<'a>;

    fn deref(&self) -> &Meter<'a> {
        &self.meter
    }
}
