//! Natural numbers of any size, for the orders of groups and orbits.
//!
//! A value is `Big` only if it does not fit in `Small`, so the derived comparisons are right and
//! everyday counts never allocate.

use std::borrow::Cow;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Mul, MulAssign};
use std::str::FromStr;

use num_bigint::BigUint;

/// An exact natural number of any size. The default is zero.
///
/// ```
/// use petrisynth_canon::Count;
///
/// let orders: Count = (1..=25u64).map(Count::from).product();
/// assert_eq!(orders.to_string(), "15511210043330985984000000");
/// assert_eq!(orders.to_u64(), None);
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Repr);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Repr {
    Small(u128),
    Big(BigUint),
}

impl Count {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Small(0));
    /// The number 1.
    pub const ONE: Self = Self(Repr::Small(1));

    /// The value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Repr::Small(value) => value.try_into().ok(),
            Repr::Big(_) => None,
        }
    }

    /// The quotient, rounded down, or `None` if the divisor is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        match (&self.0, &divisor.0) {
            (_, Repr::Small(0)) => None,
            (Repr::Small(a), Repr::Small(b)) => Some(Self(Repr::Small(a / b))),
            _ => Some(Self::from_big(&*self.big() / &*divisor.big())),
        }
    }

    pub(crate) fn factorial(n: usize) -> Self {
        // Factors are gathered in a word, so that few multiplications are of big numbers.
        let (mut product, mut word) = (Self::ONE, 1u64);
        for factor in 2..=n as u64 {
            word = word.checked_mul(factor).unwrap_or_else(|| {
                product *= word;
                factor
            });
        }
        product * word
    }

    fn from_big(value: BigUint) -> Self {
        Self(u128::try_from(&value).map_or(Repr::Big(value), Repr::Small))
    }

    fn big(&self) -> Cow<'_, BigUint> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned(BigUint::from(*value)),
            Repr::Big(value) => Cow::Borrowed(value),
        }
    }
}

impl Default for Count {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<u64> for Count {
    #[inline]
    fn from(value: u64) -> Self {
        Self(Repr::Small(value.into()))
    }
}

macro_rules! operator {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident, $checked:ident, $Fold:ident::$fold:ident, $unit:ident) => {
        impl $Assign<&Count> for Count {
            #[inline]
            fn $assign(&mut self, other: &Count) {
                if let (Repr::Small(a), Repr::Small(b)) = (&mut self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    *a = result;
                } else {
                    *self = Self::from_big((&*self.big()).$op(&*other.big()));
                }
            }
        }

        impl $Assign for Count {
            #[inline]
            fn $assign(&mut self, other: Count) {
                self.$assign(&other);
            }
        }

        impl $Assign<u64> for Count {
            #[inline]
            fn $assign(&mut self, other: u64) {
                self.$assign(&Count::from(other));
            }
        }

        impl<T> $Op<T> for Count
        where
            Count: $Assign<T>,
        {
            type Output = Count;

            #[inline]
            fn $op(mut self, other: T) -> Count {
                self.$assign(other);
                self
            }
        }

        impl<T> $Op<T> for &Count
        where
            Count: $Assign<T>,
        {
            type Output = Count;

            #[inline]
            fn $op(self, other: T) -> Count {
                self.clone().$op(other)
            }
        }

        impl<T> $Fold<T> for Count
        where
            Count: $Assign<T>,
        {
            fn $fold<I: Iterator<Item = T>>(items: I) -> Count {
                items.fold(Count::$unit, $Op::$op)
            }
        }
    };
}

operator!(Add::add, AddAssign::add_assign, checked_add, Sum::sum, ZERO);
operator!(
    Mul::mul,
    MulAssign::mul_assign,
    checked_mul,
    Product::product,
    ONE
);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(value) => value.fmt(f),
            Repr::Big(value) => value.fmt(f),
        }
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The text of a [`Count`] was not a run of decimal digits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a count is a run of decimal digits")]
#[non_exhaustive]
pub struct ParseCountError;

impl FromStr for Count {
    type Err = ParseCountError;

    fn from_str(text: &str) -> Result<Self, ParseCountError> {
        if !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseCountError);
        }
        text.parse()
            .map(Self::from_big)
            .map_err(|_| ParseCountError)
    }
}
