//! A strategy in terms of its game, which is the form in which this crate works on it.
//!
//! A place of the strategy is a [`Token`]: a copy of a place of the game. A transition of the
//! strategy is a [`Firing`]: a transition of the game with the copies that it takes. Each firing
//! makes one fixed list of copies, and a token *allows* the transitions of the firings that take it.
//! Lists of tokens are sorted, so they run parallel to the game's presets and postsets.

use std::collections::VecDeque;
use std::hash::Hash;

use ahash::RandomState;
use indexmap::{IndexMap, IndexSet};
use petrisynth_net::{Meter, PlaceId, Stopped, TransitionId};

use crate::token::Token;

/// What a node takes here and in the finished net, and what an arc does.
const NODE_BYTES: usize = 256;
const ARC_BYTES: usize = 48;

/// A transition of the game, with the tokens that it takes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Firing {
    pub(crate) transition: TransitionId,
    pub(crate) inputs: Box<[Token]>,
}

impl Firing {
    pub(crate) fn new(transition: TransitionId, inputs: impl IntoIterator<Item = Token>) -> Self {
        let inputs = sorted(inputs);
        Self { transition, inputs }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct CopyNet {
    /// Each token is at its own index.
    tokens: Vec<Token>,
    initial: Box<[Token]>,
    /// Each firing with the tokens that it makes.
    firings: IndexMap<Firing, Box<[Token]>, RandomState>,
}

impl CopyNet {
    pub(crate) fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    pub(crate) fn initial(&self) -> &[Token] {
        &self.initial
    }

    /// The firings in the order of their indices, each with the tokens that it makes.
    pub(crate) fn firings(&self) -> impl ExactSizeIterator<Item = (&Firing, &[Token])> + Clone {
        self.firings.iter().map(|(firing, made)| (firing, &**made))
    }

    pub(crate) fn firing(&self, index: usize) -> (&Firing, &[Token]) {
        let (firing, made) = self.firings.get_index(index).expect("a firing of this net");
        (firing, made)
    }

    /// The tokens that the firing makes, if the strategy has it.
    pub(crate) fn outputs(&self, firing: &Firing) -> Option<&[Token]> {
        self.firings.get(firing).map(|made| &**made)
    }

    /// The number of nodes and arcs together.
    pub(crate) fn size(&self) -> usize {
        let firings = (self.firings()).map(|(firing, made)| 1 + firing.inputs.len() + made.len());
        self.tokens.len() + firings.sum::<usize>()
    }

    /// For each token, the indices of the firings that take it.
    pub(crate) fn consumers(&self) -> Vec<Vec<usize>> {
        let mut consumers = vec![Vec::new(); self.tokens.len()];
        for (index, (firing, _)) in self.firings().enumerate() {
            for token in &firing.inputs {
                consumers[token.index()].push(index);
            }
        }
        consumers
    }

    /// For each token, the transitions that it allows, in ascending order.
    pub(crate) fn allowed(&self) -> Vec<Vec<TransitionId>> {
        let transitions = |indices: Vec<usize>| {
            let firings = indices.into_iter().map(|index| self.firing(index).0);
            let mut allowed: Vec<_> = firings.map(|firing| firing.transition).collect();
            allowed.sort_unstable();
            allowed.dedup();
            allowed
        };
        self.consumers().into_iter().map(transitions).collect()
    }

    /// For each of the game's places, its copies.
    pub(crate) fn copies(&self, place_count: usize) -> Vec<Vec<Token>> {
        let mut copies = vec![Vec::new(); place_count];
        for &token in &self.tokens {
            copies[token.place().index()].push(token);
        }
        copies
    }

    /// The part that arcs lead to from the initial marking, numbered breadth first.
    pub(crate) fn trimmed(&self, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let consumers = self.consumers();
        let mut lacking: Vec<_> = self.firings.keys().map(|f| f.inputs.len()).collect();
        let mut ready: VecDeque<_> = (0..lacking.len()).filter(|&f| lacking[f] == 0).collect();
        let key = |token: &Token| (token.place(), token.index());
        let mut builder = Builder::new(self.initial.iter().map(key));
        let mut followed = 0;
        loop {
            for (_, token) in &builder.copies.as_slice()[followed..] {
                for &firing in &consumers[*token] {
                    lacking[firing] -= 1;
                    ready.extend((lacking[firing] == 0).then_some(firing));
                }
            }
            followed = builder.copies.len();
            let Some((firing, made)) = ready.pop_front().map(|index| self.firing(index)) else {
                return Ok(builder.build());
            };
            let (inputs, outputs) = (firing.inputs.iter().map(key), made.iter().map(key));
            builder.add_firing(firing.transition, inputs, outputs, meter)?;
        }
    }
}

/// The net of these firings and this initial marking, in which tokens with one key are one copy.
/// Of firings that become equal, the first says what they make.
pub(crate) fn quotient<'a, K: Eq + Hash>(
    initial: &[Token],
    firings: impl IntoIterator<Item = (&'a Firing, &'a [Token])>,
    key: impl Fn(Token) -> K,
    meter: &Meter<'_>,
) -> Result<CopyNet, Stopped> {
    let copy = |&token: &Token| (token.place(), key(token));
    let mut builder = Builder::new(initial.iter().map(copy));
    for (firing, made) in firings {
        let (inputs, outputs) = (firing.inputs.iter().map(copy), made.iter().map(copy));
        builder.add_firing(firing.transition, inputs, outputs, meter)?;
    }
    builder.build().trimmed(meter)
}

/// Builds a [`CopyNet`]. A copy is named by its place, and by a key that tells it from the others.
pub(crate) struct Builder<K> {
    copies: IndexSet<(PlaceId, K), RandomState>,
    net: CopyNet,
}

impl<K: Eq + Hash> Builder<K> {
    pub(crate) fn new(initial: impl IntoIterator<Item = (PlaceId, K)>) -> Self {
        Self::with_copies([], initial)
    }

    /// A builder whose first copies are these, in this order.
    pub(crate) fn with_copies(
        copies: impl IntoIterator<Item = (PlaceId, K)>,
        initial: impl IntoIterator<Item = (PlaceId, K)>,
    ) -> Self {
        let mut builder = Self {
            copies: copies.into_iter().collect(),
            net: CopyNet::default(),
        };
        builder.net.initial = sorted(initial.into_iter().map(|copy| builder.token(copy)));
        builder
    }

    fn token(&mut self, copy: (PlaceId, K)) -> Token {
        Token::new(copy.0, self.copies.insert_full(copy).0)
    }

    /// Adds a firing and its copies. If the firing is there already, it keeps its first outputs.
    pub(crate) fn insert(
        &mut self,
        transition: TransitionId,
        inputs: impl IntoIterator<Item = (PlaceId, K)>,
        outputs: impl IntoIterator<Item = (PlaceId, K)>,
    ) {
        let firing = Firing::new(transition, inputs.into_iter().map(|copy| self.token(copy)));
        if !self.net.firings.contains_key(&firing) {
            let made = sorted(outputs.into_iter().map(|copy| self.token(copy)));
            self.net.firings.insert(firing, made);
        }
    }

    /// As [`insert`](Self::insert), and counts the work and the memory.
    pub(crate) fn add_firing(
        &mut self,
        transition: TransitionId,
        inputs: impl ExactSizeIterator<Item = (PlaceId, K)>,
        outputs: impl ExactSizeIterator<Item = (PlaceId, K)>,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let (arcs, before) = (inputs.len() + outputs.len(), self.node_count());
        self.insert(transition, inputs, outputs);
        let new = self.node_count() - before;
        if new > 0 {
            meter.add_nodes(new);
            meter.allocate(new * NODE_BYTES + arcs * ARC_BYTES);
        }
        meter.work(12 + 3 * arcs)
    }

    fn node_count(&self) -> usize {
        self.copies.len() + self.net.firings.len()
    }

    pub(crate) fn build(mut self) -> CopyNet {
        let copies = self.copies.iter().enumerate();
        self.net.tokens = copies
            .map(|(index, copy)| Token::new(copy.0, index))
            .collect();
        self.net
    }
}

fn sorted(tokens: impl IntoIterator<Item = Token>) -> Box<[Token]> {
    let mut tokens: Box<[Token]> = tokens.into_iter().collect();
    tokens.sort_unstable();
    tokens
}
