//! Collects the firings of a strategy, and numbers its copies as they come up.

use std::hash::Hash;

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_run::{Meter, Stopped};

use super::copy_net::{CopyNet, Firing, sorted};
use super::token::Token;
use crate::id::{PlaceId, TransitionId};

/// What a node takes here and in the labelled net, and what an arc does.
const NODE_BYTES: usize = 256;
const ARC_BYTES: usize = 48;

/// Builds a [`CopyNet`]. A copy is named by its place, and by a key that tells it from the others.
#[doc(hidden)]
#[derive(Debug)]
pub struct CopyNetBuilder<K> {
    pub(super) copies: IndexSet<(PlaceId, K), RandomState>,
    net: CopyNet,
}

impl<K: Eq + Hash> CopyNetBuilder<K> {
    /// A net with this initial marking and no firing.
    pub fn new(initial: impl IntoIterator<Item = (PlaceId, K)>) -> Self {
        let mut builder = Self {
            copies: IndexSet::default(),
            net: CopyNet::default(),
        };
        builder.net.initial = sorted(initial.into_iter().map(|copy| builder.token(copy)));
        builder
    }

    /// Adds a firing and its copies. If the firing is there already, it keeps its first outputs.
    ///
    /// # Errors
    ///
    /// If the meter stops the work. Each new node counts as one.
    pub fn add_firing(
        &mut self,
        transition: TransitionId,
        inputs: impl ExactSizeIterator<Item = (PlaceId, K)>,
        outputs: impl ExactSizeIterator<Item = (PlaceId, K)>,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let (arcs, known) = (inputs.len() + outputs.len(), self.copies.len());
        let firing = Firing::new(transition, inputs.map(|copy| self.token(copy)));
        if self.net.outputs(&firing).is_none() {
            let made = sorted(outputs.map(|copy| self.token(copy)));
            self.net.push(firing, made);
            let nodes = 1 + self.copies.len() - known;
            meter.add_nodes(nodes);
            meter.allocate(nodes * NODE_BYTES + arcs * ARC_BYTES);
        }
        meter.work(12 + 3 * arcs)
    }

    /// The finished net.
    pub fn build(self) -> CopyNet {
        self.net
    }

    fn token(&mut self, copy: (PlaceId, K)) -> Token {
        let (place, (index, is_new)) = (copy.0, self.copies.insert_full(copy));
        let index = u32::try_from(index).expect("a net has fewer than 2^32 places");
        let token = Token::new(place, index);
        self.net.tokens.extend(is_new.then_some(token));
        token
    }
}
