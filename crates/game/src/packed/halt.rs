//! Why one attempt at building a game ends early.

use petrisynth_net::{Stopped, TransitionId};

use super::shape::ShapeId;
use crate::error::TwoPlayerGameError;

/// The cause is boxed, since the innermost loops return it.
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
