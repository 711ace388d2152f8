//! Bags, for the messages of a network that may duplicate and reorder them.
//!
//! The items are kept sorted, so equal bags compare and hash alike.

use super::{Description, Symmetric};
use crate::Symmetry;

/// A collection without order, in which an item may be several times.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bag<T> {
    items: Vec<T>,
}

impl<T> Bag<T> {
    /// The empty bag.
    pub const fn new() -> Self {
        Self { items: Vec::new() }
    }

    /// The items, sorted, with repeats.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T: Ord> Bag<T> {
    /// Adds one copy of an item.
    pub fn insert(&mut self, item: T) {
        self.items
            .insert(self.items.partition_point(|other| *other <= item), item);
    }

    /// Removes one copy of an item, and tells whether there was one.
    pub fn remove(&mut self, item: &T) -> bool {
        self.items
            .binary_search(item)
            .map(|index| self.items.remove(index))
            .is_ok()
    }

    /// How many copies of an item there are.
    pub fn count(&self, item: &T) -> usize {
        self.items.partition_point(|other| other <= item)
            - self.items.partition_point(|other| other < item)
    }
}

impl<T> Default for Bag<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Ord> FromIterator<T> for Bag<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items: Vec<_> = items.into_iter().collect();
        items.sort_unstable();
        Self { items }
    }
}

impl<T: Symmetric + Ord> Symmetric for Bag<T> {
    fn describe(&self, description: &mut Description) {
        description.collection(self.items.chunk_by(T::eq), |description, copies| {
            description.entry(&copies[0], &copies.len());
        });
    }

    fn permuted(&self, symmetry: &Symmetry) -> Self {
        self.items
            .iter()
            .map(|item| item.permuted(symmetry))
            .collect()
    }
}
