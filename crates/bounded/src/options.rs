//! What the caller can choose.

/// Which learners take part, and how long they go on where they are not sure to end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    effort: Option<u64>,
    strategies_only: bool,
}

impl Options {
    pub(crate) const DEFAULT_EFFORT: u64 = 6_000_000_000;

    /// Gives up after this many [steps](petrisynth_net::Effort), or never. The default is six billion,
    /// about a minute.
    ///
    /// It does not bind [`solve`](crate::solve) if all plays of the game are finite, since a verdict is
    /// then certain. To stop in any case, give the [`Control`](petrisynth_net::Control) an effort.
    #[must_use]
    pub fn with_effort(mut self, steps: Option<u64>) -> Self {
        self.effort = steps;
        self
    }

    /// Leaves out the unbounded learner. The engine then looks only for strategies, never says that
    /// there is none, and always keeps to its effort.
    #[must_use]
    pub fn with_strategies_only(mut self, strategies_only: bool) -> Self {
        self.strategies_only = strategies_only;
        self
    }

    pub(crate) fn effort(&self) -> Option<u64> {
        self.effort
    }

    pub(crate) fn strategies_only(&self) -> bool {
        self.strategies_only
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            effort: Some(Self::DEFAULT_EFFORT),
            strategies_only: false,
        }
    }
}
