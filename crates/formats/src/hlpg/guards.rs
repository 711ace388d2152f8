//! Expressions as guards.
//!
//! A comparison is one of colours wherever it can be, and else one of numbers. A guard that compares
//! only colours comes out as one plain [`Guard`].

use petrisynth_net::{Atom, ClassId, Comparison, Condition, Guard, Number, Operator};

use super::definitions::unknown_function;
use super::numbers::expect_divisor;
use super::scope::Scope;
use super::syntax::{Expr, Kind, Link};
use crate::assembly::{at, compare_tuples};
use crate::diagnostic::{Fault, Result};
use crate::reading::Depth;

impl<'a> Scope<'a> {
    pub(super) fn guard(&mut self, expr: &Expr<'a>) -> Result<Condition> {
        match &expr.kind {
            Kind::Truth(value) => Ok(Guard::truth(*value).into()),
            Kind::Not(inner) => self.guard(inner).map(negation),
            Kind::And(parts) => self.guards(parts).map(all),
            Kind::Or(parts) => self.guards(parts).map(any),
            Kind::Compare(sides) => self.comparison(&sides.0, sides.1, &sides.2),
            Kind::Member(left, set, span) => self.membership(left, set, *span),
            Kind::Call(call) if !matches!(&*call.0.text, "succ" | "pred") => {
                Err(unknown_function(&call.0))
            }
            _ => Err(self.expected(expr, "a condition, such as `x != y`")),
        }
    }

    pub(super) fn guards(&mut self, parts: &[Expr<'a>]) -> Result<Vec<Condition>> {
        let mut guards = Vec::with_capacity(parts.len());
        for part in parts {
            guards.push(self.guard(part)?);
        }
        Ok(guards)
    }

    pub(super) fn comparison(
        &mut self,
        left: &Expr<'_>,
        comparison: Comparison,
        right: &Expr<'_>,
    ) -> Result<Condition> {
        if self.is_number(left) && self.is_number(right) {
            let holds = comparison.holds(self.number(left)?, self.number(right)?);
            return Ok(Guard::truth(holds).into());
        }
        let span = left.span.to(right.span);
        let (left, right) = (components(left), components(right));
        if left.len() != right.len() {
            let message = format!("this compares {} colours with {}", left.len(), right.len());
            return Err(Fault::malformed(span, message));
        }
        let pairs = left.into_iter().zip(right);
        let parts = pairs.map(|(left, right)| self.pair(left, comparison, right));
        compare_tuples(parts.collect::<Result<_>>()?, comparison, all, any, span)
    }

    /// A comparison of two expressions that are not tuples.
    fn pair(&mut self, left: &Expr<'_>, how: Comparison, right: &Expr<'_>) -> Result<Condition> {
        if self.computes(left) || self.computes(right) {
            return self.of_numbers(left, how, right);
        }
        (self.of_colours(left, how, right))
            .or_else(|fault| self.of_numbers(left, how, right).map_err(|_| fault))
    }

    fn of_numbers(
        &mut self,
        left: &Expr<'_>,
        how: Comparison,
        right: &Expr<'_>,
    ) -> Result<Condition> {
        let left = self.value(left, self.depth)?;
        Ok(Condition::Compare(
            left,
            how,
            self.value(right, self.depth)?,
        ))
    }

    fn of_colours(
        &mut self,
        left: &Expr<'_>,
        how: Comparison,
        right: &Expr<'_>,
    ) -> Result<Condition> {
        let due = self.own_class(left).or_else(|| self.own_class(right));
        let (left, class) = self.colour(left, due)?;
        Ok(Guard::Compare(left, how, self.colour(right, Some(class))?.0).into())
    }

    /// Whether the expression is an operation on more than numbers and parameters.
    pub(super) fn computes(&self, expr: &Expr<'_>) -> bool {
        matches!(
            expr.kind,
            Kind::Sum(_) | Kind::Product(_) | Kind::Negate(_) | Kind::Function(_)
        ) && !self.is_number(expr)
    }

    /// An expression as a number that may depend on variables.
    pub(super) fn value(&mut self, expr: &Expr<'_>, depth: Depth) -> Result<Number> {
        match &expr.kind {
            _ if self.is_number(expr) => self.number(expr).map(Number::Constant),
            Kind::Negate(inner) => {
                let inner = self.value(inner, depth.deeper(expr.span)?)?;
                Ok(Number::operation(0, Operator::Minus, inner))
            }
            Kind::Sum(chain) | Kind::Product(chain) | Kind::Function(chain) => {
                self.operations(chain, depth)
            }
            _ => self.atom_value(expr),
        }
    }

    /// The operations of a chain, from the left.
    fn operations(&mut self, chain: &[Link<'_>], mut depth: Depth) -> Result<Number> {
        for (_, operand) in &chain[1..] {
            depth = depth.deeper(operand.span)?;
        }
        let mut value = self.value(&chain[0].1, depth)?;
        for &(operator, ref operand) in &chain[1..] {
            let right = self.value(operand, depth)?;
            expect_divisor(operator, matches!(right, Number::Constant(0)), operand.span)?;
            value = Number::operation(value, operator, right);
        }
        Ok(value)
    }

    /// The number of a variable or a constant colour.
    fn atom_value(&mut self, expr: &Expr<'_>) -> Result<Number> {
        let (colour, class) = self.colour(expr, None)?;
        let atom = match colour.atom {
            Atom::Constant(constant) => {
                Atom::Constant(self.net.shifted(class, constant, colour.shift))
            }
            Atom::Variable(_) if colour.shift == 0 => colour.atom,
            Atom::Variable(_) => {
                return Err(self
                    .expected(expr, "a number")
                    .help("where a guard computes, write `x + 1` for `succ(x)`"));
            }
        };
        self.net.builder.number(atom).map_err(|error| {
            at(expr.span)(error).help("in a cyclic class, the next colour is `succ(x)`")
        })
    }

    /// The class of a colour that has one whatever it is compared with.
    fn own_class(&self, mut expr: &Expr<'_>) -> Option<ClassId> {
        while let Kind::Call(call) = &expr.kind {
            expr = &call.1;
        }
        let name = match &expr.kind {
            Kind::Name(name) => name,
            Kind::Index(index) => &index.0.text,
            _ => return None,
        };
        match self.colours.get(&**name).map(Vec::as_slice) {
            _ if self.entities.contains_key(&**name) => Some(self.entities[&**name].class()),
            Some(&[(class, _)]) => Some(class),
            _ => None,
        }
    }
}

fn negation(condition: Condition) -> Condition {
    match condition {
        Condition::Guard(guard) => (!guard).into(),
        _ => Condition::Not(Box::new(condition)),
    }
}

pub(super) fn all(parts: Vec<Condition>) -> Condition {
    plain_guards(parts).map_or_else(Condition::And, |guards| Guard::And(guards).into())
}

pub(super) fn any(parts: Vec<Condition>) -> Condition {
    plain_guards(parts).map_or_else(Condition::Or, |guards| Guard::Or(guards).into())
}

/// The conditions as plain guards if all of them are, and else as they came.
fn plain_guards(parts: Vec<Condition>) -> Result<Vec<Guard>, Vec<Condition>> {
    if !parts.iter().all(|part| matches!(part, Condition::Guard(_))) {
        return Err(parts);
    }
    let guard = |part| match part {
        Condition::Guard(guard) => Some(guard),
        _ => None,
    };
    Ok(parts.into_iter().filter_map(guard).collect())
}

/// The parts of a tuple, with those of inner tuples spliced in.
pub(super) fn components<'e, 'a>(expr: &'e Expr<'a>) -> Vec<&'e Expr<'a>> {
    let (mut open, mut leaves) = (vec![expr], Vec::new());
    while let Some(expr) = open.pop() {
        match &expr.kind {
            Kind::Tuple(parts) => open.extend(parts.iter().rev()),
            _ => leaves.push(expr),
        }
    }
    leaves
}
