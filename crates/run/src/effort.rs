//! Work that is counted and not timed, so that a bound on it gives the same result on any machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::track::Lane;

/// An allowance of steps, which all work under a [`Control`](crate::Control) draws on.
///
/// A step takes roughly ten nanoseconds. Clones share the count and the allowance, so one can be
/// kept to read the count, or to lower the allowance from another thread.
///
/// ```
/// use petrisynth_run::{Control, Effort, Meter, Phase, StopReason};
///
/// let effort = Effort::new(100_000);
/// let control = Control::default().with_effort(effort.clone());
/// let meter = Meter::new(&control, Phase::Exploring);
/// let stopped = (0..).try_for_each(|_: u64| meter.work(10)).unwrap_err();
/// assert_eq!(stopped.reason(), StopReason::EffortSpent);
/// assert!(effort.is_exceeded());
/// ```
#[derive(Clone, Debug)]
pub struct Effort(Arc<Account>);

#[derive(Debug)]
struct Account {
    allowed: AtomicU64,
    spent: AtomicU64,
    /// The allowance that this one is a part of.
    whole: Option<Effort>,
    /// Where the work is in a race, and may have to wait for its turn.
    lane: Option<Lane>,
}

impl Effort {
    /// An allowance of so many steps.
    pub fn new(steps: u64) -> Self {
        Self::within(None, steps)
    }

    /// An allowance whose steps also count against `whole`.
    pub(crate) fn within(whole: Option<&Self>, steps: u64) -> Self {
        Self::in_lane(whole, steps, None)
    }

    pub(crate) fn in_lane(whole: Option<&Self>, steps: u64, lane: Option<Lane>) -> Self {
        Self(Arc::new(Account {
            allowed: steps.into(),
            spent: 0.into(),
            whole: whole.cloned(),
            lane,
        }))
    }

    /// The steps that have been reported so far.
    pub fn spent(&self) -> u64 {
        self.0.spent.load(Relaxed)
    }

    /// Whether more steps have been reported than it allows, or than one that it is a part of does.
    pub fn is_exceeded(&self) -> bool {
        self.spent() > self.0.allowed.load(Relaxed)
            || self.0.whole.as_ref().is_some_and(Self::is_exceeded)
    }

    /// Lowers the allowance to `steps`, unless it is lower already.
    pub fn lower_to(&self, steps: u64) {
        self.0.allowed.fetch_min(steps, Relaxed);
    }

    /// Whether it can run out at all.
    pub(crate) fn is_bounded(&self) -> bool {
        let account = &*self.0;
        account.allowed.load(Relaxed) < u64::MAX
            || account.lane.is_some()
            || account.whole.as_ref().is_some_and(Self::is_bounded)
    }

    pub(crate) fn spend(&self, steps: u64) {
        self.0.spent.fetch_add(steps, Relaxed);
        if let Some(whole) = &self.0.whole {
            whole.spend(steps);
        }
        if let Some(lane) = &self.0.lane {
            self.lower_to(lane.advance(steps));
        }
    }
}
