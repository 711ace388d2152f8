//! Literals.

use std::ops::Not;

/// A variable of a [`Sat`](crate::Sat), or its negation. It means nothing to another solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(crate) batsat::Lit);

impl Lit {
    pub(crate) fn of(variable: batsat::Var) -> Self {
        Self(batsat::Lit::new(variable, true))
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}
