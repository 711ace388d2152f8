//! Names where a file writes them, and the tables of what they stand for.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::diagnostic::{Fault, Result, Shown};
use crate::source::Span;

/// What the declared names of one kind stand for.
pub(crate) type Table<'a, T> = HashMap<Cow<'a, str>, T>;

/// A name where it is written. Its errors call it a `what`, such as a place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Name<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) span: Span,
}

impl<'a> Name<'a> {
    pub(crate) fn new(text: impl Into<Cow<'a, str>>, span: Span) -> Self {
        Self {
            text: text.into(),
            span,
        }
    }

    /// Enters the name in a table, which must not have it yet.
    pub(crate) fn declare<T>(&self, what: &str, table: &mut Table<'a, T>, value: T) -> Result<()> {
        match table.insert(self.text.clone(), value) {
            None => Ok(()),
            Some(_) => Err(self.duplicate(what)),
        }
    }

    /// What the name stands for in a table.
    pub(crate) fn look_up<'t, T>(&self, what: &str, table: &'t Table<'_, T>) -> Result<&'t T> {
        let known = table.keys().map(|name| &**name);
        (table.get(&*self.text)).ok_or_else(|| self.unknown(what, known))
    }

    /// The error for a name that nothing declares, with the nearest of those that are declared.
    pub(crate) fn unknown<'k>(
        &self,
        what: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Fault {
        let message = format!("unknown {what} {}", Shown(&self.text));
        Fault::malformed(self.span, message).suggest(&self.text, known)
    }

    pub(crate) fn duplicate(&self, what: &str) -> Fault {
        let message = format!("the {what} {} is declared twice", Shown(&self.text));
        Fault::malformed(self.span, message)
    }
}
