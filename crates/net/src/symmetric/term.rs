//! The expressions on arcs and in initial markings. The builder checks their sorts and depth.

use std::ops::{Add, Mul, Sub};

use petrisynth_canon::{ClassId, Colour};

use crate::id::{SubclassId, VariableId};

/// What a [`ColourTerm`] starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// The colour that the mode gives to a variable.
    Variable(VariableId),
    /// A fixed colour.
    Constant(Colour),
}

/// An expression for one colour: a variable or constant, moved some steps round its class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ColourTerm {
    /// The variable or constant.
    pub atom: Atom,
    /// How often the successor is taken or, if negative, the predecessor. Both wrap round.
    ///
    /// In a class of numbers that is not cyclic, it is added to a variable's number instead: see
    /// [`SymmetricNetBuilder::plus`](crate::SymmetricNetBuilder::plus).
    pub shift: i32,
}

impl ColourTerm {
    /// The next colour of a cyclic class.
    #[must_use]
    pub fn succ(self) -> Self {
        Self {
            shift: self.shift.saturating_add(1),
            ..self
        }
    }

    /// The previous colour of a cyclic class.
    #[must_use]
    pub fn pred(self) -> Self {
        Self {
            shift: self.shift.saturating_sub(1),
            ..self
        }
    }

    /// Its variable, unless it is constant.
    pub fn variable(self) -> Option<VariableId> {
        match self.atom {
            Atom::Variable(variable) => Some(variable),
            Atom::Constant(_) => None,
        }
    }
}

impl VariableId {
    /// The successor of the variable's colour.
    pub fn succ(self) -> ColourTerm {
        ColourTerm::from(self).succ()
    }

    /// The predecessor of the variable's colour.
    pub fn pred(self) -> ColourTerm {
        ColourTerm::from(self).pred()
    }
}

impl From<VariableId> for ColourTerm {
    fn from(variable: VariableId) -> Self {
        Self {
            atom: Atom::Variable(variable),
            shift: 0,
        }
    }
}

impl From<Colour> for ColourTerm {
    fn from(colour: Colour) -> Self {
        Self {
            atom: Atom::Constant(colour),
            shift: 0,
        }
    }
}

/// An expression for a bag of tuples of colours.
///
/// Its *sort* is the list of the tuples' classes. Sorts are flat: a tuple within a tuple is spliced
/// in, so a tuple of one term means that term, and the empty tuple is the plain token.
///
/// Variables, colours, classes, subclasses, `()` and Rust's tuples of them convert into terms, and
/// `+`, `-` and `*` combine terms:
///
/// ```
/// # use petrisynth_net::{SymmetricNetBuilder, Term, numbered};
/// # let mut builder = SymmetricNetBuilder::new("");
/// let site = builder.add_class("Site", numbered("s", 3))?;
/// let x = builder.add_variable("x", site)?;
/// let two_for_each_other = 2 * Term::from((x, Term::All(site) - x));
/// assert_eq!(builder.sort_of(&two_for_each_other)?, [site, site]);
/// # Ok::<(), petrisynth_net::SymmetricNetError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// One colour, once.
    Colour(ColourTerm),
    /// Each colour of a class, once.
    All(ClassId),
    /// Each colour of a subclass, once.
    Subclass(SubclassId),
    /// The Cartesian product of the bags; multiplicities multiply.
    Tuple(Vec<Term>),
    /// The sum of one or more bags of one sort.
    Sum(Vec<Term>),
    /// The first bag less the second. It stops at zero, tuple by tuple.
    Difference(Box<Term>, Box<Term>),
    /// The bag so many times, which may be zero.
    Scaled(u32, Box<Term>),
}

impl Term {
    /// One plain token.
    pub const DOT: Self = Self::Tuple(Vec::new());

    /// Each tuple of a sort, once.
    pub fn all(sort: &[ClassId]) -> Self {
        match sort {
            [class] => Self::All(*class),
            _ => Self::Tuple(sort.iter().copied().map(Self::All).collect()),
        }
    }

    /// This term and all within it, each before its parts, from left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut stack = smallvec::SmallVec::<[&Term; 8]>::from_elem(self, 1);
        std::iter::from_fn(move || {
            let term = stack.pop()?;
            match term {
                Self::Colour(_) | Self::All(_) | Self::Subclass(_) => {}
                Self::Tuple(parts) | Self::Sum(parts) => stack.extend(parts.iter().rev()),
                Self::Difference(left, right) => stack.extend([&**right, &**left]),
                Self::Scaled(_, inner) => stack.push(inner),
            }
            Some(term)
        })
    }

    /// The expressions for single colours within it, from left to right.
    pub fn colour_terms(&self) -> impl Iterator<Item = ColourTerm> {
        self.subterms().filter_map(|term| match term {
            Self::Colour(colour) => Some(*colour),
            _ => None,
        })
    }

    /// The variables within it, from left to right.
    #[doc(hidden)]
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.colour_terms().filter_map(ColourTerm::variable)
    }

    /// The summands of a sum. Any other term is its own.
    #[doc(hidden)]
    pub fn summands(&self) -> &[Term] {
        match self {
            Self::Sum(summands) => summands,
            term => std::slice::from_ref(term),
        }
    }

    /// Replaces each colour for which `stand_in` has a variable.
    pub(super) fn substitute(&mut self, stand_in: &impl Fn(ColourTerm) -> Option<VariableId>) {
        match self {
            Self::Colour(colour) => *colour = stand_in(*colour).map_or(*colour, Into::into),
            Self::All(_) | Self::Subclass(_) => {}
            Self::Tuple(parts) | Self::Sum(parts) => {
                parts.iter_mut().for_each(|part| part.substitute(stand_in))
            }
            Self::Difference(left, right) => {
                left.substitute(stand_in);
                right.substitute(stand_in);
            }
            Self::Scaled(_, inner) => inner.substitute(stand_in),
        }
    }

    /// Drops a term of any depth without recursion.
    pub(super) fn dismantle(self) {
        let mut stack = vec![self];
        while let Some(term) = stack.pop() {
            match term {
                Self::Colour(_) | Self::All(_) | Self::Subclass(_) => {}
                Self::Tuple(parts) | Self::Sum(parts) => stack.extend(parts),
                Self::Difference(left, right) => stack.extend([*left, *right]),
                Self::Scaled(_, inner) => stack.push(*inner),
            }
        }
    }

    fn into_summands(self) -> Vec<Term> {
        match self {
            Self::Sum(summands) => summands,
            term => vec![term],
        }
    }
}

impl<T: Into<ColourTerm>> From<T> for Term {
    fn from(colour: T) -> Self {
        Self::Colour(colour.into())
    }
}

impl From<ClassId> for Term {
    fn from(class: ClassId) -> Self {
        Self::All(class)
    }
}

impl From<SubclassId> for Term {
    fn from(subclass: SubclassId) -> Self {
        Self::Subclass(subclass)
    }
}

macro_rules! from_tuple {
    ($($part:ident: $Part:ident),*) => {
        impl<$($Part: Into<Term>),*> From<($($Part,)*)> for Term {
            fn from(($($part,)*): ($($Part,)*)) -> Self {
                Self::Tuple(vec![$($part.into()),*])
            }
        }
    };
}

from_tuple!();
from_tuple!(a: A, b: B);
from_tuple!(a: A, b: B, c: C);
from_tuple!(a: A, b: B, c: C, d: D);

/// A flat sum: the summands of a sum are spliced in.
impl<T: Into<Term>> Add<T> for Term {
    type Output = Term;

    fn add(self, other: T) -> Term {
        let mut summands = self.into_summands();
        summands.extend(other.into().into_summands());
        Self::Sum(summands)
    }
}

impl<T: Into<Term>> Sub<T> for Term {
    type Output = Term;

    fn sub(self, other: T) -> Term {
        Self::Difference(Box::new(self), Box::new(other.into()))
    }
}

/// A multiple; `1 * term` is the term itself.
impl Mul<Term> for u32 {
    type Output = Term;

    fn mul(self, term: Term) -> Term {
        if self == 1 {
            term
        } else {
            Term::Scaled(self, Box::new(term))
        }
    }
}
