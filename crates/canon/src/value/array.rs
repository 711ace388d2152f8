//! Arrays indexed by the colours of one class.

use std::ops::{Index, IndexMut};

use crate::{ClassId, Colour, Signature};

/// One value for each colour of a class, such as the local state of each process.
///
/// A symmetry moves the values to the images of their colours.
///
/// # Panics
///
/// If it is indexed by a colour of another class, permuted by a symmetry that does not keep its
/// class, or given to a canonicalizer in whose signature that class has another size.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct ColourArray<T> {
    pub(crate) first: Colour,
    pub(crate) values: Vec<T>,
}

impl<T> ColourArray<T> {
    /// The array over a class of the signature, with a value made for each colour.
    ///
    /// # Panics
    ///
    /// If the signature has no such class.
    pub fn from_fn(signature: &Signature, class: ClassId, value: impl FnMut(Colour) -> T) -> Self {
        let values = signature.colours_of(class).map(value).collect();
        Self {
            first: signature.colour(class, 0),
            values,
        }
    }

    /// The value of a colour, if it is of this class.
    pub fn get(&self, colour: Colour) -> Option<&T> {
        self.values.get(self.offset(colour))
    }

    /// The value of a colour, if it is of this class.
    pub fn get_mut(&mut self, colour: Colour) -> Option<&mut T> {
        let offset = self.offset(colour);
        self.values.get_mut(offset)
    }

    /// How many values there are: the size of the class.
    #[expect(clippy::len_without_is_empty, reason = "no class is empty")]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The colours of the class, in order.
    pub fn colours(&self) -> impl ExactSizeIterator<Item = Colour> + Clone + use<T> {
        (self.first.0..self.first.0 + self.values.len() as u32).map(Colour)
    }

    /// The values, in the order of their colours.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The values, in the order of their colours.
    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    /// Each colour with its value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Colour, &T)> + Clone {
        self.colours().zip(&self.values)
    }

    /// Each colour with its value.
    pub fn iter_mut(&mut self) -> impl ExactSizeIterator<Item = (Colour, &mut T)> {
        self.colours().zip(&mut self.values)
    }

    #[inline]
    fn offset(&self, colour: Colour) -> usize {
        colour.index().wrapping_sub(self.first.index())
    }
}

impl<T> Index<Colour> for ColourArray<T> {
    type Output = T;

    fn index(&self, colour: Colour) -> &T {
        self.get(colour)
            .expect("the colour is of the array's class")
    }
}

impl<T> IndexMut<Colour> for ColourArray<T> {
    fn index_mut(&mut self, colour: Colour) -> &mut T {
        self.get_mut(colour)
            .expect("the colour is of the array's class")
    }
}
