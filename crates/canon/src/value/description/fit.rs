//! What does not fit the signature, and in which field it is.

use std::fmt;
use std::ops::Range;

use super::Description;
use crate::value::field::{Field, IdUse, Place};
use crate::{Colour, Signature};

/// What becomes of a colour that the signature does not have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Constants {
    Allowed,
    Refused,
}

impl Description {
    /// Describes a field of a derived type, which messages can then name.
    #[doc(hidden)]
    #[inline(always)]
    pub fn within(&mut self, field: &'static Field, describe: impl FnOnce(&mut Self)) {
        let outer = self.field.replace(field);
        describe(self);
        self.field = outer;
    }

    pub(in crate::value) fn place(&self) -> Place {
        Place(self.field)
    }

    #[inline(always)]
    pub(in crate::value) fn doubts_ids(&self) -> bool {
        self.doubts_ids
    }

    /// Notes ids of the type with this name, or else indices, that count from colour 0.
    #[inline]
    pub(in crate::value) fn note_ids(&mut self, id_type: Option<&'static str>, ids: Range<usize>) {
        if let Some(uses) = &mut self.id_uses {
            IdUse::note(uses, self.field, id_type, ids);
        }
    }

    /// A description that notes the ids and indices that count from colour 0.
    pub(crate) fn noting_ids(signature: &Signature) -> Self {
        Self {
            id_uses: Some(Vec::new()),
            ..Self::new(signature, Constants::Refused)
        }
    }

    pub(crate) fn into_id_uses(self) -> Vec<IdUse> {
        self.id_uses.unwrap_or_default()
    }

    /// Panics if constants, such as this one, are refused.
    pub(crate) fn admit(&self, constant: Colour, place: impl fmt::Display) {
        assert!(
            self.constants == Constants::Allowed,
            "colour {} does not fit the signature, which has {} colours{place}",
            constant.0,
            self.colour_count
        );
    }

    #[cold]
    pub(super) fn misfit(&self, first: Colour, length: usize) -> ! {
        let class = self.signature.class_range(first);
        panic!(
            "an array of {length} values from colour {} on does not fit the signature, \
             whose class {} has {} colours from colour {} on{}",
            first.0,
            self.signature.class_of(first).index(),
            class.len(),
            class.start,
            self.place(),
        )
    }
}
