//! The nodes of one shard: a list in the order of their arrival, behind a table of positions.

use hashbrown::hash_table::{Entry, HashTable};

use super::account::bytes_of;
use super::bits::{Bits, Packed};
use super::table::Table;

#[derive(Default)]
pub(super) struct Store<const W: usize> {
    pub(super) nodes: Vec<Packed<W>>,
    positions: HashTable<u32>,
    images: Vec<Bits<W>>,
}

impl<const W: usize> Store<W> {
    fn find(&self, node: &Packed<W>) -> Option<usize> {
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

    /// The position of a node, which is added if it is new.
    #[inline]
    pub(super) fn intern(&mut self, node: &Packed<W>) -> usize {
        if self.positions.len() == self.positions.capacity() {
            self.grow();
        }
        let is_it = |&position: &u32| self.nodes[position as usize] == *node;
        let hash = |&position: &u32| self.nodes[position as usize].fingerprint();
        match self.positions.entry(node.fingerprint(), is_it, hash) {
            Entry::Occupied(entry) => *entry.get() as usize,
            Entry::Vacant(entry) => {
                entry.insert(self.nodes.len() as u32);
                self.nodes.push(*node);
                self.nodes.len() - 1
            }
        }
    }

    /// Makes the table anew, four times as large. Left to itself it would grow twice as often, read
    /// the nodes at random, and keep both tables for a while.
    #[cold]
    fn grow(&mut self) {
        self.drop_table();
        self.positions = HashTable::with_capacity((4 * self.nodes.len()).max(7));
        let hash = |&position: &u32| self.nodes[position as usize].fingerprint();
        for position in 0..self.nodes.len() as u32 {
            self.positions
                .insert_unique(hash(&position), position, hash);
        }
    }

    pub(super) fn drop_table(&mut self) {
        self.positions = HashTable::new();
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.nodes) + self.positions.allocation_size() + bytes_of(&self.images)
    }
}
