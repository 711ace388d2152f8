//! The names of a P/T net's nodes, which are distinct, and may be made only when first asked for.

use std::fmt;
use std::sync::{Arc, LazyLock};

use ahash::RandomState;
use hashbrown::HashTable;

use crate::flat::Strings;
use crate::id::{PlaceId, TransitionId};

type Recipe = Box<dyn FnOnce() -> NameTable + Send + std::panic::UnwindSafe>;

/// A [`NameTable`] that is made on first use, and shared between clones.
#[derive(Clone)]
pub(crate) struct Names(Arc<LazyLock<NameTable, Recipe>>);

impl Names {
    pub(crate) fn new(
        recipe: impl FnOnce() -> NameTable + Send + std::panic::UnwindSafe + 'static,
    ) -> Self {
        Self(Arc::new(LazyLock::new(Box::new(recipe))))
    }

    /// The names `n0`, `n1` and so on, for a net that nobody is meant to read.
    pub(crate) fn numbered(place_count: usize, transition_count: usize) -> Self {
        Self::new(move || {
            let mut table = NameTable::new(place_count, transition_count);
            (0..place_count + transition_count)
                .for_each(|node| _ = table.try_push(&format!("n{node}")));
            table
        })
    }

    pub(crate) fn table(&self) -> &NameTable {
        &self.0
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.table().names == other.table().names
    }
}

impl Eq for Names {}

impl fmt::Debug for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = &self.table().names;
        f.debug_list()
            .entries((0..names.len()).map(|node| &names[node]))
            .finish()
    }
}

/// Distinct names with an index. For nodes, those of the places come first.
pub(crate) struct NameTable {
    place_count: usize,
    names: Strings,
    index: HashTable<usize>,
    hasher: RandomState,
}

impl NameTable {
    pub(crate) fn new(place_count: usize, transition_count: usize) -> Self {
        Self {
            place_count,
            names: Strings::default(),
            index: HashTable::with_capacity(place_count + transition_count),
            hasher: RandomState::with_seeds(1, 2, 3, 4),
        }
    }

    /// Names the next node, unless the name is taken.
    pub(crate) fn try_push(&mut self, name: &str) -> bool {
        let free = self.find(name).is_none();
        if free {
            let Self {
                names,
                index,
                hasher,
                ..
            } = self;
            index.insert_unique(hasher.hash_one(name), names.len(), |&node| {
                hasher.hash_one(&names[node])
            });
            names.push(name);
        }
        free
    }

    pub(super) fn name(&self, node: usize) -> &str {
        &self.names[node]
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.index
            .find(self.hasher.hash_one(name), |&node| {
                &self.names[node] == name
            })
            .copied()
    }

    pub(super) fn place(&self, place: PlaceId) -> &str {
        &self.names[place.index()]
    }

    pub(crate) fn transition(&self, transition: TransitionId) -> &str {
        &self.names[self.place_count + transition.index()]
    }

    pub(super) fn find_place(&self, name: &str) -> Option<PlaceId> {
        self.find(name)
            .filter(|&node| node < self.place_count)
            .map(PlaceId::new)
    }

    pub(super) fn find_transition(&self, name: &str) -> Option<TransitionId> {
        self.find(name)?
            .checked_sub(self.place_count)
            .map(TransitionId::new)
    }
}
