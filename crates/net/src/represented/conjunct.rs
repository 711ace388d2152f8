//! What a mode must satisfy, split into parts that can be tested one by one.

use std::collections::BTreeSet;

use petrisynth_canon::Colour;

use super::binding::Binding;
use crate::id::VariableId;
use crate::symmetric::condition::{Condition, Number};
use crate::symmetric::guard::{Comparison, Guard};
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::Rule;
use crate::symmetric::term::ColourTerm;

#[derive(Clone, Copy)]
pub(super) enum Test<'a> {
    /// The guard has this value.
    Guard(&'a Guard, bool),
    /// The condition has this value.
    Condition(&'a Condition, bool),
    /// `x + k` on an arc stays within its class.
    Exists(ColourTerm),
}

/// One of the things that a mode must satisfy.
#[derive(Clone, Copy)]
pub(super) struct Conjunct<'a> {
    pub(super) test: Test<'a>,
    /// The steps that a test may take.
    pub(super) cost: usize,
}

/// An equality that leaves a variable one colour at most, once some others are bound.
#[derive(Clone, Copy)]
pub(super) struct Equation<'a> {
    pub(super) unknown: VariableId,
    known: Known<'a>,
}

#[derive(Clone, Copy)]
enum Known<'a> {
    /// The unknown, shifted so far, has this colour.
    Colour(i32, ColourTerm),
    Number(&'a Number),
}

/// The conjuncts of a rule, the cheapest first.
pub(super) fn conjuncts<'a>(net: &SymmetricNet, rule: &'a Rule) -> Vec<Conjunct<'a>> {
    let mut conjuncts = Vec::new();
    Test::Guard(&rule.guard, true).split(&mut conjuncts);
    for condition in &rule.conditions {
        Test::Condition(condition, true).split(&mut conjuncts);
    }
    conjuncts.extend(net.offsets(rule).map(|colour| Conjunct {
        test: Test::Exists(colour),
        cost: 1,
    }));
    conjuncts.sort_by_key(|conjunct| conjunct.cost);
    conjuncts
}

/// A test with its outermost negations pushed inwards.
pub(super) enum Shape<'a> {
    All(Vec<Test<'a>>),
    Any(Vec<Test<'a>>),
    Atom(Test<'a>),
}

impl<'a> Test<'a> {
    pub(super) fn shape(self) -> Shape<'a> {
        let (parts, is_and, wanted): (Vec<_>, _, _) = match self {
            Self::Guard(Guard::Not(inner), wanted) => return Self::Guard(inner, !wanted).shape(),
            Self::Condition(Condition::Not(inner), wanted) => {
                return Self::Condition(inner, !wanted).shape();
            }
            Self::Condition(Condition::Guard(guard), wanted) => {
                return Self::Guard(guard, wanted).shape();
            }
            Self::Guard(whole @ (Guard::And(parts) | Guard::Or(parts)), wanted) => {
                let parts = parts.iter().map(|part| Self::Guard(part, wanted));
                (parts.collect(), matches!(whole, Guard::And(_)), wanted)
            }
            Self::Condition(whole @ (Condition::And(parts) | Condition::Or(parts)), wanted) => {
                let parts = parts.iter().map(|part| Self::Condition(part, wanted));
                (parts.collect(), matches!(whole, Condition::And(_)), wanted)
            }
            atom => return Shape::Atom(atom),
        };
        match is_and == wanted || parts.len() == 1 {
            true => Shape::All(parts),
            false => Shape::Any(parts),
        }
    }

    pub(super) fn variables(self) -> BTreeSet<VariableId> {
        match self {
            Self::Guard(guard, _) => guard.variables().collect(),
            Self::Condition(condition, _) => condition.variables().collect(),
            Self::Exists(colour) => colour.variable().into_iter().collect(),
        }
    }

    /// Whether it is false, whatever colours the unbound variables get.
    pub(super) fn fails(self, binding: &Binding) -> bool {
        match self {
            Self::Guard(guard, wanted) => binding.decide(guard) == Some(!wanted),
            Self::Condition(condition, wanted) => {
                binding.decide_condition(condition) == Some(!wanted)
            }
            Self::Exists(colour) => {
                let is_bound = binding.colour(ColourTerm { shift: 0, ..colour }).is_some();
                is_bound && binding.colour(colour).is_none()
            }
        }
    }

    fn split(self, conjuncts: &mut Vec<Conjunct<'a>>) {
        let test = match self.shape() {
            Shape::All(parts) => return parts.into_iter().for_each(|part| part.split(conjuncts)),
            Shape::Any(_) => self,
            Shape::Atom(atom) => atom,
        };
        let cost = match test {
            Self::Guard(guard, _) => guard.subguards().count(),
            Self::Condition(condition, _) => {
                condition.parts().count() + condition.variables().count()
            }
            Self::Exists(_) => 1,
        };
        conjuncts.push(Conjunct { test, cost });
    }

    /// An equality, read in each direction that has a variable alone on one side.
    pub(super) fn readings(self) -> impl Iterator<Item = Equation<'a>> {
        let sides = match self {
            Self::Guard(&Guard::Compare(left, Comparison::Equal, right), true)
            | Self::Guard(&Guard::Compare(left, Comparison::NotEqual, right), false) => {
                [(left, right), (right, left)]
                    .map(|(a, b)| a.variable().zip(Some(Known::Colour(a.shift, b))))
            }
            Self::Condition(Condition::Compare(left, Comparison::Equal, right), true) => {
                [(left, right), (right, left)]
                    .map(|(a, b)| a.variable().zip(Some(Known::Number(b))))
            }
            _ => [None, None],
        };
        (sides.into_iter().flatten()).map(|(unknown, known)| Equation { unknown, known })
    }

    /// All equations that occur in it.
    pub(super) fn equations(self) -> Vec<Equation<'a>> {
        match self.shape() {
            Shape::All(parts) | Shape::Any(parts) => {
                parts.into_iter().flat_map(Self::equations).collect()
            }
            Shape::Atom(atom) => atom.readings().collect(),
        }
    }

    /// Usable equations of which one holds wherever the test does, if there are such.
    pub(super) fn cases(self, is_usable: &impl Fn(Equation) -> bool) -> Option<Vec<Equation<'a>>> {
        let cases = |part: Self| part.cases(is_usable);
        match self.shape() {
            Shape::All(parts) => parts.into_iter().filter_map(cases).min_by_key(Vec::len),
            Shape::Any(parts) => {
                Some(Option::<Vec<_>>::from_iter(parts.into_iter().map(cases))?.concat())
            }
            Shape::Atom(atom) => Some(vec![atom.readings().find(|&one| is_usable(one))?]),
        }
    }
}

impl Equation<'_> {
    /// The variables that must be bound before it can be solved.
    pub(super) fn needs(self) -> Vec<VariableId> {
        match self.known {
            Known::Colour(_, colour) => Vec::from_iter(colour.variable()),
            Known::Number(number) => number.variables().collect(),
        }
    }

    /// Whether it can be solved only for its unknown, as `z == x + y`, and not the other way round.
    pub(super) fn is_one_way(self) -> bool {
        matches!(self.known, Known::Number(Number::Operation(..)))
    }

    /// The colour that it leaves to its unknown, if any.
    pub(super) fn solve(self, binding: &Binding) -> Option<Colour> {
        match self.known {
            Known::Colour(0, known) => binding.colour(known),
            Known::Colour(shift, known) => binding.colour(known).and_then(|colour| {
                let class = binding.class(self.unknown.into());
                class.shifted(colour, -i128::from(shift))
            }),
            Known::Number(known) => binding.solve(self.unknown, known),
        }
    }
}
