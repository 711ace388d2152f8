//! Arithmetic on parameters, in 64 bits. Overflow is an error.

use super::scope::Scope;
use super::syntax::{Expr, Kind, Operator};
use crate::diagnostic::{Fault, Result};

impl Scope<'_> {
    /// Whether `expr` is made of numbers and parameters alone.
    pub(super) fn is_number(&self, expr: &Expr<'_>) -> bool {
        match &expr.kind {
            Kind::Number(_) => true,
            Kind::Name(name) => {
                let hidden =
                    self.entities.contains_key(&**name) || self.colours.contains_key(&**name);
                !hidden && self.parameters.contains_key(&**name)
            }
            Kind::Negate(inner) => self.is_number(inner),
            Kind::Sum(chain) | Kind::Product(chain) => {
                chain.iter().all(|(_, operand)| self.is_number(operand))
            }
            _ => false,
        }
    }

    pub(super) fn number(&self, expr: &Expr<'_>) -> Result<i64> {
        let too_large = || Fault::malformed(expr.span, "this number does not fit in 64 bits");
        match &expr.kind {
            Kind::Number(digits) => digits.parse().map_err(|_| too_large()),
            Kind::Name(name) => self.parameters.get(&**name).copied().ok_or_else(|| {
                Fault::unknown(
                    expr.span,
                    "parameter",
                    name,
                    self.parameters.keys().map(|k| &**k),
                )
                .help("a number is made of digits and of parameters declared by `param`")
            }),
            Kind::Negate(inner) => self.number(inner)?.checked_neg().ok_or_else(too_large),
            Kind::Sum(chain) => self.fold(0, chain)?.ok_or_else(too_large),
            Kind::Product(chain) => self.fold(1, chain)?.ok_or_else(too_large),
            _ => Err(Fault::expected(
                expr.span,
                "a number",
                self.written(expr.span),
            )),
        }
    }

    /// The value of a chain, unless it overflows.
    fn fold(&self, neutral: i64, chain: &[(Operator, Expr<'_>)]) -> Result<Option<i64>> {
        let mut value = Some(neutral);
        for (operator, operand) in chain {
            let right = self.number(operand)?;
            let apply = match operator {
                Operator::Divide | Operator::Remainder if right == 0 => {
                    return Err(Fault::malformed(operand.span, "division by zero"));
                }
                Operator::Plus => i64::checked_add,
                Operator::Minus => i64::checked_sub,
                Operator::Times => i64::checked_mul,
                Operator::Divide => i64::checked_div_euclid,
                Operator::Remainder => i64::checked_rem_euclid,
            };
            value = value.and_then(|left| apply(left, right));
        }
        Ok(value)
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
