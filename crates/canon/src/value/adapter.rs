//! Letting symmetries act on types that are not [`Symmetric`], such as those of other crates.
//!
//! An adapter is a type that is never built, and only says how to treat another. Adapters nest as
//! the types do: `Option<AsColour>` adapts an `Option<Id>`, and `Vec<(AsColour, AsItself)>` a
//! `Vec<(Id, u32)>`. Name one in `#[symmetric(via = ...)]`, or in
//! [`Canonicalizer::representative_via`](crate::Canonicalizer::representative_via).
//!
//! ```
//! use petrisynth_canon::adapter::{AsArray, AsColour};
//! use petrisynth_canon::{Canonicalizer, ColourClass, Signature};
//!
//! // For each process, the one that it waits for.
//! type WaitsFor = AsArray<Option<AsColour>>;
//! let (one, other) = (vec![Some(2u8), None, None], vec![None, Some(0u8), None]);
//!
//! let mut canonicalizer = Canonicalizer::new(&Signature::new([ColourClass::unordered(3)])?);
//! let canonical = canonicalizer.representative_via::<WaitsFor, _>(&one).to_value();
//! assert_eq!(canonicalizer.representative_via::<WaitsFor, _>(&other).to_value(), canonical);
//! # Ok::<(), petrisynth_canon::SignatureError>(())
//! ```

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

#[doc(hidden)]
pub use super::field::Field;
#[doc(hidden)]
pub use super::ids::InClass;
pub use super::ids::{AsArray, AsArrayOf, AsColour, AsColourOf};
use super::{Description, Symmetric};
use crate::Symmetry;

/// Says how symmetries act on the values of `T`. The laws are those of [`Symmetric`].
///
/// Both methods can learn where the classes lie, from [`Description::signature`] and
/// [`Symmetry::signature`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no adapter for `{T}`",
    note = "name one with `#[symmetric(via = Adapter)]`, such as `AsSet<AsColour>` for a foreign set of ids"
)]
pub trait Adapter<T> {
    /// As [`Symmetric::describe`].
    fn describe(value: &T, description: &mut Description);

    /// As [`Symmetric::permuted`].
    #[must_use]
    fn permuted(value: &T, symmetry: &Symmetry) -> T;
}

/// Leaves a [`Symmetric`] type to its own implementation.
#[derive(Clone, Debug)]
pub enum AsItself {}

impl<T: Symmetric> Adapter<T> for AsItself {
    #[inline]
    fn describe(value: &T, description: &mut Description) {
        value.describe(description);
    }

    #[inline]
    fn permuted(value: &T, symmetry: &Symmetry) -> T {
        value.permuted(symmetry)
    }
}

/// Takes a value for data that no symmetry touches.
///
/// It is described by all that its [`Hash`] writes, not by a hash of that. Unequal values must thus
/// write different things, as they do if `Hash` is derived. Otherwise an orbit may have several
/// representatives, which a [`SymmetryCheck`](crate::SymmetryCheck) notices. The standard library
/// writes a slice of integers as it lies in memory, so with one of those the choice of
/// representative depends on the machine's byte order and word size.
#[derive(Clone, Debug)]
pub enum AsPlain {}

impl<T: Clone + Hash> Adapter<T> for AsPlain {
    #[inline]
    fn describe(value: &T, description: &mut Description) {
        value.hash(&mut Transcript(description));
    }

    #[inline]
    fn permuted(value: &T, _: &Symmetry) -> T {
        value.clone()
    }
}

/// A hasher that describes what it is given.
struct Transcript<'a>(&'a mut Description);

/// Integers are described by value, which is the same on every machine.
macro_rules! write_integers {
    ($($method:ident: $type:ty),+) => {$(
        #[inline]
        fn $method(&mut self, integer: $type) {
            self.0.data(integer as u64);
        }
    )+};
}

impl Hasher for Transcript<'_> {
    // The other signed integers come here as unsigned ones.
    write_integers! {
        write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64,
        write_usize: usize, write_isize: isize
    }

    fn write_u128(&mut self, integer: u128) {
        self.write_u64(integer as u64);
        self.write_u64((integer >> 64) as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        self.write_usize(bytes.len());
        bytes.iter().for_each(|&byte| self.write_u8(byte));
    }

    fn finish(&self) -> u64 {
        0
    }
}

/// Adapts any set, by iterating over it and collecting it again. `A` adapts its items.
///
/// The set's equality must not depend on the order in which it was collected.
#[derive(Debug)]
pub struct AsSet<A = AsItself>(PhantomData<A>);

impl<S, T, A: Adapter<T>> Adapter<S> for AsSet<A>
where
    S: FromIterator<T>,
    for<'a> &'a S: IntoIterator<Item = &'a T>,
{
    #[inline]
    fn describe(set: &S, description: &mut Description) {
        description.entries_with(
            set,
            |item, description| A::describe(item, description),
            |_, _| {},
        );
    }

    #[inline]
    fn permuted(set: &S, symmetry: &Symmetry) -> S {
        let image = |item| A::permuted(item, symmetry);
        set.into_iter().map(image).collect()
    }
}

/// Adapts any map, as [`AsSet`] does a set. `A` adapts its keys and `B` its values.
#[derive(Debug)]
pub struct AsMap<A = AsItself, B = AsItself>(PhantomData<(A, B)>);

impl<M, K, V, A: Adapter<K>, B: Adapter<V>> Adapter<M> for AsMap<A, B>
where
    M: FromIterator<(K, V)>,
    for<'a> &'a M: IntoIterator<Item = (&'a K, &'a V)>,
{
    #[inline]
    fn describe(map: &M, description: &mut Description) {
        description.entries_with(
            map,
            |(key, _), description| A::describe(key, description),
            |(_, value), description| B::describe(value, description),
        );
    }

    #[inline]
    fn permuted(map: &M, symmetry: &Symmetry) -> M {
        let image = |(key, value)| (A::permuted(key, symmetry), B::permuted(value, symmetry));
        map.into_iter().map(image).collect()
    }
}
