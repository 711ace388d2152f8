//! Numbers for causal pasts.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::{PtNet, TransitionId};

use crate::cut::{BLANK, Memories, Memory, alike, places};

/// A past is empty, or a firing with the pasts of the tokens that it takes. The empty one is [`BLANK`].
#[derive(Default)]
pub(crate) struct Pasts(IndexSet<(TransitionId, Memories), RandomState>);

impl Pasts {
    /// The past of the tokens that a firing makes, and whether it is met for the first time.
    pub(crate) fn after(&mut self, transition: TransitionId, inputs: &[Memory]) -> (Memory, bool) {
        let (index, is_new) = self.0.insert_full((transition, inputs.into()));
        (index as Memory + 1, is_new)
    }

    /// All that each token knows that a firing makes: its causal past, or in a game with processes the
    /// actions and places of its own.
    pub(crate) fn known(
        &mut self,
        net: &PtNet,
        transition: TransitionId,
        inputs: &[Memory],
    ) -> Memories {
        if !net.has_processes() {
            return alike(net, transition, self.after(transition, inputs).0);
        }
        let view = |place| match net.predecessor(transition, place) {
            _ if net.process_of(place).is_none() => BLANK,
            None => self.after(net.decided_as(transition), &[]).0,
            Some(at) => {
                let before = [net.preset(transition)[at].0.index() as Memory, inputs[at]];
                self.after(net.decided_as(transition), &before).0
            }
        };
        places(net.postset(transition)).map(view).collect()
    }

    /// The firing that a past ends in.
    pub(crate) fn last(&self, past: Memory) -> Option<TransitionId> {
        (past != BLANK).then(|| self.0[past as usize - 1].0)
    }

    pub(crate) fn bytes(&self) -> usize {
        80 * self.0.len()
    }
}
