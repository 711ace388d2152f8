//! The stored forms of terms, guards and conditions: flat lists in prefix order.
//!
//! An operator says how many operands follow it. Being flat, the form does not meet a format's own
//! limit on nesting, and reading it recurses no deeper than [`MAX_DEPTH`].

use petrisynth_canon::{ClassId, Colour};
use serde::{Deserialize, Serialize};

use super::form::Restored;
use crate::Limit;
use crate::id::{SubclassId, SymPlaceId, SymProcessId, VariableId};
use crate::symmetric::condition::{Condition, Number, Operator};
use crate::symmetric::guard::{Comparison, Guard};
use crate::symmetric::parts::GoalKind;
use crate::symmetric::sorts::SymmetricNetError;
use crate::symmetric::term::{Atom, ColourTerm, Term};

/// Well above the default limit on nesting, and safe on a small stack.
pub(super) const MAX_DEPTH: u64 = 512;

pub(super) const MISPLACED: &str = "a label, a goal, a condition or a mark stands out of place";

/// A variable or constant, and its shift.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Operand {
    Variable(VariableId, i32),
    Constant(Colour, i32),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum TermSymbol {
    Colour(Operand),
    All(ClassId),
    Subclass(SubclassId),
    Tuple(usize),
    Sum(usize),
    Difference,
    Scaled(u32),
    /// No part of a term: it stands before a place's tokens, and gives the place's label.
    Copies(String, usize),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum GuardSymbol {
    Compare(Operand, Comparison, Operand),
    Member(Operand, SubclassId),
    Not,
    And(usize),
    Or(usize),
    // The others are no part of a guard, but stand before it.
    /// The entry is no transition but a goal, whose tokens are its inputs.
    Goal(GoalKind),
    /// The transition's label.
    Copies(String, Vec<Operand>),
    /// One of the conditions.
    Condition(Vec<ConditionSymbol>),
    Fair,
    Uncontrollable,
    /// The name of the transition's action.
    Action(String),
    /// An alternative of the goal.
    Alternative(Vec<(SymPlaceId, Vec<TermSymbol>)>),
    /// A variable of the goal that follows `some`.
    Existential(VariableId),
    /// The entry is no transition, but hides this variable.
    Hidden(VariableId),
    /// The entry is no transition, but declares a process of its name with these parameters.
    Process(Vec<VariableId>),
    /// The entry is no transition, but a part of this process, whose places are its inputs.
    Part(SymProcessId),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum ConditionSymbol {
    /// A guard is spelt out in these symbols too, so that no data can nest the lists without end.
    CompareColours(Operand, Comparison, Operand),
    Member(Operand, SubclassId),
    /// What follows is a plain guard.
    Guard,
    Compare(Vec<NumberSymbol>, Comparison, Vec<NumberSymbol>),
    Not,
    And(usize),
    Or(usize),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum NumberSymbol {
    Constant(i64),
    Variable(VariableId),
    Operation(Operator),
}

impl GuardSymbol {
    /// Whether it is no part of a guard.
    pub(super) fn is_mark(&self) -> bool {
        !matches!(
            self,
            Self::Compare(..) | Self::Member(..) | Self::Not | Self::And(_) | Self::Or(_)
        )
    }
}

impl Operand {
    pub(super) fn of(ColourTerm { atom, shift }: ColourTerm) -> Self {
        match atom {
            Atom::Variable(variable) => Self::Variable(variable, shift),
            Atom::Constant(colour) => Self::Constant(colour, shift),
        }
    }

    pub(super) fn restore(self) -> ColourTerm {
        let (atom, shift) = match self {
            Self::Variable(variable, shift) => (Atom::Variable(variable), shift),
            Self::Constant(colour, shift) => (Atom::Constant(colour), shift),
        };
        ColourTerm { atom, shift }
    }
}

/// A symbol of a prefix notation.
pub(super) trait Symbol: Sized {
    type Expression;

    fn spell(expression: &Self::Expression) -> Vec<Self>;

    /// The expression that starts with this symbol, given a way to read its operands.
    fn apply(
        self,
        operand: &mut dyn FnMut() -> Restored<Self::Expression>,
    ) -> Restored<Self::Expression>;
}

pub(super) fn restore<S: Symbol>(symbols: Vec<S>) -> Restored<S::Expression> {
    fn next<S: Symbol>(symbols: &mut std::vec::IntoIter<S>, depth: u64) -> Restored<S::Expression> {
        if depth > MAX_DEPTH {
            return Err(SymmetricNetError::TooDeep(Limit::Nesting(MAX_DEPTH)).into());
        }
        symbols
            .next()
            .ok_or("an expression lacks an operand")?
            .apply(&mut || next(symbols, depth + 1))
    }
    let mut symbols = symbols.into_iter();
    let expression = next(&mut symbols, 0)?;
    if symbols.len() > 0 {
        Err("an expression has an operand too many".into())
    } else {
        Ok(expression)
    }
}

fn several<T>(count: usize, operand: &mut dyn FnMut() -> Restored<T>) -> Restored<Vec<T>> {
    (0..count).map(|_| operand()).collect()
}

impl Symbol for TermSymbol {
    type Expression = Term;

    fn spell(term: &Term) -> Vec<Self> {
        let symbol = |term: &Term| match term {
            Term::Colour(colour) => Self::Colour(Operand::of(*colour)),
            Term::All(class) => Self::All(*class),
            Term::Subclass(subclass) => Self::Subclass(*subclass),
            Term::Tuple(parts) => Self::Tuple(parts.len()),
            Term::Sum(summands) => Self::Sum(summands.len()),
            Term::Difference(..) => Self::Difference,
            Term::Scaled(factor, _) => Self::Scaled(*factor),
        };
        term.subterms().map(symbol).collect()
    }

    fn apply(self, operand: &mut dyn FnMut() -> Restored<Term>) -> Restored<Term> {
        Ok(match self {
            Self::Colour(colour) => Term::Colour(colour.restore()),
            Self::All(class) => Term::All(class),
            Self::Subclass(subclass) => Term::Subclass(subclass),
            Self::Tuple(count) => Term::Tuple(several(count, operand)?),
            Self::Sum(count) => Term::Sum(several(count, operand)?),
            Self::Difference => operand()? - operand()?,
            Self::Scaled(factor) => Term::Scaled(factor, Box::new(operand()?)),
            Self::Copies(..) => return Err(MISPLACED.into()),
        })
    }
}

impl Symbol for GuardSymbol {
    type Expression = Guard;

    fn spell(guard: &Guard) -> Vec<Self> {
        let symbol = |guard: &Guard| match guard {
            Guard::Compare(left, comparison, right) => {
                Self::Compare(Operand::of(*left), *comparison, Operand::of(*right))
            }
            Guard::Member(colour, subclass) => Self::Member(Operand::of(*colour), *subclass),
            Guard::Not(_) => Self::Not,
            Guard::And(parts) => Self::And(parts.len()),
            Guard::Or(parts) => Self::Or(parts.len()),
        };
        guard.subguards().map(symbol).collect()
    }

    fn apply(self, operand: &mut dyn FnMut() -> Restored<Guard>) -> Restored<Guard> {
        Ok(match self {
            Self::Compare(left, comparison, right) => {
                Guard::Compare(left.restore(), comparison, right.restore())
            }
            Self::Member(colour, subclass) => Guard::Member(colour.restore(), subclass),
            Self::Not => !operand()?,
            Self::And(count) => Guard::And(several(count, operand)?),
            Self::Or(count) => Guard::Or(several(count, operand)?),
            _ => return Err(MISPLACED.into()),
        })
    }
}

impl Symbol for ConditionSymbol {
    type Expression = Condition;

    fn spell(condition: &Condition) -> Vec<Self> {
        let of_guard = |guard: &Guard| match guard {
            Guard::Compare(left, comparison, right) => {
                Self::CompareColours(Operand::of(*left), *comparison, Operand::of(*right))
            }
            Guard::Member(colour, subclass) => Self::Member(Operand::of(*colour), *subclass),
            Guard::Not(_) => Self::Not,
            Guard::And(parts) => Self::And(parts.len()),
            Guard::Or(parts) => Self::Or(parts.len()),
        };
        let mut symbols = Vec::new();
        for part in condition.parts() {
            symbols.push(match part {
                Condition::Guard(_) => Self::Guard,
                Condition::Compare(left, comparison, right) => {
                    Self::Compare(Symbol::spell(left), *comparison, Symbol::spell(right))
                }
                Condition::Not(_) => Self::Not,
                Condition::And(parts) => Self::And(parts.len()),
                Condition::Or(parts) => Self::Or(parts.len()),
            });
            if let Condition::Guard(guard) = part {
                symbols.extend(guard.subguards().map(of_guard));
            }
        }
        symbols
    }

    fn apply(self, operand: &mut dyn FnMut() -> Restored<Condition>) -> Restored<Condition> {
        Ok(match self {
            Self::CompareColours(left, comparison, right) => {
                Guard::Compare(left.restore(), comparison, right.restore()).into()
            }
            Self::Member(colour, subclass) => Guard::Member(colour.restore(), subclass).into(),
            Self::Guard => plain(operand()?)?.into(),
            Self::Compare(left, comparison, right) => {
                Condition::Compare(restore(left)?, comparison, restore(right)?)
            }
            Self::Not => Condition::Not(Box::new(operand()?)),
            Self::And(count) => Condition::And(several(count, operand)?),
            Self::Or(count) => Condition::Or(several(count, operand)?),
        })
    }
}

/// The guard that a condition without numbers is.
fn plain(condition: Condition) -> Restored<Guard> {
    let all = |parts: Vec<_>| parts.into_iter().map(plain).collect::<Restored<_>>();
    match condition {
        Condition::Guard(guard) => Ok(guard),
        Condition::Compare(..) => Err("a plain guard cannot compare numbers".into()),
        Condition::Not(inner) => Ok(!plain(*inner)?),
        Condition::And(parts) => all(parts).map(Guard::And),
        Condition::Or(parts) => all(parts).map(Guard::Or),
    }
}

impl Symbol for NumberSymbol {
    type Expression = Number;

    fn spell(number: &Number) -> Vec<Self> {
        let symbol = |number: &Number| match *number {
            Number::Constant(value) => Self::Constant(value),
            Number::Variable(variable) => Self::Variable(variable),
            Number::Operation(_, operator, _) => Self::Operation(operator),
        };
        number.parts().map(symbol).collect()
    }

    fn apply(self, operand: &mut dyn FnMut() -> Restored<Number>) -> Restored<Number> {
        Ok(match self {
            Self::Constant(value) => value.into(),
            Self::Variable(variable) => variable.into(),
            Self::Operation(operator) => Number::operation(operand()?, operator, operand()?),
        })
    }
}
