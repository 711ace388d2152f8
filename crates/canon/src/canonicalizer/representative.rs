//! The answer for a value of the user's own type.

use std::marker::PhantomData;

use super::Canonicalizer;
use crate::adapter::{Adapter, AsItself};
use crate::{Colour, Count, Symmetry};

/// What a [`Canonicalizer`] found out about a [`Symmetric`](crate::Symmetric) value. Values, forms,
/// counts and generators are worked out only when they are asked for.
#[derive(Debug)]
pub struct Representative<'a, T, A = AsItself> {
    canonicalizer: &'a Canonicalizer,
    value: &'a T,
    adapter: PhantomData<fn() -> A>,
}

impl<'a, T, A: Adapter<T>> Representative<'a, T, A> {
    pub(super) fn new(canonicalizer: &'a Canonicalizer, value: &'a T) -> Self {
        Self {
            canonicalizer,
            value,
            adapter: PhantomData,
        }
    }

    /// The canonical value. It is the same on every machine.
    pub fn to_value(&self) -> T {
        A::permuted(self.value, self.symmetry())
    }

    /// A symmetry that takes the given value to the canonical one. Its inverse makes a step from
    /// the canonical value concrete again.
    pub fn symmetry(&self) -> &'a Symmetry {
        self.canonicalizer.labeller.symmetry()
    }

    /// The canonical value as bytes. Two values of one type have the same form exactly when they
    /// are symmetric, so it serves as a key for a type that is not `Hash` or `Ord`.
    ///
    /// A form is the same on every machine. Which value of an orbit is canonical may change with a
    /// release that is not compatible by its version number.
    pub fn form(&self) -> &'a [u8] {
        let Canonicalizer {
            forms, signature, ..
        } = self.canonicalizer;
        let describe = |description: &mut _| A::describe(self.value, description);
        forms.of_value(signature, describe, self.symmetry())
    }

    /// How many values are symmetric to the given one, itself included.
    pub fn orbit_size(&self) -> Count {
        self.canonicalizer.orbit_size()
    }

    /// How many symmetries leave the given value as it is.
    pub fn stabiliser_size(&self) -> Count {
        self.canonicalizer.labeller.automorphisms().count()
    }

    /// Symmetries that generate the stabiliser of the *given* value. None is the identity.
    pub fn stabiliser_generators(&self) -> impl Iterator<Item = Symmetry> + use<'a, T, A> {
        self.canonicalizer.generators()
    }

    /// For each colour, the least one that the stabiliser of the given value can take it to.
    ///
    /// Processes of one such orbit have symmetric steps, so a search for bad states need try the
    /// steps of only one.
    pub fn colour_orbits(&self) -> Vec<Colour> {
        self.canonicalizer.colour_orbits()
    }
}
