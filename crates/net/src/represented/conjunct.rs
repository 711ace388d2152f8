//! What a mode must satisfy, split into parts that can be tested one by one.

use std::collections::BTreeSet;
use std::ops::Range;

use petrisynth_canon::Colour;

use super::binding::Binding;
use crate::id::VariableId;
use crate::symmetric::condition::{Condition, Number};
use crate::symmetric::guard::{Comparison, Guard};
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::Rule;
use crate::symmetric::term::ColourTerm;

#[derive(Clone, Copy)]
enum Test<'a> {
    /// The guard has this value.
    Guard(&'a Guard, bool),
    Condition(&'a Condition),
    /// `x + k` on an arc stays within its class.
    Exists(ColourTerm),
}

/// One of the things that a mode must satisfy.
#[derive(Clone, Copy)]
pub(super) struct Conjunct<'a> {
    test: Test<'a>,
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
    split(&rule.guard, true, &mut conjuncts);
    conjuncts.extend(rule.conditions.iter().map(|condition| Conjunct {
        test: Test::Condition(condition),
        cost: condition.parts().count() + condition.variables().count(),
    }));
    conjuncts.extend(net.offsets(rule).map(|colour| Conjunct {
        test: Test::Exists(colour),
        cost: 1,
    }));
    conjuncts.sort_by_key(|conjunct| conjunct.cost);
    conjuncts
}

fn split<'a>(guard: &'a Guard, wanted: bool, conjuncts: &mut Vec<Conjunct<'a>>) {
    match (guard, wanted) {
        (Guard::Not(inner), _) => split(inner, !wanted, conjuncts),
        (Guard::And(parts), true) | (Guard::Or(parts), false) => {
            parts.iter().for_each(|part| split(part, wanted, conjuncts));
        }
        (Guard::And(parts) | Guard::Or(parts), _) if parts.len() == 1 => {
            split(&parts[0], wanted, conjuncts)
        }
        _ => conjuncts.push(Conjunct {
            test: Test::Guard(guard, wanted),
            cost: guard.subguards().count(),
        }),
    }
}

impl<'a> Conjunct<'a> {
    pub(super) fn variables(self) -> BTreeSet<VariableId> {
        match self.test {
            Test::Guard(guard, _) => guard.variables().collect(),
            Test::Condition(condition) => condition.variables().collect(),
            Test::Exists(colour) => colour.variable().into_iter().collect(),
        }
    }

    /// An equality, read in each direction that has a variable alone on one side.
    pub(super) fn equations(self) -> impl Iterator<Item = Equation<'a>> {
        let sides = match self.test {
            Test::Guard(&Guard::Compare(left, Comparison::Equal, right), true)
            | Test::Guard(&Guard::Compare(left, Comparison::NotEqual, right), false) => {
                [(left, right), (right, left)]
                    .map(|(a, b)| a.variable().zip(Some(Known::Colour(a.shift, b))))
            }
            Test::Condition(Condition::Compare(left, Comparison::Equal, right)) => {
                [(left, right), (right, left)]
                    .map(|(a, b)| a.variable().zip(Some(Known::Number(b))))
            }
            _ => [None, None],
        };
        (sides.into_iter().flatten()).map(|(unknown, known)| Equation { unknown, known })
    }

    /// Whether it is false, whatever colours the unbound variables get.
    pub(super) fn fails(self, binding: &Binding) -> bool {
        match self.test {
            Test::Guard(guard, wanted) => binding.decide(guard) == Some(!wanted),
            Test::Condition(condition) => binding.decide_condition(condition) == Some(false),
            Test::Exists(colour) => {
                let is_bound = binding.colour(ColourTerm { shift: 0, ..colour }).is_some();
                is_bound && binding.colour(colour).is_none()
            }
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

    /// The colours that it leaves to its unknown: one or none.
    pub(super) fn solve(self, binding: &Binding) -> Range<usize> {
        let solution: Option<Colour> = match self.known {
            Known::Colour(0, known) => binding.colour(known),
            Known::Colour(shift, known) => binding.colour(known).and_then(|colour| {
                let class = binding.class(self.unknown.into());
                class.shifted(colour, -i128::from(shift))
            }),
            Known::Number(known) => binding.solve(self.unknown, known),
        };
        solution.map_or(0..0, |only| only.index()..only.index() + 1)
    }
}
