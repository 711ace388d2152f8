//! Work that is counted and not timed, so that a bound on it gives the same result on any machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// An allowance of steps, which all work under a [`Control`](crate::Control) draws on.
///
/// A step takes roughly ten nanoseconds. Clones share the count and the allowance, so one can be
/// kept to read the count, or to lower the allowance from another thread.
///
/// ```
/// use petrisynth_net::{Control, Effort, PtNetBuilder, StopReason, reach};
///
/// // Twenty lamps that go out one by one have a million markings.
/// let mut net = PtNetBuilder::new("lamps");
/// for lamp in 0..20 {
///     let (on, off) = (net.add_place(format!("On{lamp}")), net.add_transition(format!("off{lamp}")));
///     net.set_initial_tokens(on, 1).add_input(off, on, 1);
/// }
/// let effort = Effort::new(100_000);
/// let control = Control::default().with_effort(effort.clone());
/// let stopped = reach(&net.build()?.into(), &control).unwrap_err();
/// assert_eq!(stopped.reason(), StopReason::EffortSpent);
/// assert!(effort.is_exceeded());
/// # Ok::<(), petrisynth_net::PtNetError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Effort(Arc<Account>);

#[derive(Debug)]
struct Account {
    allowed: AtomicU64,
    spent: AtomicU64,
    /// The allowance that this one is a part of.
    whole: Option<Effort>,
}

impl Effort {
    /// An allowance of so many steps.
    pub fn new(steps: u64) -> Self {
        Self::within(None, steps)
    }

    /// An allowance whose steps also count against `whole`.
    pub(crate) fn within(whole: Option<&Self>, steps: u64) -> Self {
        Self(Arc::new(Account {
            allowed: steps.into(),
            spent: 0.into(),
            whole: whole.cloned(),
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

    pub(crate) fn spend(&self, steps: u64) {
        self.0.spent.fetch_add(steps, Relaxed);
        if let Some(whole) = &self.0.whole {
            whole.spend(steps);
        }
    }
}
