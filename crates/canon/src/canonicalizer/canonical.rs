//! The answer for a bag of facts.

use super::Canonicalizer;
use crate::{Colour, Count, State, Symmetry};

/// What a [`Canonicalizer`] found out about a state. Counts and generators are worked out only
/// when they are asked for, and a form only if it or the one before it is.
#[derive(Clone, Copy, Debug)]
pub struct Canonical<'a> {
    canonicalizer: &'a Canonicalizer,
    state: &'a State,
}

impl<'a> Canonical<'a> {
    #[inline]
    pub(super) fn new(canonicalizer: &'a Canonicalizer, state: &'a State) -> Self {
        Self {
            canonicalizer,
            state,
        }
    }

    /// A symmetry that takes the given state to the canonical one.
    #[inline]
    pub fn symmetry(&self) -> &'a Symmetry {
        self.canonicalizer.labeller.symmetry()
    }

    /// The canonical state, with its facts sorted.
    pub fn to_state(&self) -> State {
        self.state
            .permuted(self.symmetry())
            .sorted_facts()
            .into_iter()
            .collect()
    }

    /// The canonical state as bytes. Two states have the same form exactly when they are symmetric.
    ///
    /// A form is the same on every machine. Which state of an orbit is canonical may change with a
    /// release that is not compatible by its version number.
    #[inline]
    pub fn form(&self) -> &'a [u8] {
        self.canonicalizer
            .forms
            .of_state(self.state, self.symmetry())
    }

    /// How many states are symmetric to the given one, itself included.
    pub fn orbit_size(&self) -> Count {
        self.canonicalizer.orbit_size()
    }

    /// How many symmetries leave the given state as it is.
    pub fn stabiliser_size(&self) -> Count {
        self.canonicalizer.labeller.automorphisms().count()
    }

    /// Symmetries that generate the stabiliser of the *given* state. None is the identity.
    ///
    /// For those of the canonical state, take `s.inverse().then(&generator).then(s)`, where `s` is
    /// the [`symmetry`](Self::symmetry).
    pub fn stabiliser_generators(&self) -> impl Iterator<Item = Symmetry> + use<'a> {
        self.canonicalizer.generators()
    }

    /// For each colour, the least one that the stabiliser of the given state can take it to.
    pub fn colour_orbits(&self) -> Vec<Colour> {
        self.canonicalizer.colour_orbits()
    }
}
