//! The engine's account of its work, and the end of a learner's turn.
//!
//! Everything is counted in the steps of [`Meter`], never timed, so turns end at the same point on
//! every machine.

use std::cell::Cell;

use petrisynth_net::{Control, Meter, Phase, StopReason, Stopped};

/// The steps of one operation, such as a look-up in a hash table.
const OPERATION_STEPS: usize = 2;

/// Why a piece of work ends early.
#[derive(Debug)]
pub(crate) enum Pause {
    /// It has used its allowance. It may be tried again with a larger one.
    OutOfSteps,
    /// The caller's control ends the whole computation.
    Stopped(Stopped),
}

impl From<Stopped> for Pause {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// A meter that also knows its total, and the total at which the current piece of work has to end.
#[derive(Debug)]
pub(crate) struct Work<'a> {
    meter: Meter<'a>,
    spent: Cell<u64>,
    deadline: Cell<u64>,
}

impl<'a> Work<'a> {
    pub(crate) fn new(control: &'a Control) -> Self {
        Self {
            meter: Meter::new(control, Phase::Solving),
            spent: Cell::new(0),
            deadline: Cell::new(u64::MAX),
        }
    }

    pub(crate) fn meter(&self) -> &Meter<'a> {
        &self.meter
    }

    /// The steps so far.
    pub(crate) fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// The steps that the current piece of work has left.
    pub(crate) fn left(&self) -> u64 {
        self.deadline.get().saturating_sub(self.spent())
    }

    /// Counts operations of work that must not be left half done.
    #[inline]
    pub(crate) fn charge(&self, operations: usize) -> Result<(), Stopped> {
        let steps = OPERATION_STEPS * operations;
        self.spent.set(self.spent() + steps as u64);
        self.meter.work(steps)
    }

    /// Counts operations of work that may end here.
    #[inline]
    pub(crate) fn spend(&self, operations: usize) -> Result<(), Pause> {
        self.charge(operations)?;
        match self.left() {
            0 => Err(Pause::OutOfSteps),
            _ => Ok(()),
        }
    }

    /// Runs `task` with at most `steps` of those that are left. Gives `None` if they are too few.
    pub(crate) fn within<T>(
        &self,
        steps: u64,
        task: impl FnOnce() -> Result<T, Pause>,
    ) -> Result<Option<T>, Stopped> {
        let deadline = self.spent().saturating_add(steps.min(self.left()));
        let outer = self.deadline.replace(deadline);
        let result = task();
        self.deadline.set(outer);
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Pause::OutOfSteps) => Ok(None),
            Err(Pause::Stopped(stopped)) => Err(stopped),
        }
    }

    /// Runs a computation of another crate on the steps that are left.
    pub(crate) fn delegate<T>(
        &self,
        task: impl FnOnce(&Control) -> Result<T, Stopped>,
    ) -> Result<T, Pause> {
        let part = self.meter.control().part(self.left());
        let result = task(&part);
        let steps = part.effort().map_or(0, |effort| effort.spent());
        self.spent.set(self.spent() + steps);
        match result {
            Err(stopped) if stopped.reason() == StopReason::EffortSpent => {
                // It may be the caller's effort that is spent, and not only this part of it.
                self.meter.check()?;
                Err(Pause::OutOfSteps)
            }
            result => Ok(result?),
        }
    }
}
