//! Colours for some of a net's variables, and the values of guards and conditions under them.

use petrisynth_canon::Colour;

use crate::id::VariableId;
use crate::symmetric::condition::{Condition, Number};
use crate::symmetric::guard::{Comparison, Guard};
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::Class;
use crate::symmetric::term::{Atom, ColourTerm};

pub(super) struct Binding<'a> {
    pub(super) net: &'a SymmetricNet,
    /// For each variable, its class and the colour that it has.
    slots: Vec<(&'a Class, Option<Colour>)>,
}

impl<'a> Binding<'a> {
    pub(super) fn new(net: &'a SymmetricNet) -> Self {
        let unbound = |variable| (net.class(net.class_of(variable)), None);
        Self {
            net,
            slots: net.variables().map(unbound).collect(),
        }
    }

    #[inline]
    pub(super) fn set(&mut self, variable: VariableId, colour: Option<Colour>) {
        self.slots[variable.index()].1 = colour;
    }

    /// Gives each variable its colour in the mode.
    #[inline]
    pub(super) fn bind(&mut self, variables: &[VariableId], mode: &[Colour]) {
        for (&variable, &colour) in variables.iter().zip(mode) {
            self.set(variable, Some(colour));
        }
    }

    pub(super) fn unbind(&mut self, variables: &[VariableId]) {
        variables
            .iter()
            .for_each(|&variable| self.set(variable, None));
    }

    /// The term's class.
    #[inline]
    pub(super) fn class(&self, term: ColourTerm) -> &'a Class {
        match term.atom {
            Atom::Variable(variable) => self.slots[variable.index()].0,
            Atom::Constant(colour) => self.net.class(self.net.class_of(colour)),
        }
    }

    /// The term's colour, unless its variable is unbound or its result leaves the class.
    #[inline]
    pub(super) fn colour(&self, term: ColourTerm) -> Option<Colour> {
        let colour = match term.atom {
            Atom::Variable(variable) => self.slots[variable.index()].1?,
            Atom::Constant(colour) => colour,
        };
        match term.shift {
            0 => Some(colour),
            shift => self.class(term).shifted(colour, shift.into()),
        }
    }

    /// Whether the guard holds, in Kleene's logic: `None` if that may depend on unbound variables.
    pub(super) fn decide(&self, guard: &Guard) -> Option<bool> {
        match guard {
            Guard::Compare(left, comparison, right) => {
                Some(comparison.holds(self.colour(*left)?, self.colour(*right)?))
            }
            Guard::Member(term, subclass) => Some(
                self.net
                    .subclass_colours(*subclass)
                    .binary_search(&self.colour(*term)?)
                    .is_ok(),
            ),
            Guard::Not(inner) => self.decide(inner).map(|holds| !holds),
            Guard::And(parts) => any_is(false, parts.iter().map(|part| self.decide(part))),
            Guard::Or(parts) => any_is(true, parts.iter().map(|part| self.decide(part))),
        }
    }

    /// As [`Self::decide`], for a condition.
    pub(super) fn decide_condition(&self, condition: &Condition) -> Option<bool> {
        let decide = |part| self.decide_condition(part);
        match condition {
            Condition::Guard(guard) => self.decide(guard),
            Condition::Compare(left, comparison, right) => self.compare(left, *comparison, right),
            Condition::Not(inner) => decide(inner).map(|holds| !holds),
            Condition::And(parts) => any_is(false, parts.iter().map(decide)),
            Condition::Or(parts) => any_is(true, parts.iter().map(decide)),
        }
    }

    fn compare(&self, left: &Number, comparison: Comparison, right: &Number) -> Option<bool> {
        let mut variables = left.variables().chain(right.variables());
        if variables.any(|variable| self.slots[variable.index()].1.is_none()) {
            return None;
        }
        let (Some(a), Some(b)) = (self.value(left), self.value(right)) else {
            return Some(false);
        };
        Some(match self.wrapping_class(left, comparison, right) {
            Some(class) => {
                let size = class.colours.len() as i128;
                comparison.holds(a.rem_euclid(size), b.rem_euclid(size))
            }
            None => comparison.holds(a, b),
        })
    }

    /// The only colour of `unknown` that can make it equal to `known`, whose variables are bound.
    pub(super) fn solve(&self, unknown: VariableId, known: &Number) -> Option<Colour> {
        let (class, mut value) = (self.class(unknown.into()), self.value(known)?);
        if (self.wrapping_class(&unknown.into(), Comparison::Equal, known)).is_some() {
            let least = i128::from(class.numbering.as_ref()?.value(0));
            let size = class.colours.len() as i128;
            value = least + (value.rem_euclid(size) - least).rem_euclid(size);
        }
        class.colour_numbered(value)
    }

    /// The value, unless a variable is unbound or an operation has no result.
    fn value(&self, number: &Number) -> Option<i128> {
        match number {
            Number::Constant(value) => Some((*value).into()),
            Number::Variable(variable) => {
                let (class, colour) = self.slots[variable.index()];
                Some(
                    class
                        .numbering
                        .as_ref()?
                        .value(class.position(colour?))
                        .into(),
                )
            }
            Number::Operation(left, operator, right) => {
                operator.apply(self.value(left)?, self.value(right)?)
            }
        }
    }

    /// The class modulo whose size a comparison is taken; [`Condition::Compare`] has the rule.
    fn wrapping_class(
        &self,
        left: &Number,
        comparison: Comparison,
        right: &Number,
    ) -> Option<&Class> {
        let computes = |number: &Number| matches!(number, Number::Operation(..));
        if comparison.is_order() || !(computes(left) || computes(right)) {
            return None;
        }
        let class = |variable: VariableId| self.class(variable.into());
        let wraps = |class: &&Class| class.cyclic && class.is_range();
        if let Some(alone) = left.variable().or(right.variable()) {
            return Some(class(alone)).filter(wraps);
        }
        let mut cyclic = (left.variables().chain(right.variables()).map(class)).filter(wraps);
        let first = cyclic.next()?;
        cyclic
            .all(|other| other.colours == first.colours)
            .then_some(first)
    }
}

/// `decisive` if one of the values is, and its opposite if none can be.
fn any_is(decisive: bool, values: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(!decisive);
    for value in values {
        match value {
            Some(holds) if holds == decisive => return Some(decisive),
            Some(_) => {}
            None => result = None,
        }
    }
    result
}
