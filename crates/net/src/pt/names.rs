//! The names of a P/T net's nodes, which are distinct, and may be made only when first asked for.

use std::fmt;
use std::sync::{Arc, LazyLock};

use ahash::RandomState;
use hashbrown::HashTable;

use crate::flat::Strings;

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
    pub(crate) fn numbered(count: usize) -> Self {
        Self::new(move || {
            let mut table = NameTable::with_capacity(count);
            (0..count).for_each(|node| _ = table.try_push(&format!("n{node}")));
            table
        })
    }

    pub(crate) fn name(&self, index: usize) -> &str {
        &self.0.names[index]
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.0.find(name)
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.0.names == other.0.names
    }
}

impl Eq for Names {}

impl fmt::Debug for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = &self.0.names;
        f.debug_list()
            .entries((0..names.len()).map(|node| &names[node]))
            .finish()
    }
}

/// Distinct names with an index.
pub(crate) struct NameTable {
    names: Strings,
    index: HashTable<usize>,
    hasher: RandomState,
}

impl NameTable {
    pub(crate) fn with_capacity(count: usize) -> Self {
        Self {
            names: Strings::default(),
            index: HashTable::with_capacity(count),
            hasher: RandomState::with_seeds(1, 2, 3, 4),
        }
    }

    /// Names the next node, unless the name is taken.
    pub(crate) fn try_push(&mut self, name: &str) -> bool {
        let free = self.find(name).is_none();
        if free {
            let rehash = |&node: &usize| self.hasher.hash_one(&self.names[node]);
            (self.index).insert_unique(self.hasher.hash_one(name), self.names.len(), rehash);
            self.names.push(name);
        }
        free
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.index
            .find(self.hasher.hash_one(name), |&node| {
                &self.names[node] == name
            })
            .copied()
    }
}
