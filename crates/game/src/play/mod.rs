//! Plays that a solver hands back as evidence, and what they show.
//!
//! A solver gives only its moves, in its own order of firing. What went wrong is worked out here
//! from the causal order of those moves, so evidence never rests on the solver's bookkeeping.

mod explanation;
mod run;
mod witness;

use petrisynth_net::{PlaceId, TransitionId};

pub use explanation::{Ending, Explanation};
pub(crate) use witness::witness;

/// One move of a play.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// The system token on `place` chooses its commitment set. It could have chosen any subset of
    /// the place's [`consumers`](petrisynth_net::PtNet::consumers).
    Commit {
        /// Where the token lies.
        place: PlaceId,
        /// The transitions that it allows, in ascending order.
        allowed: Vec<TransitionId>,
    },
    /// A transition fires.
    Fire(TransitionId),
}
