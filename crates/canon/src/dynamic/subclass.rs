//! Dynamic subclasses, and the variables in them.

use crate::{ClassId, DynamicSubclassId};

/// Some variables that stand for different colours of one static subclass, and occur alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DynamicSubclass {
    pub(super) class: ClassId,
    pub(super) static_subclass: usize,
    pub(super) cardinality: usize,
}

impl DynamicSubclass {
    /// A subclass of `cardinality` variables, with values in a static subclass of a class.
    pub fn new(class: ClassId, static_subclass: usize, cardinality: usize) -> Self {
        Self {
            class,
            static_subclass,
            cardinality,
        }
    }

    /// The class of its values.
    pub fn class(self) -> ClassId {
        self.class
    }

    /// The static subclass of its values: the paper's *stat*.
    pub fn static_subclass(self) -> usize {
        self.static_subclass
    }

    /// How many variables it has.
    pub fn cardinality(self) -> usize {
        self.cardinality
    }

    pub(super) fn home(self) -> (ClassId, usize) {
        (self.class, self.static_subclass)
    }
}

/// One variable of a dynamic subclass: the paper's *Z<sup>j,k</sup>*, with *k* counted from 0.
///
/// In a ring, the element is the position in the subclass's arc. In an unordered class it is a mere
/// name: it only matters which instances are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instance {
    pub(super) subclass: DynamicSubclassId,
    pub(super) element: usize,
}

impl Instance {
    /// An element of a subclass, below its cardinality.
    pub fn new(subclass: DynamicSubclassId, element: usize) -> Self {
        Self { subclass, element }
    }

    /// The subclass.
    pub fn subclass(self) -> DynamicSubclassId {
        self.subclass
    }

    /// Which of its variables this is.
    pub fn element(self) -> usize {
        self.element
    }
}
