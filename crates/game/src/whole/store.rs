//! The nodes of one shard: an arena in the order of their arrival, behind a table of positions.

use hashbrown::HashTable;

use super::bits::{Bits, Packed};
use super::meter::bytes_of;
use super::table::Table;

#[derive(Default)]
pub(super) struct Store<const W: usize> {
    pub(super) nodes: Vec<Packed<W>>,
    positions: HashTable<u32>,
    images: Vec<Bits<W>>,
}

impl<const W: usize> Store<W> {
    #[inline]
    pub(super) fn find(&self, node: &Packed<W>) -> Option<usize> {
        let is_it = |&position: &u32| self.nodes[position as usize] == *node;
        let position = self.positions.find(node.fingerprint(), is_it)?;
        Some(*position as usize)
    }

    /// The membership test: finds the image of `node` under some permutation of `table`.
    pub(super) fn find_symmetric(&mut self, node: &Packed<W>, table: &Table) -> Option<usize> {
        table.images(node.bits, &mut self.images);
        let shape = node.shape;
        (self.images.iter()).find_map(|&bits| self.find(&Packed { shape, bits }))
    }

    /// Adds a node that is not there yet, and gives its position.
    #[inline]
    pub(super) fn push(&mut self, node: Packed<W>) -> usize {
        if self.positions.len() == self.positions.capacity() {
            self.grow();
        }
        self.nodes.push(node);
        self.index(self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    #[inline]
    fn index(&mut self, position: usize) {
        let hash = |&position: &u32| self.nodes[position as usize].fingerprint();
        let position = position as u32;
        (self.positions).insert_unique(hash(&position), position, hash);
    }

    /// Makes the table anew. Left to itself it would read the arena at random, and keep both
    /// tables for a while.
    #[cold]
    fn grow(&mut self) {
        self.drop_table();
        self.positions = HashTable::with_capacity((2 * self.nodes.len()).max(7));
        (0..self.nodes.len()).for_each(|position| self.index(position));
    }

    pub(super) fn drop_table(&mut self) {
        self.positions = HashTable::new();
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.nodes) + self.positions.allocation_size() + bytes_of(&self.images)
    }
}
