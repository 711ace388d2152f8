//! [`Symmetric`] for colours, plain data and the standard containers.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use super::{Description, Symmetric};
use crate::{Colour, Symmetry};

impl Symmetric for Colour {
    fn describe(&self, description: &mut Description) {
        description.colour(*self);
    }

    fn permuted(&self, symmetry: &Symmetry) -> Self {
        symmetry.apply(*self)
    }
}

/// Types without colours, each with the words that describe a value.
macro_rules! data {
    ($($type:ty),+ => |$value:ident| $words:expr) => {$(
        impl Symmetric for $type {
            fn describe(&self, description: &mut Description) {
                let $value = self;
                $words.into_iter().for_each(|word| description.data(word));
            }

            fn permuted(&self, _: &Symmetry) -> Self {
                Clone::clone(self)
            }
        }
    )+};
}

data!(bool, char, u8, u16, u32 => |value| [u64::from(*value)]);
data!(u64 => |value| [*value]);
data!(usize, i8, i16, i32, i64, isize => |value| [*value as u64]);
data!(u128, i128 => |value| [*value as u64, (*value >> 64) as u64]);
data!(String, &str => |text| [text.len() as u64].into_iter().chain(text.bytes().map(u64::from)));
data!(() => |_unit| [0; 0]);

macro_rules! tuples {
    ($(($($part:ident $index:tt),+))+) => {$(
        impl<$($part: Symmetric),+> Symmetric for ($($part,)+) {
            fn describe(&self, description: &mut Description) {
                $(self.$index.describe(description);)+
            }

            fn permuted(&self, symmetry: &Symmetry) -> Self {
                ($(self.$index.permuted(symmetry),)+)
            }
        }
    )+};
}

tuples! {
    (A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
}

macro_rules! pointers {
    ($($pointer:ident),+) => {$(
        impl<T: Symmetric> Symmetric for $pointer<T> {
            fn describe(&self, description: &mut Description) {
                T::describe(self, description);
            }

            fn permuted(&self, symmetry: &Symmetry) -> Self {
                Self::new(T::permuted(self, symmetry))
            }
        }
    )+};
}

pointers!(Box, Rc, Arc);

macro_rules! sequences {
    ($($sequence:ident),+) => {$(
        /// A sequence: its positions are data. For one indexed by colours, see
        /// [`ColourArray`](crate::ColourArray).
        impl<T: Symmetric> Symmetric for $sequence<T> {
            fn describe(&self, description: &mut Description) {
                self.len().describe(description);
                self.iter().for_each(|item| item.describe(description));
            }

            fn permuted(&self, symmetry: &Symmetry) -> Self {
                self.iter().map(|item| item.permuted(symmetry)).collect()
            }
        }
    )+};
}

sequences!(Vec, VecDeque);

impl<T: Symmetric, const N: usize> Symmetric for [T; N] {
    fn describe(&self, description: &mut Description) {
        self.iter().for_each(|item| item.describe(description));
    }

    fn permuted(&self, symmetry: &Symmetry) -> Self {
        self.each_ref().map(|item| item.permuted(symmetry))
    }
}

impl<T: Symmetric> Symmetric for Option<T> {
    fn describe(&self, description: &mut Description) {
        self.is_some().describe(description);
        self.iter().for_each(|item| item.describe(description));
    }

    fn permuted(&self, symmetry: &Symmetry) -> Self {
        self.as_ref().map(|item| item.permuted(symmetry))
    }
}

impl<T: Symmetric, E: Symmetric> Symmetric for Result<T, E> {
    fn describe(&self, description: &mut Description) {
        self.is_ok().describe(description);
        match self {
            Ok(value) => value.describe(description),
            Err(error) => error.describe(description),
        }
    }

    fn permuted(&self, symmetry: &Symmetry) -> Self {
        self.as_ref()
            .map(|value| value.permuted(symmetry))
            .map_err(|error| error.permuted(symmetry))
    }
}

/// A set and a map whose keys have the same bounds.
macro_rules! keyed {
    ($set:ident, $map:ident, [$($bound:tt)+] $(, $hasher:ident)?) => {
        impl<K: Symmetric + $($bound)+ $(, $hasher: BuildHasher + Default)?> Symmetric for $set<K $(, $hasher)?> {
            fn describe(&self, description: &mut Description) {
                description.entries(self.iter().map(|key| (key, &())));
            }

            fn permuted(&self, symmetry: &Symmetry) -> Self {
                self.iter().map(|key| key.permuted(symmetry)).collect()
            }
        }

        impl<K: Symmetric + $($bound)+, V: Symmetric $(, $hasher: BuildHasher + Default)?> Symmetric
            for $map<K, V $(, $hasher)?>
        {
            fn describe(&self, description: &mut Description) {
                description.entries(self);
            }

            fn permuted(&self, symmetry: &Symmetry) -> Self {
                self.iter().map(|(key, value)| (key.permuted(symmetry), value.permuted(symmetry))).collect()
            }
        }
    };
}

keyed!(BTreeSet, BTreeMap, [Ord]);
keyed!(HashSet, HashMap, [Eq + Hash], S);
