//! The ids of colours, colour classes, dynamic subclasses and orbits.

use std::fmt;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident, $prefix:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id with this index.
            ///
            /// # Panics
            ///
            /// If the index does not fit in 32 bits.
            #[inline]
            pub const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "an id has 32 bits");
                Self(index as u32)
            }

            /// The position among all ids of this kind, from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, concat!($prefix, "{}"), self.0)
            }
        }
    };
}

id! {
    /// One member of a colour class: a process, a client, a position in a ring.
    ///
    /// Colours are numbered densely across all classes of a [`Signature`](crate::Signature), class
    /// after class.
    Colour, "c"
}

id! {
    /// A colour class, numbered in the order in which its [`Signature`](crate::Signature) was
    /// given them.
    ClassId, "C"
}

id! {
    /// A dynamic subclass, numbered across all classes of its
    /// [`DynamicRepresentation`](crate::DynamicRepresentation).
    DynamicSubclassId, "Z"
}

id! {
    /// An orbit of states, numbered in the order in which its [`Quotient`](crate::Quotient) has
    /// found them, breadth first.
    OrbitId, "O"
}

/// The entry for an id in a table that has one for each id of this kind.
#[inline(always)]
#[track_caller]
pub(crate) fn look_up<'a, T>(table: &'a [T], index: usize, kind: &'static str) -> &'a T {
    match table.get(index) {
        Some(entry) => entry,
        None => unknown(kind, index, table.len()),
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn unknown(kind: &str, index: usize, count: usize) -> ! {
    panic!("there is no {kind} {index}: there are {count}, numbered from 0")
}
