//! Numbers for causal pasts.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::TransitionId;

use crate::cut::{BLANK, Memories, Memory};

/// A past is empty, or a firing with the pasts of the tokens that it takes. The empty one is [`BLANK`].
#[derive(Default)]
pub(crate) struct Pasts(IndexSet<(TransitionId, Memories), RandomState>);

impl Pasts {
    /// The past of the tokens that a firing makes, and whether it is met for the first time.
    pub(crate) fn after(&mut self, transition: TransitionId, inputs: &[Memory]) -> (Memory, bool) {
        let (index, is_new) = self.0.insert_full((transition, inputs.into()));
        (index as Memory + 1, is_new)
    }

    /// The firing that a past ends in.
    pub(crate) fn last(&self, past: Memory) -> Option<TransitionId> {
        (past != BLANK).then(|| self.0[past as usize - 1].0)
    }

    pub(crate) fn bytes(&self) -> usize {
        80 * self.0.len()
    }
}
