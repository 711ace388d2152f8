//! What a strategy is made from, and how much work goes into it.

use petrisynth_decision::Plan;
use petrisynth_net::{PtNet, RepresentedNet};

/// How a game is known to be won.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// A plan from the two-player game.
    Plan(&'a Plan),
    /// A winning strategy, as a net whose labels name the nodes of the P/T game.
    Net(&'a PtNet),
}

/// How much work goes into making a strategy small and general. No option bears on whether it wins.
#[derive(Clone, Debug)]
pub struct Options<'a> {
    pub(crate) effort: u64,
    pub(crate) other_sizes: &'a [RepresentedNet],
}

impl<'a> Options<'a> {
    /// The default effort, with which all the optional work takes a second at most.
    pub const QUICK: u64 = 20_000_000;
    /// An effort for a strategy that is worth a wait of up to half a minute.
    pub const THOROUGH: u64 = 25 * Self::QUICK;

    /// Lets each kind of optional work take about so many [steps](petrisynth_net::Effort): looking for
    /// a smaller strategy, shrinking it, and simplifying its guards. The search for a high-level
    /// strategy gets three times as many.
    #[must_use]
    pub fn with_effort(self, effort: u64) -> Self {
        Self { effort, ..self }
    }

    /// Gives the same game with classes of other sizes. A high-level strategy is then learned at the
    /// least size, and again at each at which it loses. A net with other nodes is ignored.
    #[must_use]
    pub fn with_other_sizes(self, other_sizes: &'a [RepresentedNet]) -> Self {
        Self {
            other_sizes,
            ..self
        }
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            effort: Self::QUICK,
            other_sizes: &[],
        }
    }
}
