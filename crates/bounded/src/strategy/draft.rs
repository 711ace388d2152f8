//! The firings of a candidate, each with the memories that it takes and makes.

use ahash::RandomState;
use indexmap::{IndexMap, IndexSet};
use petrisynth_net::{Meter, PtNet, Stopped, TransitionId};

use super::labelled::Labelled;
use super::merge::{Firing, merge};
use crate::cut::{Memories, Token};
use crate::game::Game;

/// Once it has every firing that can happen, it is a strategy net: a place for each token, and a
/// transition for each firing.
pub(crate) struct Draft {
    initial: Vec<Token>,
    firings: IndexMap<(TransitionId, Memories), Memories, RandomState>,
}

impl Draft {
    pub(crate) fn new(game: &Game<'_>) -> Self {
        let idle = |&source| ((source, Memories::new()), Memories::new());
        Self {
            initial: game.initial.tokens().collect(),
            firings: game.sources.iter().map(idle).collect(),
        }
    }

    pub(crate) fn insert(
        &mut self,
        transition: TransitionId,
        inputs: Memories,
        outputs: Memories,
        meter: &Meter<'_>,
    ) {
        let bytes = 100 + 4 * (inputs.len() + outputs.len());
        if self.firings.insert((transition, inputs), outputs).is_none() {
            meter.allocate(bytes);
        }
    }

    /// The net, in which tokens that behave alike share a place.
    pub(crate) fn build(self, game: &PtNet, meter: &Meter<'_>) -> Result<Labelled, Stopped> {
        let marked = self.initial.len();
        let mut tokens: IndexSet<Token, RandomState> = self.initial.into_iter().collect();
        let mut firings = Vec::with_capacity(self.firings.len());
        for (&(transition, ref inputs), outputs) in &self.firings {
            meter.spend(5 * (2 + inputs.len() + outputs.len()))?;
            let mut number = |arcs, memories| {
                let number = |token| tokens.insert_full(token).0 as u32;
                Token::on(arcs, memories).map(number).collect()
            };
            firings.push(Firing {
                transition,
                inputs: number(game.preset(transition), inputs),
                outputs: number(game.postset(transition), outputs),
            });
        }
        let places: Vec<_> = tokens.iter().map(|token| token.place).collect();
        let (places, firings) = merge(game, &places, &firings, meter)?;
        Labelled::new(game, places, marked, &firings, meter)
    }
}
