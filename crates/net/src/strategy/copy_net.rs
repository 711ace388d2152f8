//! The typed strategy.

use std::collections::VecDeque;
use std::hash::Hash;

use ahash::RandomState;
use hashbrown::HashTable;
use petrisynth_run::{Meter, Stopped};

use super::builder::CopyNetBuilder;
use super::token::Token;
use crate::id::TransitionId;
use crate::pt::net::PtNet;

/// A transition of the game, with the tokens that it takes.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Firing {
    /// The game's transition.
    pub transition: TransitionId,
    /// In ascending order.
    pub inputs: Box<[Token]>,
}

impl Firing {
    /// The firing that takes these tokens, in any order.
    pub fn new(transition: TransitionId, inputs: impl IntoIterator<Item = Token>) -> Self {
        let inputs = sorted(inputs);
        Self { transition, inputs }
    }
}

/// A strategy: copies of the game's places, and the firings between them.
///
/// Its labelled net has a place for each token and a transition for each firing, with the same indices.
/// Only one that was [read](Self::read) from such a net can have the same firing twice.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct CopyNet {
    /// Each token is at its own index.
    pub(super) tokens: Vec<Token>,
    pub(super) initial: Box<[Token]>,
    /// Each firing with the tokens that it makes.
    firings: Vec<(Firing, Box<[Token]>)>,
    /// Finds the indices of a firing.
    table: HashTable<usize>,
    hasher: RandomState,
}

impl CopyNet {
    /// The copies of all places, in the order of their indices.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The tokens of the initial marking, in ascending order.
    pub fn initial(&self) -> &[Token] {
        &self.initial
    }

    /// The firings in the order of their indices, each with the tokens that it makes.
    pub fn firings(&self) -> impl ExactSizeIterator<Item = (&Firing, &[Token])> + Clone {
        self.firings.iter().map(|(firing, made)| (firing, &**made))
    }

    /// The firing with this index, and the tokens that it makes.
    pub fn firing(&self, index: usize) -> (&Firing, &[Token]) {
        let (firing, made) = &self.firings[index];
        (firing, made)
    }

    /// The game's transition that a transition of the labelled net copies.
    pub fn original(&self, copy: TransitionId) -> TransitionId {
        self.firings[copy.index()].0.transition
    }

    /// The indices at which it has the firing, in an order that differs from run to run.
    pub fn indices<'a>(&'a self, firing: &'a Firing) -> impl Iterator<Item = usize> + 'a {
        let alike = self.table.iter_hash(self.hasher.hash_one(firing)).copied();
        alike.filter(move |&index| self.firings[index].0 == *firing)
    }

    /// The tokens that the firing makes, if the strategy has it. Of two, the first counts.
    pub fn outputs(&self, firing: &Firing) -> Option<&[Token]> {
        Some(self.firing(self.indices(firing).min()?).1)
    }

    /// The number of nodes and arcs together.
    pub fn size(&self) -> usize {
        let firings = (self.firings()).map(|(firing, made)| 1 + firing.inputs.len() + made.len());
        self.tokens.len() + firings.sum::<usize>()
    }

    /// For each token, the indices of the firings that take it.
    pub fn consumers(&self) -> Vec<Vec<usize>> {
        let mut consumers = vec![Vec::new(); self.tokens.len()];
        for (index, (firing, _)) in self.firings().enumerate() {
            for token in &firing.inputs {
                consumers[token.index()].push(index);
            }
        }
        consumers
    }

    /// For each token, the transitions that it allows, in ascending order.
    pub fn allowed(&self) -> Vec<Vec<TransitionId>> {
        let transitions = |indices: Vec<usize>| {
            let firings = indices.into_iter().map(|index| self.firing(index).0);
            as_set(firings.map(|firing| firing.transition).collect())
        };
        self.consumers().into_iter().map(transitions).collect()
    }

    /// As [`allowed`](Self::allowed), with what a token cannot refuse, and with whole actions where it
    /// has to allow those.
    pub fn permissions(&self, game: &PtNet) -> Vec<Vec<TransitionId>> {
        if !game.has_processes() && !game.has_uncontrollable() {
            return self.allowed();
        }
        let complete = |(token, own): (&Token, Vec<TransitionId>)| {
            let chosen = as_set(own.into_iter().map(|t| game.decided_as(t)).collect());
            let is_allowed = |&t: &_| {
                game.is_uncontrollable(t) || chosen.binary_search(&game.decided_as(t)).is_ok()
            };
            game.consumers(token.place())
                .iter()
                .copied()
                .filter(is_allowed)
                .collect()
        };
        self.tokens
            .iter()
            .zip(self.allowed())
            .map(complete)
            .collect()
    }

    /// For each of the game's places, its copies.
    pub fn copies(&self, place_count: usize) -> Vec<Vec<Token>> {
        let mut copies = vec![Vec::new(); place_count];
        for &token in &self.tokens {
            copies[token.place().index()].push(token);
        }
        copies
    }

    /// The part that arcs lead to from the initial marking, numbered breadth first.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn trimmed(&self, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let consumers = self.consumers();
        let mut lacking: Vec<_> = self.firings().map(|(f, _)| f.inputs.len()).collect();
        let mut ready: VecDeque<_> = (0..lacking.len()).filter(|&f| lacking[f] == 0).collect();
        let key = |token: &Token| (token.place(), token.index());
        let mut builder = CopyNetBuilder::new(self.initial.iter().map(key));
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

    /// The [trimmed](Self::trimmed) net of these firings and this initial marking, in which tokens
    /// with one key are one copy. Of firings that become equal, the first says what they make.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn quotient<'a, K: Eq + Hash>(
        initial: &[Token],
        firings: impl IntoIterator<Item = (&'a Firing, &'a [Token])>,
        key: impl Fn(Token) -> K,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let copy = |&token: &Token| (token.place(), key(token));
        let mut builder = CopyNetBuilder::new(initial.iter().map(copy));
        for (firing, made) in firings {
            let (inputs, outputs) = (firing.inputs.iter().map(copy), made.iter().map(copy));
            builder.add_firing(firing.transition, inputs, outputs, meter)?;
        }
        builder.build().trimmed(meter)
    }

    pub(super) fn push(&mut self, firing: Firing, made: Box<[Token]>) {
        let hash = self.hasher.hash_one(&firing);
        let rehash = |&index: &usize| self.hasher.hash_one(&self.firings[index].0);
        self.table.insert_unique(hash, self.firings.len(), rehash);
        self.firings.push((firing, made));
    }
}

pub(super) fn sorted(tokens: impl IntoIterator<Item = Token>) -> Box<[Token]> {
    let mut tokens: Box<[Token]> = tokens.into_iter().collect();
    tokens.sort_unstable();
    tokens
}

pub(super) fn as_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
