//! Colours for some of a net's variables, and the values of guards under them.

use std::ops::Range;

use crate::{Atom, Colour, ColourTerm, Guard, SymmetricNet, VariableId};

pub(super) struct Binding<'a> {
    pub(super) net: &'a SymmetricNet,
    /// For each variable, the colours of its class and the one that it has.
    slots: Vec<(Range<usize>, Option<Colour>)>,
}

/// The colour so many steps round its class.
#[inline]
pub(super) fn shifted(colour: Colour, shift: i64, class: &Range<usize>) -> Colour {
    if shift == 0 {
        return colour;
    }
    let position = ((colour.index() - class.start) as i64 + shift).rem_euclid(class.len() as i64);
    Colour::new(class.start + position as usize)
}

impl<'a> Binding<'a> {
    pub(super) fn new(net: &'a SymmetricNet) -> Self {
        let unbound = |variable| (net.colour_range(net.class_of(variable)), None);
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

    /// The colours of the term's class.
    #[inline]
    pub(super) fn class(&self, term: ColourTerm) -> Range<usize> {
        match term.atom {
            Atom::Variable(variable) => self.slots[variable.index()].0.clone(),
            Atom::Constant(colour) => self.net.colour_range(self.net.class_of(colour)),
        }
    }

    /// The term's colour, unless its variable is unbound.
    #[inline]
    pub(super) fn colour(&self, term: ColourTerm) -> Option<Colour> {
        let colour = match term.atom {
            Atom::Variable(variable) => self.slots[variable.index()].1?,
            Atom::Constant(colour) => colour,
        };
        Some(if term.shift == 0 {
            colour
        } else {
            shifted(colour, term.shift.into(), &self.class(term))
        })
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
            Guard::And(parts) => self.decide_any(parts, false),
            Guard::Or(parts) => self.decide_any(parts, true),
        }
    }

    /// `decisive` if some part has that value, and its opposite if none can.
    fn decide_any(&self, parts: &[Guard], decisive: bool) -> Option<bool> {
        let mut value = Some(!decisive);
        for part in parts {
            match self.decide(part) {
                Some(holds) if holds == decisive => return Some(decisive),
                Some(_) => {}
                None => value = None,
            }
        }
        value
    }
}
