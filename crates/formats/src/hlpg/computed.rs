//! Arithmetic where a colour is expected, as in `P((l + 1) % 4)`.
//!
//! A term cannot compute, so such a colour becomes a variable of its own, named as it is written,
//! and an equation for it joins the guard. What can be read as a bag, such as `2 * x`, stays one.

use petrisynth_net::{Atom, ClassId, Comparison, Condition, Number, Operator};

use super::scope::{Entity, Scope};
use super::syntax::{Expr, Kind};
use crate::diagnostic::{Fault, Result};
use crate::symbols::Name;

impl Scope<'_> {
    /// Whether the expression is a number to compute where a colour of the class `due` is expected.
    pub(super) fn is_computed(&self, expr: &Expr<'_>, due: Option<ClassId>) -> bool {
        let has_numbers = |class| {
            let first = Atom::Constant(self.net.colour(class, 0));
            self.net.builder.number(first).is_ok()
        };
        due.is_some_and(has_numbers)
            && !self.is_colour(expr)
            && !self.is_bag(expr)
            && !self.has_set(expr)
    }

    /// Whether it is one colour that a term can spell: a name, a number, `succ(x)` or `x + 1`.
    fn is_colour(&self, expr: &Expr<'_>) -> bool {
        match &expr.kind {
            _ if self.is_number(expr) => true,
            Kind::Sum(chain) => self
                .offset_base(chain)
                .is_some_and(|base| self.is_colour(base)),
            Kind::Product(_) | Kind::Negate(_) | Kind::Function(_) => false,
            _ => true,
        }
    }

    /// Whether it is a sum, a difference or a multiple of colours, none of them a bare number.
    fn is_bag(&self, expr: &Expr<'_>) -> bool {
        let is_operand = |e: &Expr<'_>| self.is_bag(e) || (!self.is_number(e) && self.is_colour(e));
        match &expr.kind {
            Kind::Sum(chain) => chain.iter().all(|(_, operand)| is_operand(operand)),
            Kind::Product(chain) => chain.split_last().is_some_and(|((_, last), factors)| {
                chain
                    .iter()
                    .all(|(operator, _)| *operator == Operator::Times)
                    && factors.iter().all(|(_, factor)| self.is_count(factor))
                    && is_operand(last)
            }),
            _ => false,
        }
    }

    /// Whether it is a sum or a product that has a class, a subclass or a tuple in it.
    fn has_set(&self, expr: &Expr<'_>) -> bool {
        match &expr.kind {
            Kind::Sum(chain) | Kind::Product(chain) => chain.iter().any(|(_, e)| self.has_set(e)),
            Kind::Tuple(_) => true,
            _ => self.names_set(expr),
        }
    }

    /// The colour of the class whose number is the expression's value.
    pub(super) fn computed(&mut self, expr: &Expr<'_>, class: ClassId) -> Result<Entity> {
        let number = self.value(expr, self.depth)?;
        if number.variables().next().is_none() {
            let value = constant(&number)
                .ok_or_else(|| Fault::malformed(expr.span, "this has no value"))?;
            return self.named_colour(&value.to_string(), Some(class), expr.span);
        }
        let words = Vec::from_iter(self.written(expr.span).split_whitespace());
        let name = Name::new(words.join(" "), expr.span);
        let namesake = match self.entities.get(&name.text) {
            Some(&Entity::Colour(colour, other)) if other == class => colour.variable(),
            _ => None,
        };
        // Within definitions, one text can have several values.
        let is_free =
            |&x: &_| (self.equations.iter()).all(|(y, known)| *y != x || *known == number);
        let variable = match namesake.filter(is_free) {
            Some(variable) => variable,
            None => self.net.add_variable(&name.text, class, expr.span)?,
        };
        self.net.derive(variable, number.variables(), expr.span)?;
        if self.equations.iter().all(|&(other, _)| other != variable) {
            self.equations.push((variable, number));
        }
        let entity = Entity::Colour(variable.into(), class);
        self.entities.entry(name.text).or_insert(entity);
        Ok(entity)
    }

    /// The equations of the colours that have been computed since the last call.
    pub(super) fn take_equations(&mut self) -> impl Iterator<Item = Condition> {
        let equations = self.equations.drain(..);
        equations.map(|(variable, value)| Condition::compare(variable, Comparison::Equal, value))
    }
}

/// The value of a number without variables, unless it divides by zero or overflows.
fn constant(number: &Number) -> Option<i128> {
    match number {
        Number::Constant(value) => Some((*value).into()),
        Number::Operation(left, operator, right) => {
            operator.apply(constant(left)?, constant(right)?)
        }
        _ => None,
    }
}
