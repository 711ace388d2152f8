//! What a symmetry check finds: a value, a symmetry, and the law that they break.

use std::error::Error;
use std::fmt;

use crate::Symmetry;

/// A counterexample from a [`SymmetryCheck`](crate::SymmetryCheck).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asymmetry<T>(Box<(BrokenLaw<T>, T, Symmetry)>);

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
}

impl<T> Asymmetry<T> {
    pub(crate) fn new(law: BrokenLaw<T>, value: &T, symmetry: &Symmetry) -> Self
    where
        T: Clone,
    {
        Self(Box::new((law, value.clone(), symmetry.clone())))
    }

    /// The law that is broken.
    pub fn law(&self) -> &BrokenLaw<T> {
        &self.0.0
    }

    /// The value that breaks the law.
    pub fn value(&self) -> &T {
        &self.0.1
    }

    /// The symmetry under which the law fails.
    pub fn symmetry(&self) -> &Symmetry {
        &self.0.2
    }
}

impl<T: fmt::Debug> fmt::Display for Asymmetry<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (law, value, symmetry) = &*self.0;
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
        }
    }
}

impl<T: fmt::Debug> Error for Asymmetry<T> {}
