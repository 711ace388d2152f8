//! Why a two-player game is not built.

use petrisynth_decision::Rules;
use petrisynth_net::{Stopped, TransitionId, Witness};

use super::shape::ShapeId;

/// Why [`TwoPlayerGame::build`](super::TwoPlayerGame::build) gives no game.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TwoPlayerGameError {
    /// The caller cancelled it, or one of the caller's limits was reached.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// A play reaches a marking that is unsafe or has two environment tokens.
    #[error("the game is outside the class: {}", .0.violation())]
    Outside(Witness),
    /// The postsets of the system's places in one marking are too large, taken together.
    #[error("reached the limit of {limit} transitions in the postsets of one marking")]
    #[non_exhaustive]
    PostsetsTooLarge {
        /// The largest sum of their sizes that a node can hold.
        limit: usize,
    },
    /// [`Reduction::Membership`](super::Reduction::Membership) would try too many symmetries.
    #[error("reached the limit of {limit} symmetries for membership tests")]
    #[non_exhaustive]
    TooManySymmetries {
        /// The size of the largest group that is tried in full.
        limit: u64,
    },
    /// The rules are neither [`Rules::Paper`] nor [`Rules::Adam`].
    #[error("the rule set {0:?} has no game of this kind")]
    UnsupportedRules(Rules),
}

/// Why one attempt at building ends early. It is boxed, since the innermost loops return it.
pub(super) type Halt = Box<Cause>;

pub(super) enum Cause {
    Failed(TwoPlayerGameError),
    /// A shape has more bits than this attempt's nodes.
    TooNarrow,
    /// A node of this shape fires a transition that leaves the class.
    Leaves(ShapeId, TransitionId),
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::new(Cause::Failed(stopped.into()))
    }
}
