//! States: bags of facts, each a tag and a tuple of colours.
//!
//! The tuples lie end to end in one buffer, in the order of their facts.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use crate::{Colour, Symmetry};

/// A bag of facts. A fact is a tag, which no symmetry changes, and a tuple of colours.
///
/// There is no schema: a tag may go with tuples of any lengths and classes. The order of insertion
/// has no meaning, but a fact that is inserted twice is there twice. Keep one `State` and
/// [`clear`](Self::clear) it, so that its memory is reused.
#[derive(Clone, Default)]
pub struct State {
    pub(crate) facts: Vec<Fact>,
    pub(crate) colours: Vec<Colour>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    pub(crate) tag: u64,
    start: u32,
    end: u32,
}

impl Fact {
    /// Where its tuple is among the colours of its state.
    #[inline(always)]
    pub(crate) fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl State {
    /// The state with no facts.
    pub fn new() -> Self {
        Self::default()
    }

    /// Removes all facts, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.facts.clear();
        self.colours.clear();
    }

    /// Adds a fact.
    ///
    /// # Panics
    ///
    /// If the tuples come to more than `u32::MAX` colours in all.
    #[inline]
    pub fn insert(&mut self, tag: u64, tuple: &[Colour]) {
        self.insert_from(tag, tuple.iter().copied());
    }

    /// Adds a fact whose tuple comes from an iterator.
    ///
    /// # Panics
    ///
    /// If the tuples come to more than `u32::MAX` colours in all.
    #[inline]
    pub fn insert_from(&mut self, tag: u64, tuple: impl IntoIterator<Item = Colour>) {
        let start = self.colours.len();
        // Tuples are short, and pushing beats a call to `memcpy`.
        for colour in tuple {
            self.colours.push(colour);
        }
        self.finish_fact(tag, start);
    }

    /// How many facts there are, counting repeats.
    pub fn fact_count(&self) -> usize {
        self.facts.len()
    }

    /// The facts, in the order of their insertion.
    #[inline]
    pub fn facts(&self) -> impl ExactSizeIterator<Item = (u64, &[Colour])> + Clone {
        self.facts.iter().map(|fact| (fact.tag, self.tuple(fact)))
    }

    /// The image of the state under a symmetry.
    #[must_use]
    pub fn permuted(&self, symmetry: &Symmetry) -> Self {
        let colours = self
            .colours
            .iter()
            .map(|&colour| symmetry.apply(colour))
            .collect();
        Self {
            facts: self.facts.clone(),
            colours,
        }
    }

    /// Adds a fact whose tuple is the colours from `start` on.
    #[inline(always)]
    pub(crate) fn finish_fact(&mut self, tag: u64, start: usize) {
        let end = u32::try_from(self.colours.len()).expect("a state holds under 2^32 colours");
        self.facts.push(Fact {
            tag,
            start: start as u32,
            end,
        });
    }

    #[inline]
    pub(crate) fn tuple(&self, fact: &Fact) -> &[Colour] {
        &self.colours[fact.range()]
    }

    pub(crate) fn sorted_facts(&self) -> Vec<(u64, &[Colour])> {
        let mut facts: Vec<_> = self.facts().collect();
        facts.sort_unstable();
        facts
    }
}

/// States are equal if they hold the same facts equally often, in whatever order.
impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.sorted_facts() == other.sorted_facts()
    }
}

impl Eq for State {}

/// Like equality, the hash ignores the order of the facts, so it sorts them. A canonical
/// [form](crate::Canonical::form) is the cheaper key.
impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.sorted_facts().hash(hasher);
    }
}

impl<T: AsRef<[Colour]>> Extend<(u64, T)> for State {
    fn extend<I: IntoIterator<Item = (u64, T)>>(&mut self, facts: I) {
        for (tag, tuple) in facts {
            self.insert(tag, tuple.as_ref());
        }
    }
}

impl<T: AsRef<[Colour]>> FromIterator<(u64, T)> for State {
    fn from_iter<I: IntoIterator<Item = (u64, T)>>(facts: I) -> Self {
        let mut state = Self::new();
        state.extend(facts);
        state
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.facts()).finish()
    }
}
