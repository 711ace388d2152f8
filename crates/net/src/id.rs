//! The dense `u32` ids of the crate. An id means something only in the net that made it.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident, $prefix:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
        pub struct $name(u32);

        impl $name {
            /// The id with this index.
            ///
            /// # Panics
            ///
            /// If the index does not fit in 32 bits.
            #[inline]
            pub const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "an id must fit in 32 bits");
                Self(index as u32)
            }

            /// The position among its kind, counted from 0 in the order of creation.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, concat!($prefix, "{}"), self.0)
            }
        }
    )*};
}

ids! {
    /// A place of a [`PtNet`](crate::PtNet).
    PlaceId, "p";
    /// A transition of a [`PtNet`](crate::PtNet).
    TransitionId, "t";
    /// A forbidden combination of a [`PtNet`](crate::PtNet).
    CombinationId, "c";
    /// A process of a [`PtNet`](crate::PtNet).
    ProcessId, "q";
    /// An action of a [`PtNet`](crate::PtNet).
    ActionId, "a";
    /// A progress goal of a [`PtNet`](crate::PtNet).
    ProgressId, "g";
    /// A place of a [`SymmetricNet`](crate::SymmetricNet).
    SymPlaceId, "P";
    /// A transition of a [`SymmetricNet`](crate::SymmetricNet).
    SymTransitionId, "T";
    /// A declaration of processes in a [`SymmetricNet`](crate::SymmetricNet).
    SymProcessId, "Q";
    /// The statement of a goal in a [`SymmetricNet`](crate::SymmetricNet).
    GoalId, "G";
    /// A variable of a [`SymmetricNet`](crate::SymmetricNet).
    VariableId, "x";
    /// A declared subclass of a [`SymmetricNet`](crate::SymmetricNet).
    SubclassId, "S";
}

/// What the iterators over ids can do.
macro_rules! id_iterator {
    ($id:ty) => { impl DoubleEndedIterator<Item = $id> + ExactSizeIterator + Clone + use<> };
}
pub(crate) use id_iterator;
