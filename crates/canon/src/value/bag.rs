//! Bags, for the messages of a network that may duplicate and reorder them.
//!
//! The items are kept sorted, so equal bags compare and hash alike.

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

    /// The items, sorted, with repeats.
    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }

    /// How many items there are, counting repeats.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether there is no item.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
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

    /// Whether there is a copy of an item.
    pub fn contains(&self, item: &T) -> bool {
        self.items.binary_search(item).is_ok()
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

impl<T: Ord> Extend<T> for Bag<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        // Collected first, so that an iterator that panics leaves the bag sorted.
        self.items.append(&mut Vec::from_iter(items));
        self.items.sort();
    }
}

impl<T> IntoIterator for Bag<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Bag<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
