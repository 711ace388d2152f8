//! Short lists, stored end to end and numbered in the order of their arrival.

use std::hash::Hash;
use std::ops::Index;

use ahash::RandomState;
use hashbrown::HashTable;

/// A set of lists. Its user keeps their number below 2³².
#[derive(Debug)]
pub(crate) struct Interner<T> {
    items: Vec<T>,
    /// Where each list begins in `items`, and where the last one ends.
    bounds: Vec<usize>,
    /// Each list's number and hash. With the hash at hand, the table grows without a long pause.
    table: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            bounds: vec![0],
            table: HashTable::new(),
            hasher: RandomState::new(),
        }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.items) + size_of_val(&*self.bounds) + self.table.allocation_size()
    }

    /// The number of the list, if it is here.
    pub(crate) fn find(&self, list: &[T]) -> Option<usize> {
        self.look_up(list).ok()
    }

    /// The number of the list, and whether it had to be added.
    #[inline]
    pub(crate) fn intern(&mut self, list: &[T]) -> (usize, bool) {
        let hash = match self.look_up(list) {
            Ok(id) => return (id, false),
            Err(hash) => hash,
        };
        let id = self.len();
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        (self.table).insert_unique(spread(hash), (id as u32, hash), |&(_, hash)| spread(hash));
        (id, true)
    }

    /// The list's number, or else its hash.
    #[inline]
    fn look_up(&self, list: &[T]) -> Result<usize, u32> {
        let hash = self.hasher.hash_one(list) as u32;
        let is_it = |&(id, other): &(u32, u32)| other == hash && self[id as usize] == *list;
        let found = self.table.find(spread(hash), is_it);
        found.map(|&(id, _)| id as usize).ok_or(hash)
    }
}

impl<T> Index<usize> for Interner<T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: usize) -> &[T] {
        &self.items[self.bounds[id]..self.bounds[id + 1]]
    }
}

/// The table uses both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
