//! [`Symmetric`] for colours and plain data.

use std::borrow::Cow;
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use super::{Description, Symmetric};
use crate::{Colour, Symmetry};

impl Symmetric for Colour {
    #[inline]
    fn describe(&self, description: &mut Description) {
        description.colour(*self);
    }

    #[inline]
    fn permuted(&self, symmetry: &Symmetry) -> Self {
        symmetry.apply(*self)
    }
}

/// Types without colours, each with the words that describe a value.
macro_rules! data {
    ($($type:ty),+ => |$value:ident| $words:expr) => {$(
        impl Symmetric for $type {
            #[inline]
            fn describe(&self, description: &mut Description) {
                let $value = self;
                $words.into_iter().for_each(|word| description.data(word));
            }

            #[inline]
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
data! {
    String, &str, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>
        => |text| [text.len() as u64].into_iter().chain(text.bytes().map(u64::from))
}
data! {
    NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<usize>,
    NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<isize>
        => |value| [value.get() as u64]
}
data!(NonZero<u64> => |value| [value.get()]);
data!(NonZero<u128>, NonZero<i128> => |value| [value.get() as u64, (value.get() >> 64) as u64]);
data!(() => |_unit| [0; 0]);
