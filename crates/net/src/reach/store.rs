//! The set of encoded markings found so far, numbered in the order of finding.
//!
//! The index is split into shards that grow one by one, so that no growth stalls the search for
//! long. Entries keep their hashes, so growing never reads a marking.

use ahash::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::flat::Rows;
use crate::play::steps_to;

const SHARDS: usize = 64;

/// The number of an orbit.
pub(super) type Orbit = u32;

pub(super) fn hash(bytes: &[u8]) -> u64 {
    const HASHER: RandomState = RandomState::with_seeds(1, 2, 3, 4);
    HASHER.hash_one(bytes)
}

pub(super) struct Store {
    markings: Rows<u8>,
    /// The orbit from which each was first reached.
    parents: Vec<Orbit>,
    shards: Vec<HashTable<(Orbit, u32)>>,
}

impl Store {
    pub(super) fn new() -> Self {
        Self {
            markings: Rows::default(),
            parents: Vec::new(),
            shards: vec![HashTable::new(); SHARDS],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.parents.len()
    }

    /// The memory held. It counts the index at its mean size, so as not to depend on the hash.
    pub(super) fn bytes(&self) -> usize {
        const INDEX_BYTES: usize = 16;
        self.markings.bytes() + self.len() * (size_of::<Orbit>() + INDEX_BYTES)
    }

    pub(super) fn marking(&self, orbit: Orbit) -> &[u8] {
        &self.markings[orbit as usize]
    }

    /// The number of a marking with this [`hash`], which is added if it is new.
    #[inline]
    pub(super) fn insert(&mut self, marking: &[u8], hash: u64, parent: Orbit) -> Orbit {
        let (shard, short) = (hash as usize % SHARDS, (hash >> 32) as u32);
        let widen = |short: u32| u64::from(short).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let matches = |&(orbit, other): &(Orbit, u32)| {
            other == short && self.markings[orbit as usize] == *marking
        };
        match self.shards[shard].entry(widen(short), matches, |&(_, short)| widen(short)) {
            Entry::Occupied(entry) => entry.get().0,
            Entry::Vacant(entry) => {
                let orbit = self.parents.len() as Orbit;
                entry.insert((orbit, short));
                self.markings
                    .push_with(|bytes| bytes.extend_from_slice(marking));
                self.parents.push(parent);
                orbit
            }
        }
    }

    /// A shortest path from the initial orbit, which it leaves out, to this one.
    pub(super) fn path_to(&self, orbit: Orbit) -> Vec<Orbit> {
        steps_to(orbit, |at| {
            (at != 0).then(|| (self.parents[at as usize], at))
        })
    }

    pub(super) fn into_markings(self) -> Rows<u8> {
        self.markings
    }
}
