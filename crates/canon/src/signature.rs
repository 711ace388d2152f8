//! The group of symmetries that some colour classes span.
//!
//! A signature never changes once it is made. Its static subclasses are numbered by their first
//! colours, so two descriptions of the same partition give equal signatures.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::colour::look_up;
use crate::{ClassId, Colour, ColourClass, Count};

/// Why some colour classes make no [`Signature`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SignatureError {
    /// A class has no colours.
    #[error("colour class {} is empty", .0.index())]
    EmptyClass(ClassId),
    /// A class was not given exactly one static subclass for each colour.
    #[error("colour class {} has {size} colours, but {labels} labels of static subclasses", .class.index())]
    LabelCount {
        /// The class.
        class: ClassId,
        /// How many colours it has.
        size: usize,
        /// How many labels it was given.
        labels: usize,
    },
    /// There are more than [`Signature::MAX_COLOURS`] colours.
    #[error("a signature has at most {} colours", Signature::MAX_COLOURS)]
    TooManyColours,
}

/// Some colour classes, and with them a group of symmetries. Cloning is cheap.
///
/// The group is the product of the classes' groups. The default has no classes.
///
/// ```
/// use petrisynth_canon::{ColourClass, Signature};
///
/// let signature = Signature::new([
///     ColourClass::unordered(4).with_static_subclasses(["client", "server", "client", "client"]),
///     ColourClass::cyclic(5),
/// ])?;
/// assert_eq!(signature.symmetry_count().to_u64(), Some(6 * 5));
/// # Ok::<(), petrisynth_canon::SignatureError>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Signature(Arc<Tables>);

#[derive(Default, PartialEq, Eq, Hash)]
struct Tables {
    classes: Vec<Layout>,
    class_of: Vec<ClassId>,
    subclass_of: Vec<u32>,
    /// Each class's colours, sorted by static subclass unless they form a ring.
    by_subclass: Vec<Colour>,
    /// The static subclasses of unordered classes that have several colours, in `by_subclass`.
    blocks: Vec<Range<usize>>,
    rings: Vec<Ring>,
}

#[derive(PartialEq, Eq, Hash)]
struct Layout {
    colours: Range<u32>,
    cyclic: bool,
    subclass_count: usize,
}

/// A cyclic class that can turn. Its symmetries are the rotations by multiples of `step`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ring {
    pub(crate) start: u32,
    pub(crate) size: u32,
    pub(crate) step: u32,
}

impl Ring {
    pub(crate) fn rotation_count(self) -> u32 {
        self.size / self.step
    }

    pub(crate) fn indices(self) -> Range<usize> {
        self.start as usize..(self.start + self.size) as usize
    }
}

impl Signature {
    /// The most colours that a signature can have, over all its classes.
    pub const MAX_COLOURS: usize = 1 << 24;

    /// The signature with these classes, numbered in order.
    ///
    /// # Errors
    ///
    /// If a class is empty or has the wrong number of labels, or there are too many colours.
    pub fn new(classes: impl IntoIterator<Item = ColourClass>) -> Result<Self, SignatureError> {
        let mut tables = Tables::default();
        for class in classes {
            tables.push(class)?;
        }
        Ok(Self(Arc::new(tables)))
    }

    /// How many classes there are.
    pub fn class_count(&self) -> usize {
        self.0.classes.len()
    }

    /// The classes, in order.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = ClassId> + Clone + use<> {
        (0..self.class_count()).map(ClassId::new)
    }

    /// How many colours there are, over all classes.
    #[inline]
    pub fn colour_count(&self) -> usize {
        self.0.class_of.len()
    }

    /// The colours of all classes, in order.
    pub fn colours(
        &self,
    ) -> impl ExactSizeIterator<Item = Colour> + DoubleEndedIterator + Clone + use<> {
        (0..self.colour_count() as u32).map(Colour)
    }

    /// The colours of a class, in order.
    ///
    /// # Panics
    ///
    /// If the signature has no such class.
    #[inline]
    pub fn colours_of(
        &self,
        class: ClassId,
    ) -> impl ExactSizeIterator<Item = Colour> + DoubleEndedIterator + Clone + use<> {
        self.layout(class).colours.clone().map(Colour)
    }

    /// How many colours a class has.
    ///
    /// # Panics
    ///
    /// If the signature has no such class.
    #[inline]
    pub fn class_size(&self, class: ClassId) -> usize {
        self.layout(class).colours.len()
    }

    /// Whether a class is a ring.
    ///
    /// # Panics
    ///
    /// If the signature has no such class.
    #[inline]
    pub fn is_cyclic(&self, class: ClassId) -> bool {
        self.layout(class).cyclic
    }

    /// The colour at a position of a class, from 0.
    ///
    /// # Panics
    ///
    /// If the signature has no such class, or the class no such position.
    #[inline]
    pub fn colour(&self, class: ClassId, position: usize) -> Colour {
        let colours = &self.layout(class).colours;
        assert!(
            position < colours.len(),
            "{class:?} has no position {position}"
        );
        Colour(colours.start + position as u32)
    }

    /// The class of a colour.
    ///
    /// # Panics
    ///
    /// If the signature has no such colour.
    #[inline]
    pub fn class_of(&self, colour: Colour) -> ClassId {
        *look_up(&self.0.class_of, colour.index(), "colour")
    }

    /// The position of a colour in its class, from 0.
    ///
    /// # Panics
    ///
    /// If the signature has no such colour.
    #[inline]
    pub fn position(&self, colour: Colour) -> usize {
        (colour.0 - self.layout(self.class_of(colour)).colours.start) as usize
    }

    /// The next colour of the class; the first follows the last.
    ///
    /// # Panics
    ///
    /// If the signature has no such colour.
    #[inline]
    pub fn successor(&self, colour: Colour) -> Colour {
        let Range { start, end } = self.layout(self.class_of(colour)).colours;
        Colour(if colour.0 + 1 == end {
            start
        } else {
            colour.0 + 1
        })
    }

    /// The previous colour of the class; the last precedes the first.
    ///
    /// # Panics
    ///
    /// If the signature has no such colour.
    #[inline]
    pub fn predecessor(&self, colour: Colour) -> Colour {
        let Range { start, end } = self.layout(self.class_of(colour)).colours;
        Colour(if colour.0 == start { end } else { colour.0 } - 1)
    }

    /// How many static subclasses a class has.
    ///
    /// # Panics
    ///
    /// If the signature has no such class.
    pub fn static_subclass_count(&self, class: ClassId) -> usize {
        self.layout(class).subclass_count
    }

    /// The static subclass of a colour. Those of a class are numbered from 0, in the order of their
    /// first colours.
    ///
    /// # Panics
    ///
    /// If the signature has no such colour.
    #[inline]
    pub fn static_subclass(&self, colour: Colour) -> usize {
        *look_up(&self.0.subclass_of, colour.index(), "colour") as usize
    }

    /// Whether the identity is the only symmetry.
    #[inline]
    pub fn is_trivial(&self) -> bool {
        self.0.blocks.is_empty() && self.0.rings.is_empty()
    }

    /// How many symmetries there are.
    pub fn symmetry_count(&self) -> Count {
        let permutations = self.blocks().map(|block| Count::factorial(block.len()));
        let rotations = self
            .rings()
            .iter()
            .map(|ring| u64::from(ring.rotation_count()).into());
        permutations.chain(rotations).product()
    }

    /// The sets of two or more colours that are permuted freely, each sorted.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = &[Colour]> {
        self.0
            .blocks
            .iter()
            .map(|block| &self.0.by_subclass[block.clone()])
    }

    /// The colours of a class: those of a ring in order, and others sorted by static subclass.
    pub(crate) fn by_subclass(&self, class: ClassId) -> &[Colour] {
        let Range { start, end } = self.layout(class).colours;
        &self.0.by_subclass[start as usize..end as usize]
    }

    /// The class and the static subclass of a colour, which every symmetry keeps.
    pub(crate) fn home(&self, colour: Colour) -> (ClassId, usize) {
        (self.class_of(colour), self.static_subclass(colour))
    }

    pub(crate) fn assert_has(&self, class: ClassId) {
        self.layout(class);
    }

    /// The indices of the colours in the class of this one.
    #[inline]
    pub(crate) fn class_range(&self, colour: Colour) -> Range<u32> {
        self.layout(self.class_of(colour)).colours.clone()
    }

    /// The indices of the colours of the class with this number, if there is one.
    #[inline]
    pub(crate) fn range_of(&self, class: usize) -> Option<Range<u32>> {
        Some(self.0.classes.get(class)?.colours.clone())
    }

    pub(crate) fn rings(&self) -> &[Ring] {
        &self.0.rings
    }

    #[inline]
    fn layout(&self, class: ClassId) -> &Layout {
        look_up(&self.0.classes, class.index(), "class")
    }
}

impl Tables {
    fn push(&mut self, class: ColourClass) -> Result<(), SignatureError> {
        let ColourClass {
            size,
            cyclic,
            subclasses,
        } = class;
        let id = ClassId::new(self.classes.len());
        let start = self.class_of.len();
        if size == 0 {
            return Err(SignatureError::EmptyClass(id));
        }
        if size > Signature::MAX_COLOURS - start {
            return Err(SignatureError::TooManyColours);
        }
        let labels = subclasses.unwrap_or_else(|| vec![0; size]);
        if labels.len() != size {
            return Err(SignatureError::LabelCount {
                class: id,
                size,
                labels: labels.len(),
            });
        }

        let colours = start as u32..(start + size) as u32;
        self.class_of.resize(start + size, id);
        self.subclass_of.extend(&labels);
        self.by_subclass.extend(colours.clone().map(Colour));
        let label = |colour: &Colour| labels[colour.index() - start];
        if !cyclic {
            self.by_subclass[start..].sort_by_key(label);
            let mut at = start;
            for subclass in self.by_subclass[start..].chunk_by(|a, b| label(a) == label(b)) {
                if subclass.len() > 1 {
                    self.blocks.push(at..at + subclass.len());
                }
                at += subclass.len();
            }
        }
        let is_period = |&step: &usize| size % step == 0 && labels[step..] == labels[..size - step];
        if cyclic && let Some(step) = (1..size).find(is_period) {
            self.rings.push(Ring {
                start: colours.start,
                size: size as u32,
                step: step as u32,
            });
        }
        self.classes.push(Layout {
            colours,
            cyclic,
            subclass_count: labels.iter().max().map_or(0, |&last| last as usize + 1),
        });
        Ok(())
    }
}

impl fmt::Debug for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let classes = self.classes().map(|class| {
            let labels = self.colours_of(class).map(|c| self.static_subclass(c));
            ColourClass::new(self.class_size(class), self.is_cyclic(class))
                .with_static_subclasses(labels)
        });
        f.debug_list().entries(classes).finish()
    }
}
