//! The positions of the nodes, one for each orbit.
//!
//! A node's *key* is its kind and its position's canonical image. The node itself keeps the position
//! in which the orbit was first met, since its analysis and its parent's firings are those of that one.

use petrisynth_buchi::NodeId;
use petrisynth_net::{Stopped, Symmetry};

use super::context::Context;
use super::encoding::{decode, encode};
use super::node::Kind;
use super::position::Position;
use super::symmetries::{Symmetries, between};
use crate::interner::Interner;

/// What a key takes besides its bytes, and what a node's own position and its symmetry do.
const ENTRY_BYTES: usize = 32;
const ORIGINAL_BYTES: usize = 80;

pub(super) struct Table {
    /// How many nodes come before those that it has.
    reserved: usize,
    keys: Interner<u8>,
    /// With symmetries: each node's own position, and what takes that to its key.
    originals: Vec<(Box<[u8]>, Symmetry)>,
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
            reserved,
            keys: Interner::default(),
            originals: Vec::new(),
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
        let Some(at) = self.keys.find(&bytes) else {
            return Ok(Lookup::Missing(Key { bytes, symmetry }));
        };
        let own = self.originals.get(at).map(|(_, own)| own);
        let node = NodeId::new(self.reserved + at);
        Ok(Lookup::Found(node, between(own, symmetry.as_ref())))
    }

    /// Adds the next node, and returns the memory that this takes.
    pub(super) fn insert(&mut self, key: Key, position: &Position) -> usize {
        let (_, is_new) = self.keys.intern(&key.bytes);
        debug_assert!(is_new);
        let mut taken = ENTRY_BYTES + key.bytes.len();
        if let Some(symmetry) = key.symmetry {
            let mut own = Vec::with_capacity(key.bytes.len());
            encode(position, &mut own);
            taken += ORIGINAL_BYTES + own.len() + size_of_val(symmetry.images());
            self.originals.push((own.into(), symmetry));
        }
        taken
    }

    pub(super) fn position(&self, node: NodeId) -> Position {
        let at = node.index() - self.reserved;
        match self.originals.get(at) {
            Some((own, _)) => decode(own),
            None => decode(&self.keys[at][1..]),
        }
    }
}
