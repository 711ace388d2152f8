//! What a symmetry check finds: a value, a symmetry, and the law that they break.

use std::error::Error;
use std::fmt;

use crate::{ClassId, Symmetry};

/// A counterexample from a [`SymmetryCheck`](crate::SymmetryCheck).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asymmetry<T>(Box<Parts<T>>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts<T> {
    law: BrokenLaw<T>,
    value: T,
    symmetry: Symmetry,
    suspects: Vec<(String, ClassId)>,
}

/// What is wrong with the value and the symmetry of an [`Asymmetry`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BrokenLaw<T> {
    /// The symmetry is the identity, but `permuted` changes the value.
    Identity,
    /// Permuting by the symmetry and then by this one is not permuting by both at once.
    Composition(Symmetry),
    /// `describe` and `permuted` disagree on what the symmetry moves.
    Description,
    /// The symmetry changes the value but not its description, so `describe` leaves something out.
    Omission,
    /// The value has this successor, but the value's image does not have the successor's.
    Successor(T),
    /// The property of this name holds for only one of the value and its image.
    Property(String),
    /// The value has a step to this successor, and its image a step to the successor's, but the
    /// process of the second is not the image of that of the first.
    Process(T),
    /// No value holds a colour of this class, while ids of several types share the first class.
    /// The [suspects](Asymmetry::suspects) are the fields whose ids would fit in this one.
    UnusedClass(ClassId),
}

impl<T> Asymmetry<T> {
    pub(crate) fn new(law: BrokenLaw<T>, value: &T, symmetry: &Symmetry) -> Self
    where
        T: Clone,
    {
        Self(Box::new(Parts {
            law,
            value: value.clone(),
            symmetry: symmetry.clone(),
            suspects: Vec::new(),
        }))
    }

    /// Adds the suspects, if miscounted ids could break this law.
    pub(crate) fn with_suspects(mut self, suspects: Vec<(String, ClassId)>) -> Self {
        use BrokenLaw::{Property, Successor, UnusedClass};
        if matches!(self.0.law, Successor(_) | Property(_) | UnusedClass(_)) {
            self.0.suspects = suspects;
        }
        self
    }

    /// The law that is broken.
    pub fn law(&self) -> &BrokenLaw<T> {
        &self.0.law
    }

    /// The value that breaks the law.
    pub fn value(&self) -> &T {
        &self.0.value
    }

    /// The symmetry under which the law fails.
    pub fn symmetry(&self) -> &Symmetry {
        &self.0.symmetry
    }

    /// The fields that may be the cause, as `Type.field`, each with a class. Their ids or indices
    /// count from colour 0 but look like positions in that class, so they may lack `class = K`.
    pub fn suspects(&self) -> impl ExactSizeIterator<Item = (&str, ClassId)> {
        let suspects = self.0.suspects.iter();
        suspects.map(|(field, class)| (field.as_str(), *class))
    }
}

impl<T: fmt::Debug> fmt::Display for Asymmetry<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts {
            law,
            value,
            symmetry,
            suspects,
        } = &*self.0;
        match law {
            BrokenLaw::Identity => write!(f, "`permuted` changes {value:?} under the identity"),
            BrokenLaw::Composition(next) => write!(
                f,
                "permuting {value:?} by {symmetry:?} and then by {next:?} \
                 differs from permuting it by both at once"
            ),
            BrokenLaw::Description => write!(
                f,
                "`describe` and `permuted` disagree on what {symmetry:?} does to {value:?}"
            ),
            BrokenLaw::Omission => write!(
                f,
                "`describe` leaves out a part of {value:?} that {symmetry:?} changes"
            ),
            BrokenLaw::Successor(next) => write!(
                f,
                "{value:?} has a step to {next:?}, but their images under {symmetry:?} have none"
            ),
            BrokenLaw::Property(name) => write!(
                f,
                "the property {name:?} tells {value:?} from its image under {symmetry:?}"
            ),
            BrokenLaw::Process(next) => write!(
                f,
                "the step from {value:?} to {next:?} and its image under {symmetry:?} \
                 belong to processes that do not match"
            ),
            BrokenLaw::UnusedClass(class) => write!(
                f,
                "no value holds a colour of class {}, and ids of several types share class 0",
                class.index()
            ),
        }?;
        suspects.iter().try_for_each(|(field, class)| {
            let class = class.index();
            write!(
                f,
                "; `{field}` counts from colour 0, and may need `class = {class}`"
            )
        })
    }
}

impl<T: fmt::Debug> Error for Asymmetry<T> {}
