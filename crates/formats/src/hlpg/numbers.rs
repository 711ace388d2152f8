//! Arithmetic on parameters, in 64 bits. Overflow is an error.

use petrisynth_net::Operator;

use super::definitions::unknown_function;
use super::scope::Scope;
use super::syntax::{Expr, Kind, Link};
use crate::diagnostic::{Fault, Result};
use crate::source::Span;
use crate::symbols::Name;

fn too_large(span: Span) -> Fault {
    Fault::malformed(span, "this number does not fit in 64 bits")
}

/// Refuses the operand at `span` if it is zero and is divided by.
pub(super) fn expect_divisor(operator: Operator, is_zero: bool, span: Span) -> Result<()> {
    if is_zero && matches!(operator, Operator::Divide | Operator::Remainder) {
        return Err(Fault::malformed(span, "division by zero"));
    }
    Ok(())
}

/// Whether the expression only computes with numbers and with names of one kind.
fn is_arithmetic(expr: &Expr<'_>, is_known: &dyn Fn(&str) -> bool) -> bool {
    match &expr.kind {
        Kind::Number(_) => true,
        Kind::Name(name) => is_known(name),
        Kind::Negate(inner) => is_arithmetic(inner, is_known),
        Kind::Sum(chain) | Kind::Product(chain) | Kind::Function(chain) => {
            chain.iter().all(|(_, e)| is_arithmetic(e, is_known))
        }
        _ => false,
    }
}

impl Scope<'_> {
    /// Whether `expr` is made of numbers and parameters alone.
    pub(super) fn is_number(&self, expr: &Expr<'_>) -> bool {
        is_arithmetic(expr, &|name| {
            let hidden = self.entities.contains_key(name) || self.colours.contains_key(name);
            !hidden && self.parameters.contains_key(name)
        })
    }

    /// As [`Self::is_number`] where only a number can stand, so that nothing hides a parameter.
    pub(super) fn is_count(&self, expr: &Expr<'_>) -> bool {
        is_arithmetic(expr, &|name| self.parameters.contains_key(name))
    }

    pub(super) fn number(&self, expr: &Expr<'_>) -> Result<i64> {
        match &expr.kind {
            Kind::Number(digits) => digits.parse().map_err(|_| too_large(expr.span)),
            Kind::Name(name) => {
                let value = Name::new(&**name, expr.span).look_up("parameter", &self.parameters);
                value.copied().map_err(|fault| {
                    fault.help("a number is made of digits and of parameters declared by `param`")
                })
            }
            Kind::Negate(inner) => self
                .number(inner)?
                .checked_neg()
                .ok_or_else(|| too_large(expr.span)),
            Kind::Sum(chain) | Kind::Product(chain) | Kind::Function(chain) => {
                self.fold(self.number(&chain[0].1)?, &chain[1..], expr.span)
            }
            Kind::Call(call) if !matches!(&*call.0.text, "succ" | "pred") => {
                Err(unknown_function(&call.0))
            }
            _ => Err(self.expected(expr, "a number")),
        }
    }

    /// The value of the chain at `span`, which goes on from `first`.
    pub(super) fn fold<'e>(
        &self,
        first: i64,
        chain: impl IntoIterator<Item = &'e Link<'e>>,
        span: Span,
    ) -> Result<i64> {
        let mut value = Some(first);
        for (operator, operand) in chain {
            let right = self.number(operand)?;
            expect_divisor(*operator, right == 0, operand.span)?;
            let apply = |left: i64| operator.apply(left.into(), right.into())?.try_into().ok();
            value = value.and_then(apply);
        }
        value.ok_or_else(|| too_large(span))
    }

    /// The product of some numbers, as a number of tokens.
    pub(super) fn multiplicity<'e>(
        &self,
        factors: impl Iterator<Item = &'e Expr<'e>>,
    ) -> Result<u32> {
        let mut product = 1_u32;
        for factor in factors {
            let value = self.number(factor)?;
            let scaled = u32::try_from(value)
                .ok()
                .and_then(|value| product.checked_mul(value));
            product = scaled.ok_or_else(|| {
                let found = i128::from(product) * i128::from(value);
                let message = format!("expected from 0 to {} tokens, found {found}", u32::MAX);
                Fault::malformed(factor.span, message)
            })?;
        }
        Ok(product)
    }
}
