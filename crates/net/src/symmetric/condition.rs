//! Guards that compute with colours that are numbers. The builder checks their classes and depth.

use std::fmt;

use smallvec::SmallVec;

use super::guard::{Comparison, Guard};
use crate::id::VariableId;

/// An operation on whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Operator {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `*`
    Times,
    /// `/`, rounded so that the remainder is never negative.
    Divide,
    /// `%`, which is never negative.
    Remainder,
    /// `min(a, b)`
    Min,
    /// `max(a, b)`
    Max,
    /// `abs(a - b)`
    Distance,
}

impl Operator {
    /// The result, unless it divides by zero or overflows.
    pub fn apply(self, left: i128, right: i128) -> Option<i128> {
        match self {
            Self::Plus => left.checked_add(right),
            Self::Minus => left.checked_sub(right),
            Self::Times => left.checked_mul(right),
            Self::Divide => left.checked_div_euclid(right),
            Self::Remainder => left.checked_rem_euclid(right),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::Distance => left.checked_sub(right)?.checked_abs(),
        }
    }

    /// The operator as Rust spells it, or the name of its function.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Min => "min",
            Self::Max => "max",
            Self::Distance => "abs",
        }
    }

    /// How tightly it binds.
    fn precedence(self) -> u8 {
        match self {
            Self::Plus | Self::Minus => 1,
            Self::Times | Self::Divide | Self::Remainder => 2,
            Self::Min | Self::Max | Self::Distance => 3,
        }
    }
}

/// An expression for a whole number. Numbers and variables convert into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Number {
    /// A fixed number.
    Constant(i64),
    /// The number that a variable's colour spells.
    Variable(VariableId),
    /// An operation on two numbers.
    Operation(Box<Number>, Operator, Box<Number>),
}

impl Number {
    /// The operation on `left` and `right`.
    pub fn operation(left: impl Into<Self>, operator: Operator, right: impl Into<Self>) -> Self {
        Self::Operation(Box::new(left.into()), operator, Box::new(right.into()))
    }

    /// The variables within it, from left to right.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.parts().filter_map(Self::variable)
    }

    /// The expression with the brackets that it needs, and each variable as `name` spells it.
    pub fn display<N: fmt::Display>(&self, name: impl Fn(VariableId) -> N) -> impl fmt::Display {
        self.spell(0, &name)
    }

    /// The text of the expression beside an operator of this precedence.
    fn spell<N: fmt::Display>(&self, around: u8, name: &impl Fn(VariableId) -> N) -> String {
        match self {
            // The least number has no positive twin for a reader to negate.
            Self::Constant(i64::MIN) => format!("({} - 1)", i64::MIN + 1),
            Self::Constant(value) => value.to_string(),
            Self::Variable(variable) => name(*variable).to_string(),
            Self::Operation(left, Operator::Distance, right) => match **right {
                Self::Constant(0) => format!("abs({})", left.spell(0, name)),
                _ => format!("abs({} - {})", left.spell(1, name), right.spell(2, name)),
            },
            Self::Operation(left, function @ (Operator::Min | Operator::Max), right) => {
                let (left, right) = (left.spell(0, name), right.spell(0, name));
                format!("{}({left}, {right})", function.symbol())
            }
            Self::Operation(left, operator, right) => {
                let own = operator.precedence();
                let (left, right) = (left.spell(own, name), right.spell(own + 1, name));
                let (open, close) = if own < around { ("(", ")") } else { ("", "") };
                format!("{open}{left} {} {right}{close}", operator.symbol())
            }
        }
    }

    /// The variable, if the expression is nothing more.
    pub(crate) fn variable(&self) -> Option<VariableId> {
        match self {
            Self::Variable(variable) => Some(*variable),
            _ => None,
        }
    }

    /// This expression and all within it, each before its parts, from left to right.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut stack = SmallVec::<[&Self; 8]>::from_elem(self, 1);
        std::iter::from_fn(move || {
            let number = stack.pop()?;
            if let Self::Operation(left, _, right) = number {
                stack.extend([&**right, &**left]);
            }
            Some(number)
        })
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::Constant(value)
    }
}

impl From<VariableId> for Number {
    fn from(variable: VariableId) -> Self {
        Self::Variable(variable)
    }
}

/// A guard that may also compare numbers. A [`Guard`] converts into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// A guard on colours holds.
    Guard(Guard),
    /// Two numbers are so related. That is false if one divides by zero, or overflows 128 bits.
    ///
    /// An equation (`==` or `!=`) that has an operation holds modulo the size of a cyclic range of
    /// numbers: the class of a variable that stands alone on one side, or, if none does, the only
    /// cyclic class among its variables. So in a cyclic `0..3`, `z == x + 1` holds for 0 and 3.
    Compare(Number, Comparison, Number),
    /// The condition does not hold.
    Not(Box<Condition>),
    /// All of the conditions hold; true if there are none.
    And(Vec<Condition>),
    /// One of the conditions holds; false if there are none.
    Or(Vec<Condition>),
}

impl Condition {
    /// `left` and `right` are so related.
    pub fn compare(
        left: impl Into<Number>,
        comparison: Comparison,
        right: impl Into<Number>,
    ) -> Self {
        Self::Compare(left.into(), comparison, right.into())
    }

    /// The variables within it, from left to right.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.parts().flat_map(|part| match part {
            Self::Guard(guard) => Vec::from_iter(guard.variables()),
            Self::Compare(left, _, right) => left.variables().chain(right.variables()).collect(),
            Self::Not(_) | Self::And(_) | Self::Or(_) => Vec::new(),
        })
    }

    /// This condition and all within it, each before its parts, from left to right.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut stack = SmallVec::<[&Self; 8]>::from_elem(self, 1);
        std::iter::from_fn(move || {
            let condition = stack.pop()?;
            match condition {
                Self::Guard(_) | Self::Compare(..) => {}
                Self::Not(inner) => stack.push(inner),
                Self::And(parts) | Self::Or(parts) => stack.extend(parts.iter().rev()),
            }
            Some(condition)
        })
    }

    /// Drops a condition of any depth without recursion.
    pub(super) fn dismantle(self) {
        let (mut conditions, mut numbers) = (vec![self], Vec::new());
        while let Some(condition) = conditions.pop() {
            match condition {
                Self::Guard(guard) => guard.dismantle(),
                Self::Compare(left, _, right) => numbers.extend([left, right]),
                Self::Not(inner) => conditions.push(*inner),
                Self::And(parts) | Self::Or(parts) => conditions.extend(parts),
            }
        }
        while let Some(number) = numbers.pop() {
            if let Number::Operation(left, _, right) = number {
                numbers.extend([*left, *right]);
            }
        }
    }
}

impl From<Guard> for Condition {
    fn from(guard: Guard) -> Self {
        Self::Guard(guard)
    }
}
