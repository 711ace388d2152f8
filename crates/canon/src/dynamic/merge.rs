//! Contexts, merging and minimal representations.
//!
//! If two subclasses have one context, any single occurrence of either can be replaced by the other
//! without changing how often the fact is there. So the facts that hold only the first say
//! everything, and merging keeps just those.

use super::{DynamicError, DynamicRepresentation};
use crate::DynamicSubclassId;
use crate::colour::look_up;

/// One occurrence of a dynamic subclass: a fact with a hole where the subclass stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContextEntry<'a> {
    tag: u64,
    before: &'a [DynamicSubclassId],
    after: &'a [DynamicSubclassId],
}

impl<'a> ContextEntry<'a> {
    /// The tag of the fact.
    pub fn tag(&self) -> u64 {
        self.tag
    }

    /// The tuple up to the hole.
    pub fn before(&self) -> &'a [DynamicSubclassId] {
        self.before
    }

    /// The tuple after the hole.
    pub fn after(&self) -> &'a [DynamicSubclassId] {
        self.after
    }
}

impl DynamicRepresentation {
    /// The context of a subclass: one entry for each of its occurrences, sorted.
    ///
    /// # Panics
    ///
    /// If there is no such subclass.
    pub fn context(&self, subclass: DynamicSubclassId) -> Vec<ContextEntry<'_>> {
        look_up(&self.contexts(), subclass.index(), "dynamic subclass").clone()
    }

    /// Merges two subclasses into one, which takes the place of the earlier.
    ///
    /// # Errors
    ///
    /// Unless they are both there, are different, have one static subclass and one context, and in
    /// a ring are neighbours. Colours with the facts `(c, c)` and `(d, d)`, say, can be swapped but
    /// not merged: the merged fact would stand for `(c, d)` too.
    pub fn merge(&self, a: DynamicSubclassId, b: DynamicSubclassId) -> Result<Self, DynamicError> {
        let (first, second) = (self.checked(a)?, self.checked(b)?);
        let is_apart =
            self.signature.is_cyclic(first.class) && self.next_arc(a) != b && self.next_arc(b) != a;
        if a == b || first.home() != second.home() || is_apart || self.context(a) != self.context(b)
        {
            return Err(DynamicError::NotMergeable(a, b));
        }
        let mut leaders: Vec<_> = (0..self.subclasses.len()).collect();
        leaders[a.max(b).index()] = a.min(b).index();
        Ok(self.merged(&leaders))
    }

    /// The representation in which all subclasses that can be merged are.
    #[must_use]
    pub fn minimal(&self) -> Self {
        self.merged(&self.leaders())
    }

    /// Whether no two subclasses can be merged.
    pub fn is_minimal(&self) -> bool {
        self.leaders().into_iter().eq(0..self.subclasses.len())
    }

    fn contexts(&self) -> Vec<Vec<ContextEntry<'_>>> {
        let mut contexts = vec![Vec::new(); self.subclasses.len()];
        for (tag, tuple) in self.facts() {
            for (hole, id) in tuple.iter().enumerate() {
                let (before, after) = (&tuple[..hole], &tuple[hole + 1..]);
                contexts[id.index()].push(ContextEntry { tag, before, after });
            }
        }
        contexts
            .iter_mut()
            .for_each(|context| context.sort_unstable());
        contexts
    }

    /// For each subclass, the first that it can be merged with, directly or along a ring.
    fn leaders(&self) -> Vec<usize> {
        let contexts = self.contexts();
        let kind = |index: usize| (self.subclasses[index].static_subclass, &contexts[index]);
        let mut leaders = vec![0; self.subclasses.len()];
        for class in self.signature.classes() {
            let mut indices: Vec<_> = self.range_of(class).collect();
            if !self.signature.is_cyclic(class) {
                indices.sort_by_key(|&index| kind(index));
            }
            for run in indices.chunk_by(|&a, &b| kind(a) == kind(b)) {
                // The last run of a ring may go on into its first.
                let wraps = run.last() == indices.last() && kind(run[0]) == kind(indices[0]);
                for &index in run {
                    leaders[index] = if wraps { indices[0] } else { run[0] };
                }
            }
        }
        leaders
    }

    /// Merges each subclass into its leader, which is itself or an earlier leader.
    fn merged(&self, leaders: &[usize]) -> Self {
        let (mut subclasses, mut ids) = (Vec::new(), Vec::new());
        for (index, (&subclass, &leader)) in self.subclasses.iter().zip(leaders).enumerate() {
            if leader == index {
                ids.push(Some(DynamicSubclassId::new(subclasses.len())));
                subclasses.push(subclass);
            } else {
                let leader = ids[leader].expect("a leader leads itself");
                subclasses[leader.index()].cardinality += subclass.cardinality;
                ids.push(None);
            }
        }
        let facts = self.facts().filter_map(|(tag, tuple)| {
            Some((
                tag,
                tuple
                    .iter()
                    .map(|id| ids[id.index()])
                    .collect::<Option<_>>()?,
            ))
        });
        Self::assemble(&self.signature, subclasses, facts.collect())
    }
}
