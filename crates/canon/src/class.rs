//! Colour classes, as a user describes them.

use std::collections::BTreeMap;

/// The description of one colour class, from which a [`Signature`](crate::Signature) is made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ColourClass {
    pub(crate) size: usize,
    pub(crate) cyclic: bool,
    /// The static subclass of each colour; `None` if there is only one.
    pub(crate) subclasses: Option<Vec<u32>>,
}

impl ColourClass {
    pub(crate) fn new(size: usize, cyclic: bool) -> Self {
        Self {
            size,
            cyclic,
            subclasses: None,
        }
    }

    /// A class whose colours may be permuted freely.
    pub fn unordered(size: usize) -> Self {
        Self::new(size, false)
    }

    /// A ring, whose colours may only be rotated.
    pub fn cyclic(size: usize) -> Self {
        Self::new(size, true)
    }

    /// Divides the class into static subclasses, given one label for each colour.
    ///
    /// A symmetry maps each colour to one with an equal label. Of a ring, this leaves the rotations
    /// that keep the pattern of labels.
    #[must_use]
    pub fn with_static_subclasses<L: Ord>(mut self, labels: impl IntoIterator<Item = L>) -> Self {
        let mut numbers = BTreeMap::new();
        let number = |label| {
            let next = numbers.len() as u32;
            *numbers.entry(label).or_insert(next)
        };
        let subclasses: Vec<u32> = labels.into_iter().map(number).collect();
        let is_undivided = numbers.len() == 1 && subclasses.len() == self.size;
        self.subclasses = (!is_undivided).then_some(subclasses);
        self
    }
}
