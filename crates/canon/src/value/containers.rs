//! How symmetries act on containers: on the items.
//!
//! A container of adapters adapts the container of their types. A container of [`Symmetric`] items
//! is the case in which each adapter is [`AsItself`].

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use super::adapter::{Adapter, AsItself, AsMap, AsSet};
use super::{Bag, ColourArray, Description, Symmetric};
use crate::Symmetry;

/// Implements `Symmetric`, or `Adapter`, by calling an adapter.
macro_rules! delegate {
    ($(#[$doc:meta])* [$($generics:tt)*] Symmetric for $type:ty => $adapter:ty) => {
        $(#[$doc])*
        impl<$($generics)*> Symmetric for $type {
            #[inline]
            fn describe(&self, description: &mut Description) {
                <$adapter>::describe(self, description);
            }

            #[inline]
            fn permuted(&self, symmetry: &Symmetry) -> Self {
                <$adapter>::permuted(self, symmetry)
            }
        }
    };
    ([$($generics:tt)*] Adapter<$type:ty> for $own:ty => $adapter:ty) => {
        impl<$($generics)*> Adapter<$type> for $own {
            #[inline]
            fn describe(value: &$type, description: &mut Description) {
                <$adapter>::describe(value, description);
            }

            #[inline]
            fn permuted(value: &$type, symmetry: &Symmetry) -> $type {
                <$adapter>::permuted(value, symmetry)
            }
        }
    };
}

macro_rules! tuples {
    ($(($($part:ident $adapter:ident $index:tt),+))+) => {$(
        impl<$($part, $adapter: Adapter<$part>),+> Adapter<($($part,)+)> for ($($adapter,)+) {
            #[inline]
            fn describe(tuple: &($($part,)+), description: &mut Description) {
                $($adapter::describe(&tuple.$index, description);)+
            }

            #[inline]
            fn permuted(tuple: &($($part,)+), symmetry: &Symmetry) -> ($($part,)+) {
                ($($adapter::permuted(&tuple.$index, symmetry),)+)
            }
        }

        delegate!([$($part: Symmetric),+] Symmetric for ($($part,)+) => ($(tuples!(@itself $part),)+));
    )+};
    (@itself $part:ident) => { AsItself };
}

tuples! {
    (T A 0)
    (T A 0, U B 1)
    (T A 0, U B 1, V C 2)
    (T A 0, U B 1, V C 2, W D 3)
    (T A 0, U B 1, V C 2, W D 3, X E 4)
    (T A 0, U B 1, V C 2, W D 3, X E 4, Y F 5)
}

macro_rules! pointers {
    ($($pointer:ident),+) => {$(
        impl<T, A: Adapter<T>> Adapter<$pointer<T>> for $pointer<A> {
            #[inline]
            fn describe(pointer: &$pointer<T>, description: &mut Description) {
                A::describe(pointer, description);
            }

            #[inline]
            fn permuted(pointer: &$pointer<T>, symmetry: &Symmetry) -> $pointer<T> {
                $pointer::new(A::permuted(pointer, symmetry))
            }
        }

        delegate!([T: Symmetric] Symmetric for $pointer<T> => $pointer<AsItself>);
    )+};
}

pointers!(Box, Rc, Arc);

impl<'a, T: Clone, A: Adapter<T> + Clone> Adapter<Cow<'a, T>> for Cow<'_, A> {
    #[inline]
    fn describe(value: &Cow<'a, T>, description: &mut Description) {
        A::describe(value, description);
    }

    #[inline]
    fn permuted(value: &Cow<'a, T>, symmetry: &Symmetry) -> Cow<'a, T> {
        Cow::Owned(A::permuted(value, symmetry))
    }
}

delegate!([T: Symmetric + Clone] Symmetric for Cow<'_, T> => Cow<'_, AsItself>);

/// Each sequence is given with the adapter of its items `A`, and then with `AsItself`.
macro_rules! sequences {
    ($($sequence:ty => $adapter:ty, $own:ty;)+) => {$(
        impl<T, A: Adapter<T>> Adapter<$sequence> for $adapter {
            #[inline]
            fn describe(items: &$sequence, description: &mut Description) {
                description.data(items.len() as u64);
                items.iter().for_each(|item| A::describe(item, description));
            }

            #[inline]
            fn permuted(items: &$sequence, symmetry: &Symmetry) -> $sequence {
                items.iter().map(|item| A::permuted(item, symmetry)).collect()
            }
        }

        delegate! {
            /// A sequence: its positions are data. For one indexed by colours, see [`ColourArray`].
            [T: Symmetric] Symmetric for $sequence => $own
        }
    )+};
}

sequences! {
    Vec<T> => Vec<A>, Vec<AsItself>;
    VecDeque<T> => VecDeque<A>, VecDeque<AsItself>;
    Box<[T]> => Box<[A]>, Box<[AsItself]>;
    Rc<[T]> => Rc<[A]>, Rc<[AsItself]>;
    Arc<[T]> => Arc<[A]>, Arc<[AsItself]>;
}

impl<'a, T: Clone, A: Adapter<T> + Clone> Adapter<Cow<'a, [T]>> for Cow<'_, [A]> {
    #[inline]
    fn describe(items: &Cow<'a, [T]>, description: &mut Description) {
        description.data(items.len() as u64);
        items.iter().for_each(|item| A::describe(item, description));
    }

    #[inline]
    fn permuted(items: &Cow<'a, [T]>, symmetry: &Symmetry) -> Cow<'a, [T]> {
        items
            .iter()
            .map(|item| A::permuted(item, symmetry))
            .collect()
    }
}

delegate!([T: Symmetric + Clone] Symmetric for Cow<'_, [T]> => Cow<'_, [AsItself]>);

impl<T, A: Adapter<T>, const N: usize> Adapter<[T; N]> for [A; N] {
    #[inline]
    fn describe(items: &[T; N], description: &mut Description) {
        items.iter().for_each(|item| A::describe(item, description));
    }

    #[inline]
    fn permuted(items: &[T; N], symmetry: &Symmetry) -> [T; N] {
        items.each_ref().map(|item| A::permuted(item, symmetry))
    }
}

impl<T, A: Adapter<T>> Adapter<Option<T>> for Option<A> {
    #[inline]
    fn describe(option: &Option<T>, description: &mut Description) {
        description.data(option.is_some().into());
        if let Some(item) = option {
            A::describe(item, description);
        }
    }

    #[inline]
    fn permuted(option: &Option<T>, symmetry: &Symmetry) -> Option<T> {
        option.as_ref().map(|item| A::permuted(item, symmetry))
    }
}

impl<T, E, A: Adapter<T>, B: Adapter<E>> Adapter<Result<T, E>> for Result<A, B> {
    #[inline]
    fn describe(result: &Result<T, E>, description: &mut Description) {
        description.data(result.is_ok().into());
        match result {
            Ok(value) => A::describe(value, description),
            Err(error) => B::describe(error, description),
        }
    }

    #[inline]
    fn permuted(result: &Result<T, E>, symmetry: &Symmetry) -> Result<T, E> {
        match result {
            Ok(value) => Ok(A::permuted(value, symmetry)),
            Err(error) => Err(B::permuted(error, symmetry)),
        }
    }
}

impl<T, A: Adapter<T>> Adapter<ColourArray<T>> for ColourArray<A> {
    #[inline]
    fn describe(array: &ColourArray<T>, description: &mut Description) {
        description.array(array.first, &array.values, A::describe);
    }

    #[inline]
    fn permuted(array: &ColourArray<T>, symmetry: &Symmetry) -> ColourArray<T> {
        let ColourArray { first, ref values } = *array;
        let image = |&source: &u32| A::permuted(&values[source as usize], symmetry);
        let values = symmetry.with_sources(first, values.len(), |sources| {
            sources.iter().map(image).collect()
        });
        ColourArray { first, values }
    }
}

impl<T: Ord, A: Adapter<T>> Adapter<Bag<T>> for Bag<A> {
    #[inline]
    fn describe(bag: &Bag<T>, description: &mut Description) {
        description.entries_with(
            bag.items().chunk_by(T::eq),
            |copies, description| A::describe(&copies[0], description),
            |copies, description| description.data(copies.len() as u64),
        );
    }

    #[inline]
    fn permuted(bag: &Bag<T>, symmetry: &Symmetry) -> Bag<T> {
        bag.iter().map(|item| A::permuted(item, symmetry)).collect()
    }
}

delegate!([T: Symmetric, const N: usize] Symmetric for [T; N] => [AsItself; N]);
delegate!([T: Symmetric] Symmetric for Option<T> => Option<AsItself>);
delegate!([T: Symmetric, E: Symmetric] Symmetric for Result<T, E> => Result<AsItself, AsItself>);
delegate!([T: Symmetric] Symmetric for ColourArray<T> => ColourArray<AsItself>);
delegate!([T: Symmetric + Ord] Symmetric for Bag<T> => Bag<AsItself>);

delegate!([K: Symmetric + Ord] Symmetric for BTreeSet<K> => AsSet);
delegate!([K: Symmetric + Ord, V: Symmetric] Symmetric for BTreeMap<K, V> => AsMap);
delegate!([K: Symmetric + Eq + Hash, S: BuildHasher + Default] Symmetric for HashSet<K, S> => AsSet);
delegate! {
    [K: Symmetric + Eq + Hash, V: Symmetric, S: BuildHasher + Default]
    Symmetric for HashMap<K, V, S> => AsMap
}

delegate!([K: Ord, A: Adapter<K>] Adapter<BTreeSet<K>> for BTreeSet<A> => AsSet<A>);
delegate! {
    [K: Ord, V, A: Adapter<K>, B: Adapter<V>]
    Adapter<BTreeMap<K, V>> for BTreeMap<A, B> => AsMap<A, B>
}
delegate! {
    [K: Eq + Hash, S: BuildHasher + Default, A: Adapter<K>, Unused]
    Adapter<HashSet<K, S>> for HashSet<A, Unused> => AsSet<A>
}
delegate! {
    [K: Eq + Hash, V, S: BuildHasher + Default, A: Adapter<K>, B: Adapter<V>, Unused]
    Adapter<HashMap<K, V, S>> for HashMap<A, B, Unused> => AsMap<A, B>
}
