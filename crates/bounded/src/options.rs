//! What the caller can choose.

/// Which learners take part, and how long they go on where they are not sure to end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    effort: Option<u64>,
    bounded_only: bool,
}

impl Options {
    /// The effort by default, in the steps of a [`Meter`](petrisynth_net::Meter): about a minute.
    pub const DEFAULT_EFFORT: u64 = 6_000_000_000;

    /// Gives up after this many steps, or never. It does not bind [`solve`](crate::solve) if all plays
    /// of the game are finite, since a verdict is then certain. To stop in any case, give the
    /// [`Control`](petrisynth_net::Control) an effort.
    #[must_use]
    pub fn with_effort(mut self, steps: Option<u64>) -> Self {
        self.effort = steps;
        self
    }

    /// Leaves out the unbounded learner. The engine then looks only for strategies, never says that
    /// there is none, and always keeps to its effort.
    #[must_use]
    pub fn with_bounded_only(mut self, bounded_only: bool) -> Self {
        self.bounded_only = bounded_only;
        self
    }

    /// The steps after which it gives up, if it does.
    pub fn effort(&self) -> Option<u64> {
        self.effort
    }

    /// Whether the unbounded learner is left out.
    pub fn is_bounded_only(&self) -> bool {
        self.bounded_only
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            effort: Some(Self::DEFAULT_EFFORT),
            bounded_only: false,
        }
    }
}
