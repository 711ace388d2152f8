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

use std::any::type_name;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::{Description, Symmetric};
use crate::{Colour, Symmetry};

/// Says how symmetries act on the values of `T`. The laws are those of [`Symmetric`].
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
#[derive(Debug)]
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

/// Takes an id that converts to and from `usize` for the [`Colour`] with that index.
///
/// # Panics
///
/// If an id is no index of a colour, or the index of its image is no id.
#[derive(Debug)]
pub enum AsColour {}

impl AsColour {
    #[inline]
    fn colour<T: Clone + TryInto<usize>>(id: &T) -> Colour {
        match id.clone().try_into() {
            Ok(index) => Colour::new(index),
            Err(_) => panic!("an id of type {} is no index", type_name::<T>()),
        }
    }
}

impl<T: Clone + TryInto<usize> + TryFrom<usize>> Adapter<T> for AsColour {
    #[inline]
    fn describe(id: &T, description: &mut Description) {
        description.colour(Self::colour(id));
    }

    #[inline]
    fn permuted(id: &T, symmetry: &Symmetry) -> T {
        let image = symmetry.apply(Self::colour(id)).index();
        T::try_from(image)
            .unwrap_or_else(|_| panic!("colour {image} is no id of type {}", type_name::<T>()))
    }
}

/// Takes a value for data that no symmetry touches.
///
/// It is described by all that its [`Hash`] writes, not by a hash of that. Unequal values must thus
/// write different things, as they do if `Hash` is derived. Otherwise an orbit may have several
/// representatives, which a [`SymmetryCheck`](crate::SymmetryCheck) notices. The standard library
/// writes a slice of integers as it lies in memory, so with one of those the choice of
/// representative depends on the machine's byte order and word size.
#[derive(Debug)]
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

/// Takes a `Vec` or an array to be indexed by the colours of the first class, as a
/// [`ColourArray`](crate::ColourArray) is. `A` adapts its items.
///
/// # Panics
///
/// If its length is not the size of that class.
#[derive(Debug)]
pub struct AsArray<A = AsItself>(PhantomData<A>);

impl<T, A: Adapter<T>> Adapter<Vec<T>> for AsArray<A> {
    #[inline]
    fn describe(items: &Vec<T>, description: &mut Description) {
        description.array(Colour(0), items, A::describe);
    }

    #[inline]
    fn permuted(items: &Vec<T>, symmetry: &Symmetry) -> Vec<T> {
        symmetry.with_sources(Colour(0), items.len(), |sources| {
            let image = |&source: &u32| A::permuted(&items[source as usize], symmetry);
            sources.iter().map(image).collect()
        })
    }
}

impl<T, A: Adapter<T>, const N: usize> Adapter<[T; N]> for AsArray<A> {
    #[inline]
    fn describe(items: &[T; N], description: &mut Description) {
        description.array(Colour(0), items, A::describe);
    }

    #[inline]
    fn permuted(items: &[T; N], symmetry: &Symmetry) -> [T; N] {
        symmetry.with_sources(Colour(0), N, |sources| {
            std::array::from_fn(|index| A::permuted(&items[sources[index] as usize], symmetry))
        })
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
