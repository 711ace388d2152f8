//! The positions of the nodes, one for each orbit.
//!
//! A node's *key* is its kind and its position's canonical image. The node itself keeps the position
//! in which the orbit was first met, since its analysis and its parent's firings are those of that one.

use std::ops::Range;

use ahash::RandomState;
use hashbrown::HashTable;
use petrisynth_buchi::NodeId;
use petrisynth_net::{Stopped, Symmetry};

use super::context::Context;
use super::encoding::{decode, encode};
use super::node::Kind;
use super::position::Position;
use super::symmetries::{Symmetries, between};

#[derive(Default)]
pub(super) struct Table {
    /// For each node its key and, with symmetries, then its own position.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// With symmetries: where each key ends, and what takes the node's position to it.
    keys: Vec<(usize, Option<Symmetry>)>,
    nodes: HashTable<NodeId>,
    hasher: RandomState,
}

/// The key of a position that the table does not have.
pub(super) struct Key {
    bytes: Vec<u8>,
    symmetry: Option<Symmetry>,
}

pub(super) enum Lookup {
    /// The symmetry takes this node's position to the one that was looked up.
    Found(NodeId, Option<Symmetry>),
    Missing(Key),
}

impl Table {
    /// A table in which the first nodes have no position.
    pub(super) fn new(reserved: usize) -> Self {
        Self {
            ends: vec![0; reserved],
            keys: vec![(0, None); reserved],
            ..Self::default()
        }
    }

    pub(super) fn look_up(
        &self,
        cx: &mut Context<'_>,
        symmetries: &mut Symmetries,
        kind: Kind,
        position: &Position,
    ) -> Result<Lookup, Stopped> {
        cx.work(30 + position.size())?;
        let symmetry = symmetries.of_position(cx, position)?;
        let mut bytes = Vec::with_capacity(8 + 3 * position.size());
        bytes.push(kind as u8);
        match &symmetry {
            Some(symmetry) => encode(&position.permuted(cx, symmetry), &mut bytes),
            None => encode(position, &mut bytes),
        }
        let is_same = |&node: &_| self.bytes[key_range(&self.ends, &self.keys, node)] == bytes;
        Ok(
            match self.nodes.find(self.hasher.hash_one(&bytes[..]), is_same) {
                Some(&node) => {
                    let own = self.keys.get(node.index()).and_then(|key| key.1.as_ref());
                    Lookup::Found(node, between(own, symmetry.as_ref()))
                }
                None => Lookup::Missing(Key { bytes, symmetry }),
            },
        )
    }

    /// Adds the next node, and returns the memory that this takes.
    pub(super) fn insert(&mut self, key: Key, position: &Position) -> usize {
        let (node, start) = (NodeId::new(self.ends.len()), self.bytes.len());
        let mut taken = 2 * (size_of::<usize>() + size_of::<NodeId>());
        self.bytes.extend(&key.bytes);
        if let Some(symmetry) = key.symmetry {
            taken += 64 + size_of_val(symmetry.images());
            self.keys.push((self.bytes.len(), Some(symmetry)));
            self.bytes.push(key.bytes[0]);
            encode(position, &mut self.bytes);
        }
        self.ends.push(self.bytes.len());
        let hash = |&node: &_| {
            (self.hasher).hash_one(&self.bytes[key_range(&self.ends, &self.keys, node)])
        };
        self.nodes.insert_unique(hash(&node), node, hash);
        taken + self.bytes.len() - start
    }

    pub(super) fn position(&self, node: NodeId) -> Position {
        let start = match self.keys.get(node.index()) {
            Some(&(key_end, _)) => key_end,
            None => self.ends[node.index() - 1],
        };
        decode(&self.bytes[start + 1..self.ends[node.index()]])
    }
}

fn key_range(ends: &[usize], keys: &[(usize, Option<Symmetry>)], node: NodeId) -> Range<usize> {
    let at = node.index();
    ends[at - 1]..keys.get(at).map_or(ends[at], |key| key.0)
}
