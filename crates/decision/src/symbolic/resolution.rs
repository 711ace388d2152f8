//! Symbolic ⊤-resolution: split, choose, make canonical.
//!
//! The tokens choose one at a time, and each partial result is made canonical. Which results a
//! partial one leads to depends only on its orbit, so one that has been met before is left alone:
//! *n* interchangeable tokens with two choices each take about *n*² steps, not 2ⁿ.

use std::collections::HashSet;

use petrisynth_net::RepresentedNet;

use super::representation::Representation;
use super::view::{Fact, View};
use crate::facts::Tag;
use crate::subsets::Subsets;

impl Representation {
    /// The canonical representations that a ⊤-resolution reaches, each once, computed on demand.
    /// There are none if there is no ⊤.
    pub fn resolutions<'a>(&self, net: &'a RepresentedNet) -> impl Iterator<Item = Self> + use<'a> {
        let mut open = Vec::from_iter(Choices::new(net, self));
        let mut seen = HashSet::new();
        std::iter::from_fn(move || {
            loop {
                let Some(next) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                if seen.insert(next.clone()) {
                    match Choices::new(net, &next) {
                        Some(choices) => open.push(choices),
                        None => return Some(next),
                    }
                }
            }
        })
    }
}

/// The canonical representations after one token has chosen, one for each commitment set.
struct Choices {
    /// Wholly split, and with the token's commitment set empty.
    base: Representation,
    /// The facts that the token may add.
    offers: Subsets<Fact>,
    is_done: bool,
}

impl Choices {
    /// The choices of the first token with ⊤, if there is one.
    fn new(net: &RepresentedNet, representation: &Representation) -> Option<Self> {
        let split = representation
            .has_top()
            .then(|| representation.split_wholly())?;
        let view = View::new(net, &split.0);
        let place = split
            .0
            .facts()
            .find_map(|(tag, tuple)| match Tag::decode(tag) {
                Tag::Top(place) => view.place(place, tuple),
                _ => None,
            })?;
        let (top, committed) = (view.top(place), view.committed(place));
        let facts = split.0.facts().filter(|&fact| fact != (top.0, &top.1));
        let offers = (net.pt().consumers(place).iter()).map(|&t| view.allows(place, t));
        Some(Self {
            base: split.with_facts(facts.chain([(committed.0, &committed.1[..])])),
            offers: Subsets::new(offers),
            is_done: false,
        })
    }
}

impl Iterator for Choices {
    type Item = Representation;

    fn next(&mut self) -> Option<Representation> {
        if self.is_done {
            return None;
        }
        let chosen = self.offers.chosen().map(|(tag, tuple)| (*tag, &tuple[..]));
        let next = self
            .base
            .with_facts(self.base.0.facts().chain(chosen))
            .canonical();
        self.is_done = !self.offers.advance();
        Some(next)
    }
}
