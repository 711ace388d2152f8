//! Checks terms and guards against the declarations. Recursion stops at the limit on nesting.

use petrisynth_canon::{ClassId, Signature};

use super::condition::{Condition, Number};
use super::guard::Guard;
use super::numbering::Numbering;
use super::parts::{Class, GoalKind, Parts};
use super::term::{Atom, ColourTerm, Term};
use crate::Limit;
use crate::id::SubclassId;

/// Why a [`SymmetricNetBuilder`](crate::SymmetricNetBuilder) refused something.
///
/// Sorts are given in the user's names, as `Site * Site`; that of the plain token is `dot`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SymmetricNetError {
    /// The class of this name has no colours.
    #[error("class `{0}` has no colours")]
    EmptyClass(String),
    /// A class has too many colours.
    #[error("class `{class}` is past {limit}")]
    ClassTooLarge {
        /// The class's name.
        class: String,
        /// The limit on its size.
        limit: Limit,
    },
    /// The classes together have more than [`Signature::MAX_COLOURS`] colours.
    #[error(
        "the classes together are past the limit of {} colours",
        Signature::MAX_COLOURS
    )]
    TooManyColours,
    /// A term or guard is nested too deeply. Each successor or predecessor counts as a level.
    #[error("an expression is past {0}")]
    TooDeep(Limit),
    /// A term does not have the sort of its place.
    #[error("place `{place}` holds `{expected}`, but is given `{found}`")]
    PlaceSort {
        /// The place's name.
        place: String,
        /// The place's sort.
        expected: String,
        /// The term's sort.
        found: String,
    },
    /// The operands of a sum, a difference, a comparison or a membership differ in sort.
    #[error("expected `{expected}`, found `{found}`")]
    OperandSort {
        /// The sort of the first operand, or the class of the subclass.
        expected: String,
        /// The sort that differs from it.
        found: String,
    },
    /// A successor or predecessor is taken in the class of this name, which is not cyclic.
    #[error("class `{0}` is not cyclic, so its colours have no successor or predecessor")]
    NotCyclic(String),
    /// A sum has no summands, and so no sort.
    #[error("a sum needs at least one term")]
    EmptySum,
    /// The initial marking uses the variable of this name.
    #[error("the initial marking cannot use the variable `{0}`")]
    VariableInMarking(String),
    /// The label of the place of this name has more colours than the place.
    #[error("place `{0}` has fewer colours than the place that it copies")]
    LabelTooLong(String),
    /// Arithmetic is done in the class of this name, whose colours are not numbers.
    #[error("the colours of class `{0}` are not numbers")]
    NotNumbers(String),
    /// A number is added in the cyclic class of this name, which is not a range such as `0..5`.
    #[error("the cyclic class `{0}` is not a range of numbers, so a sum cannot wrap round it")]
    NotARange(String),
    /// Adding a number leads out of the class of this name, whatever the mode.
    #[error("the result is not a colour of class `{0}`")]
    OutsideClass(String),
    /// An id was used that the builder had not made.
    #[error("an id is used that the net does not have")]
    UnknownId,
    /// A process has the variable of this name as two of its parameters.
    #[error("the process has the parameter `{0}` twice")]
    RepeatedParameter(String),
    /// A goal of this kind is given a trigger, which only `whenever` has.
    #[error("an `{}` goal has no tokens but its alternatives", .0.keyword())]
    NoTrigger(GoalKind),
    /// A goal of this kind, which is no progress goal, is given an alternative or `some`.
    #[error("a `{}` goal has no alternatives", .0.keyword())]
    NoAlternatives(GoalKind),
    /// The variable of this name follows `some`, and is in the goal's trigger too.
    #[error("the variable `{0}` follows `some`, so it cannot stand before `eventually`")]
    ExistentialInTrigger(String),
}

pub(super) fn known<T>(found: Option<T>) -> Result<T, SymmetricNetError> {
    found.ok_or(SymmetricNetError::UnknownId)
}

/// How deep an expression lies, and how deep it may.
#[derive(Clone, Copy)]
pub(super) struct Depth {
    level: u64,
    limit: u64,
}

impl Depth {
    pub(super) fn top(limit: u64) -> Self {
        Self { level: 0, limit }
    }

    fn descend(self, levels: u32) -> Result<Self, SymmetricNetError> {
        let level = self.level + u64::from(levels);
        if level > self.limit {
            return Err(SymmetricNetError::TooDeep(Limit::Nesting(self.limit)));
        }
        Ok(Self { level, ..self })
    }
}

impl Class {
    pub(super) fn numbering(&self) -> Result<&Numbering, SymmetricNetError> {
        (self.numbering.as_ref()).ok_or_else(|| SymmetricNetError::NotNumbers(self.name.clone()))
    }
}

impl Parts {
    pub(super) fn class(&self, class: ClassId) -> Result<&Class, SymmetricNetError> {
        known(self.classes.get(class.index()))
    }

    pub(super) fn sort_name(&self, sort: &[ClassId]) -> String {
        let names: Vec<_> = sort
            .iter()
            .map(|class| &*self.classes[class.index()].name)
            .collect();
        if names.is_empty() {
            "dot".to_owned()
        } else {
            names.join(" * ")
        }
    }

    pub(super) fn expect_sort(
        &self,
        expected: &[ClassId],
        found: &[ClassId],
    ) -> Result<(), SymmetricNetError> {
        if expected == found {
            return Ok(());
        }
        Err(SymmetricNetError::OperandSort {
            expected: self.sort_name(expected),
            found: self.sort_name(found),
        })
    }

    fn subclass_class(&self, subclass: SubclassId) -> Result<ClassId, SymmetricNetError> {
        Ok(known(self.subclasses.get(subclass.index()))?.class)
    }

    fn colour_class(&self, colour: ColourTerm, depth: Depth) -> Result<ClassId, SymmetricNetError> {
        depth.descend(colour.shift.unsigned_abs())?;
        let id = match colour.atom {
            Atom::Variable(variable) => known(self.variables.get(variable.index()))?.class,
            Atom::Constant(colour) => self.class_of(colour),
        };
        let class = self.class(id)?;
        if colour.shift != 0 && !class.cyclic {
            return Err(SymmetricNetError::NotCyclic(class.name.clone()));
        }
        Ok(id)
    }

    /// The class of a colour in a term, where a number may also be added to a variable.
    fn token_class(&self, colour: ColourTerm, depth: Depth) -> Result<ClassId, SymmetricNetError> {
        let id = self.colour_class(ColourTerm { shift: 0, ..colour }, depth)?;
        if colour.variable().is_some() && self.class(id)?.can_add() {
            return Ok(id);
        }
        self.colour_class(colour, depth)
    }

    pub(super) fn sort_of(
        &self,
        term: &Term,
        depth: Depth,
    ) -> Result<Vec<ClassId>, SymmetricNetError> {
        let sort_of = |part: &Term| self.sort_of(part, depth.descend(1)?);
        let like = |sort: Vec<ClassId>, other: &Term| {
            self.expect_sort(&sort, &sort_of(other)?).map(|()| sort)
        };
        match term {
            Term::Colour(colour) => Ok(vec![self.token_class(*colour, depth)?]),
            Term::All(class) => self.class(*class).map(|_| vec![*class]),
            Term::Subclass(subclass) => Ok(vec![self.subclass_class(*subclass)?]),
            Term::Tuple(parts) => Ok(parts
                .iter()
                .map(sort_of)
                .collect::<Result<Vec<_>, _>>()?
                .concat()),
            Term::Sum(summands) => {
                let (first, rest) = summands.split_first().ok_or(SymmetricNetError::EmptySum)?;
                rest.iter().try_fold(sort_of(first)?, like)
            }
            Term::Difference(left, right) => like(sort_of(left)?, right),
            Term::Scaled(_, inner) => sort_of(inner),
        }
    }

    fn check_number(&self, number: &Number, depth: Depth) -> Result<(), SymmetricNetError> {
        match number {
            Number::Constant(_) => Ok(()),
            Number::Variable(variable) => {
                let class = self.colour_class((*variable).into(), depth)?;
                self.class(class)?.numbering().map(drop)
            }
            Number::Operation(left, _, right) => {
                self.check_number(left, depth.descend(1)?)?;
                self.check_number(right, depth.descend(1)?)
            }
        }
    }

    pub(super) fn check_condition(
        &self,
        condition: &Condition,
        depth: Depth,
    ) -> Result<(), SymmetricNetError> {
        let check = |part: &Condition| self.check_condition(part, depth.descend(1)?);
        match condition {
            Condition::Guard(guard) => self.check_guard(guard, depth),
            Condition::Compare(left, _, right) => {
                self.check_number(left, depth)?;
                self.check_number(right, depth)
            }
            Condition::Not(inner) => check(inner),
            Condition::And(parts) | Condition::Or(parts) => parts.iter().try_for_each(check),
        }
    }

    pub(super) fn check_guard(&self, guard: &Guard, depth: Depth) -> Result<(), SymmetricNetError> {
        let check = |part: &Guard| self.check_guard(part, depth.descend(1)?);
        let class = |colour| self.colour_class(colour, depth);
        match guard {
            Guard::Compare(left, _, right) => self.expect_sort(&[class(*left)?], &[class(*right)?]),
            Guard::Member(colour, subclass) => {
                self.expect_sort(&[self.subclass_class(*subclass)?], &[class(*colour)?])
            }
            Guard::Not(inner) => check(inner),
            Guard::And(parts) | Guard::Or(parts) => parts.iter().try_for_each(check),
        }
    }
}
