//! Finds ids that count from colour 0, but were meant to count from the start of a later class.
//!
//! One value cannot tell, since the id 1 may well mean colour 1. The values that a model reaches by
//! its steps alone can: such ids stay below the size of their class, whose colours go unused.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::hash::Hash;

use crate::adapter::Adapter;
use crate::value::IdUse;
use crate::{ClassId, Colour, Description, Signature};

/// Which colours a model's values hold, and in which fields.
pub(super) struct Census<'a> {
    signature: &'a Signature,
    uses: Vec<IdUse>,
    /// For each class, whether a value holds one of its colours.
    is_used: Vec<bool>,
    is_complete: bool,
}

impl<'a> Census<'a> {
    /// Goes through the first `max_values` that the steps lead to. With one class there is no need.
    pub(super) fn take<T: Clone + Eq + Hash, A: Adapter<T>, I: Iterator<Item = T>>(
        signature: &'a Signature,
        values: &[T],
        successors: impl Fn(&T) -> I,
        max_values: usize,
    ) -> Self {
        let max_values = if signature.class_count() > 1 {
            max_values
        } else {
            0
        };
        let mut description = Description::noting_ids(signature);
        let mut is_used = vec![false; signature.class_count()];
        let mut pending = VecDeque::from(values.to_vec());
        let mut seen = HashSet::new();
        while seen.len() < max_values
            && let Some(value) = pending.pop_front()
        {
            if seen.contains(&value) {
                continue;
            }
            let (state, _) = description.of(|description| A::describe(&value, description));
            let is_colour = |vertex: &&Colour| vertex.index() < signature.colour_count();
            for &colour in state.colours.iter().filter(is_colour) {
                is_used[signature.class_of(colour).index()] = true;
            }
            pending.extend(successors(&value));
            seen.insert(value);
        }
        Self {
            signature,
            uses: description.into_id_uses(),
            is_used,
            is_complete: pending.iter().all(|value| seen.contains(value)),
        }
    }

    /// A class that no value uses although some ids would fit in it, if ids of several types share
    /// the first class. That is the mistake even where it breaks no law, as with equal sizes.
    pub(super) fn unused_class(&self) -> Option<ClassId> {
        let ids = || self.uses.iter().filter(|own| own.id_type.is_some());
        let in_first = || ids().filter(|own| self.fits(own, ClassId::new(0)));
        let at_run_time = BTreeSet::from_iter(in_first().map(|own| own.id_type));
        let fields = in_first().filter_map(|own| own.field);
        let as_written = BTreeSet::from_iter(fields.flat_map(|field| field.id_types));
        let is_shared = at_run_time.len() > 1 || as_written.len() > 1;
        self.later_classes().find(|&class| {
            self.is_complete
                && is_shared
                && !self.is_used[class.index()]
                && ids().any(|own| self.fits(own, class))
        })
    }

    /// The fields whose ids look like positions in a later class, each with that class.
    pub(super) fn suspects(&self) -> Vec<(String, ClassId)> {
        let mut suspects = Vec::new();
        for own in &self.uses {
            let size = |class| self.signature.class_size(class);
            let is_unused = |class: ClassId| !self.is_used[class.index()];
            let fills = |class| self.fits(own, class) && own.colours.len() == size(class);
            let differs = |class| size(class) != size(ClassId::new(0));
            let filled = |&class: &_| fills(class) && (is_unused(class) || differs(class));
            let begun =
                |&class: &_| own.id_type.is_some() && self.fits(own, class) && is_unused(class);
            let meant = self.later_classes().find(filled);
            let meant = meant.or_else(|| self.later_classes().find(begun));
            let suspect = meant.map(|class| (own.name().to_owned(), class));
            suspects.extend(suspect.filter(|suspect| !suspects.contains(suspect)));
        }
        suspects
    }

    fn later_classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        self.signature.classes().skip(1)
    }

    /// Whether all these ids are positions in the class.
    fn fits(&self, own: &IdUse, class: ClassId) -> bool {
        let size = self.signature.class_size(class);
        own.colours.last().is_some_and(|last| last.index() < size)
    }
}
