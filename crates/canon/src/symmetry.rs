//! Symmetries: permutations of the colours that respect a signature.
//!
//! The table of images is always a permutation of `0..n`.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::{Colour, Signature};

/// A permutation of the colours that keeps classes and static subclasses, and only rotates rings.
///
/// A colour that its signature does not have is left as it is. Symmetries are compared by their
/// images alone.
pub struct Symmetry {
    pub(crate) images: Vec<Colour>,
    pub(crate) signature: Option<Signature>,
}

/// Why a table of images is no [`Symmetry`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SymmetryError {
    /// The table does not hold each colour exactly once.
    #[error("the images are not a permutation of the colours")]
    NotAPermutation,
    /// This colour is mapped out of its class or static subclass.
    #[error("colour {} is mapped out of its static subclass", .0.index())]
    LeavesSubclass(Colour),
    /// This colour of a ring is parted from its successor.
    #[error("colour {} of a cyclic class is parted from its successor", .0.index())]
    NotARotation(Colour),
}

impl Symmetry {
    /// The symmetry that moves nothing.
    pub fn identity(signature: &Signature) -> Self {
        Self {
            images: signature.colours().collect(),
            signature: Some(signature.clone()),
        }
    }

    /// The symmetry that maps the colours, in order, to these images.
    ///
    /// # Errors
    ///
    /// If that is no symmetry of the signature.
    pub fn from_images(
        signature: &Signature,
        images: impl IntoIterator<Item = Colour>,
    ) -> Result<Self, SymmetryError> {
        let mut symmetry = Self::from_permutation(images.into_iter().collect())?;
        if symmetry.images.len() != signature.colour_count() {
            return Err(SymmetryError::NotAPermutation);
        }
        for (colour, &image) in signature.colours().zip(&symmetry.images) {
            if signature.home(colour) != signature.home(image) {
                return Err(SymmetryError::LeavesSubclass(colour));
            }
            if signature.is_cyclic(signature.class_of(colour))
                && symmetry.apply(signature.successor(colour)) != signature.successor(image)
            {
                return Err(SymmetryError::NotARotation(colour));
            }
        }
        symmetry.signature = Some(signature.clone());
        Ok(symmetry)
    }

    pub(crate) fn from_permutation(images: Vec<Colour>) -> Result<Self, SymmetryError> {
        let mut seen = vec![false; images.len()];
        for image in &images {
            match seen.get_mut(image.index()) {
                Some(seen @ false) => *seen = true,
                _ => return Err(SymmetryError::NotAPermutation),
            }
        }
        Ok(Self {
            images,
            signature: None,
        })
    }

    /// The signature that it was made for, from which an [adapter](crate::adapter) can tell where
    /// each class starts.
    ///
    /// A symmetry is stored without it. One that serde has read has none until it has been through
    /// [`from_images`](Self::from_images).
    #[inline]
    pub fn signature(&self) -> Option<&Signature> {
        self.signature.as_ref()
    }

    /// The image of a colour. That of a constant is the constant itself.
    #[inline]
    pub fn apply(&self, colour: Colour) -> Colour {
        self.images.get(colour.index()).copied().unwrap_or(colour)
    }

    /// The images of all colours, in order.
    #[inline]
    pub fn images(&self) -> &[Colour] {
        &self.images
    }

    /// The symmetry that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let mut inverse = self.clone();
        for (index, image) in self.images.iter().enumerate() {
            inverse.images[image.index()] = Colour::new(index);
        }
        inverse
    }

    /// The symmetry that applies this one first, and then `next`.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        let count = self.images.len().max(next.images.len());
        let colours = (0..count).map(Colour::new);
        let mut signatures = self.signature.iter().chain(&next.signature);
        Self {
            images: colours
                .map(|colour| next.apply(self.apply(colour)))
                .collect(),
            signature: signatures.find(|own| own.colour_count() == count).cloned(),
        }
    }

    /// Whether it moves nothing.
    pub fn is_identity(&self) -> bool {
        self.images
            .iter()
            .enumerate()
            .all(|(index, image)| image.index() == index)
    }

    /// Calls `read` with the offsets from `first` of the colours that are mapped to `first` and
    /// its successors, `length` in all. It panics unless these are mapped among themselves.
    #[inline]
    pub(crate) fn with_sources<R>(
        &self,
        first: Colour,
        length: usize,
        read: impl FnOnce(&[u32]) -> R,
    ) -> R {
        let (mut on_stack, mut on_heap) = ([0; 16], Vec::new());
        let sources = on_stack.get_mut(..length).unwrap_or_else(|| {
            on_heap.resize(length, 0);
            &mut on_heap
        });
        let mut place = |offset: u32, image: Colour| match sources
            .get_mut(image.0.wrapping_sub(first.0) as usize)
        {
            Some(source) => *source = offset,
            None => self.misfit(first, length),
        };
        match self.images.get(first.index()..first.index() + length) {
            Some(images) => (0..)
                .zip(images)
                .for_each(|(offset, &image)| place(offset, image)),
            None => (0..length as u32)
                .for_each(|offset| place(offset, self.apply(Colour(first.0 + offset)))),
        }
        read(sources)
    }

    #[cold]
    fn misfit(&self, first: Colour, length: usize) -> ! {
        panic!(
            "an array of {length} values from colour {} on does not fit a symmetry of {} colours",
            first.0,
            self.images.len()
        )
    }

    /// The next symmetry of an odometer whose wheels are the blocks and the rings.
    fn next_in(&self, signature: &Signature) -> Option<Self> {
        let mut next = self.clone();
        for block in signature.blocks() {
            let mut images: Vec<_> = block.iter().map(|&colour| self.apply(colour)).collect();
            let advanced = next_permutation(&mut images);
            for (colour, image) in block.iter().zip(images) {
                next.images[colour.index()] = image;
            }
            if advanced {
                return Some(next);
            }
        }
        for ring in signature.rings() {
            let images = &mut next.images[ring.indices()];
            images.rotate_left(ring.step as usize);
            if images[0].0 != ring.start {
                return Some(next);
            }
        }
        None
    }
}

impl Signature {
    /// Every symmetry once, the identity first.
    pub fn symmetries(&self) -> impl Iterator<Item = Symmetry> + Clone + use<> {
        let signature = self.clone();
        std::iter::successors(Some(Symmetry::identity(self)), move |symmetry| {
            symmetry.next_in(&signature)
        })
    }
}

/// Steps to the next order of the items; from the last, back to the first, returning `false`.
fn next_permutation(items: &mut [Colour]) -> bool {
    let Some(pivot) = items.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        items.reverse();
        return false;
    };
    let larger = items[pivot + 1..].partition_point(|&item| item > items[pivot]);
    items.swap(pivot, pivot + larger);
    items[pivot + 1..].reverse();
    true
}

impl Clone for Symmetry {
    fn clone(&self) -> Self {
        Self {
            images: self.images.clone(),
            signature: self.signature.clone(),
        }
    }

    fn clone_from(&mut self, source: &Self) {
        self.images.clone_from(&source.images);
        self.signature.clone_from(&source.signature);
    }
}

impl PartialEq for Symmetry {
    fn eq(&self, other: &Self) -> bool {
        self.images == other.images
    }
}

impl Eq for Symmetry {}

impl PartialOrd for Symmetry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Symmetry {
    fn cmp(&self, other: &Self) -> Ordering {
        self.images.cmp(&other.images)
    }
}

impl Hash for Symmetry {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.images.hash(hasher);
    }
}

impl fmt::Debug for Symmetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Symmetry{:?}", self.images)
    }
}
