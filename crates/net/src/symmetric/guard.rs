//! The conditions on a transition's modes. The builder checks their sorts and depth.

use std::ops::{BitAnd, BitOr, Not};

use super::term::ColourTerm;
use crate::id::{SubclassId, VariableId};

/// A relation between two colours of one class. Colours are ordered as they were declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Comparison {
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
}

impl Comparison {
    /// Whether `left` and `right` are so related.
    #[inline]
    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }

    /// Whether it asks more than whether the two are equal.
    #[doc(hidden)]
    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::NotEqual)
    }

    /// The operator as Rust spells it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

/// A condition on the variables of a transition. `&`, `|` and `!` combine guards.
///
/// Equality of tuples is the conjunction of the equalities of their parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Guard {
    /// Two colours of one class are so related.
    Compare(ColourTerm, Comparison, ColourTerm),
    /// The colour belongs to the subclass.
    Member(ColourTerm, SubclassId),
    /// The guard does not hold.
    Not(Box<Guard>),
    /// All of the guards hold; true if there are none.
    And(Vec<Guard>),
    /// One of the guards holds; false if there are none.
    Or(Vec<Guard>),
}

impl Guard {
    /// The guard of a transition that has none.
    pub const TRUE: Self = Self::And(Vec::new());
    /// The guard that no mode satisfies.
    pub const FALSE: Self = Self::Or(Vec::new());

    /// [`Self::TRUE`] or [`Self::FALSE`].
    #[doc(hidden)]
    pub fn truth(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    /// `left` and `right` are so related.
    pub fn compare(
        left: impl Into<ColourTerm>,
        comparison: Comparison,
        right: impl Into<ColourTerm>,
    ) -> Self {
        Self::Compare(left.into(), comparison, right.into())
    }

    /// `left == right`.
    pub fn equal(left: impl Into<ColourTerm>, right: impl Into<ColourTerm>) -> Self {
        Self::compare(left, Comparison::Equal, right)
    }

    /// `left != right`.
    pub fn not_equal(left: impl Into<ColourTerm>, right: impl Into<ColourTerm>) -> Self {
        Self::compare(left, Comparison::NotEqual, right)
    }

    /// The colour belongs to the subclass.
    pub fn member(colour: impl Into<ColourTerm>, subclass: SubclassId) -> Self {
        Self::Member(colour.into(), subclass)
    }

    /// This guard and all within it, each before its parts, from left to right.
    pub fn subguards(&self) -> impl Iterator<Item = &Guard> {
        let mut stack = smallvec::SmallVec::<[&Guard; 8]>::from_elem(self, 1);
        std::iter::from_fn(move || {
            let guard = stack.pop()?;
            match guard {
                Self::Compare(..) | Self::Member(..) => {}
                Self::Not(inner) => stack.push(inner),
                Self::And(parts) | Self::Or(parts) => stack.extend(parts.iter().rev()),
            }
            Some(guard)
        })
    }

    /// The expressions for single colours within it, from left to right.
    pub fn colour_terms(&self) -> impl Iterator<Item = ColourTerm> {
        let operands = |guard: &Guard| match *guard {
            Self::Compare(left, _, right) => [Some(left), Some(right)],
            Self::Member(colour, _) => [Some(colour), None],
            _ => [None, None],
        };
        self.subguards().flat_map(operands).flatten()
    }

    /// The variables within it, from left to right.
    #[doc(hidden)]
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.colour_terms().filter_map(ColourTerm::variable)
    }

    /// Drops a guard of any depth without recursion.
    pub(super) fn dismantle(self) {
        let mut stack = vec![self];
        while let Some(guard) = stack.pop() {
            match guard {
                Self::Compare(..) | Self::Member(..) => {}
                Self::Not(inner) => stack.push(*inner),
                Self::And(parts) | Self::Or(parts) => stack.extend(parts),
            }
        }
    }
}

impl Default for Guard {
    fn default() -> Self {
        Self::TRUE
    }
}

macro_rules! connective {
    ($Operator:ident, $method:ident, $Variant:ident) => {
        /// The operands of the same connective are spliced in, and a lone operand stands for itself.
        impl $Operator for Guard {
            type Output = Guard;

            fn $method(self, other: Guard) -> Guard {
                let operands = |guard| match guard {
                    Self::$Variant(operands) => operands,
                    guard => vec![guard],
                };
                let mut all = operands(self);
                all.extend(operands(other));
                <[Guard; 1]>::try_from(all).map_or_else(Self::$Variant, |[only]| only)
            }
        }
    };
}

connective!(BitAnd, bitand, And);
connective!(BitOr, bitor, Or);

impl Not for Guard {
    type Output = Guard;

    fn not(self) -> Guard {
        Self::Not(Box::new(self))
    }
}
