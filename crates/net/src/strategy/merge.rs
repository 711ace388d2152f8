//! Merges copies of a place that behave alike.
//!
//! A partition of the copies will do if those of a class copy the same place and allow the same
//! transitions, and if the classes that a firing takes determine the classes that it makes. The net
//! of the classes then has the same plays. Tokens that never meet put no demand on the partition, so
//! the coarsest is hard to find. We start from the coarsest conceivable, and split where it fails.

use std::hash::Hash;

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_run::{Meter, Stopped};
use smallvec::SmallVec;

use super::copy_net::{CopyNet, as_set};
use super::token::Token;
use crate::pt::net::PtNet;

impl CopyNet {
    /// A net in which tokens that behave alike share a copy. If the game's markings under this strategy
    /// are safe, it has the same plays.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn merge_equivalent(&self, game: &PtNet, meter: &Meter<'_>) -> Result<Self, Stopped> {
        if game.has_processes() {
            return self.merge_states(game, meter);
        }
        let kind = |(token, allowed): (&Token, _)| {
            let decides = !game.is_env(token.place());
            (token.place(), decides.then_some(allowed))
        };
        let mut partition = Partition::by(self.tokens().iter().zip(self.allowed()).map(kind));
        loop {
            meter.work(80 * self.firings().len() + 30 * self.tokens().len())?;
            let ambiguous = self.ambiguous_firings(&partition);
            if ambiguous.iter().all(Vec::is_empty) {
                let class = |token: Token| partition.classes[token.index()];
                return Self::quotient(self.initial(), self.firings(), class, meter);
            }
            let mut finer = Partition::by(partition.classes.iter().zip(&ambiguous));
            if finer.count == partition.count {
                // All take part in the same ones, as for the parity of two bits. So each stands alone.
                let alone = |copy: usize| (!ambiguous[copy].is_empty()).then_some(copy);
                finer = Partition::by(partition.classes.iter().zip((0..).map(alone)));
            }
            assert!(finer.count > partition.count, "no firing is there twice");
            partition = finer;
        }
    }

    /// For each token, the firings between classes that it takes part in, and whose inputs do not
    /// determine their outputs.
    fn ambiguous_firings(&self, partition: &Partition) -> Vec<Vec<u32>> {
        let classes = |tokens: &[Token]| -> SmallVec<[u32; 4]> {
            (tokens.iter().map(|t| partition.classes[t.index()])).collect()
        };
        let by_inputs =
            Partition::by((self.firings()).map(|(f, _)| (f.transition, classes(&f.inputs))));
        let outputs = self.firings().map(|(_, made)| classes(made));
        let images = Partition::by(by_inputs.classes.iter().zip(outputs));
        let pairs = || by_inputs.classes.iter().zip(&images.classes);
        // For each choice of inputs, its first image, and whether it has another.
        let mut results = vec![(None, false); by_inputs.count];
        for (&inputs, &image) in pairs() {
            let (first, has_another) = &mut results[inputs as usize];
            *has_another |= *first.get_or_insert(image) != image;
        }
        let mut ambiguous = vec![Vec::new(); self.tokens().len()];
        for ((firing, _), (&inputs, &image)) in self.firings().zip(pairs()) {
            if results[inputs as usize].1 {
                (firing.inputs.iter()).for_each(|token| ambiguous[token.index()].push(image));
            }
        }
        ambiguous.into_iter().map(as_set).collect()
    }
}

/// A class for each of some items. Classes are numbered in the order of their first members.
struct Partition {
    classes: Vec<u32>,
    count: usize,
}

impl Partition {
    /// Puts items with equal keys into one class.
    fn by<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Self {
        let mut seen = IndexSet::<K, RandomState>::default();
        let classes = keys.map(|key| seen.insert_full(key).0 as u32).collect();
        let count = seen.len();
        Self { classes, count }
    }
}
