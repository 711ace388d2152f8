//! What the caller may say about a reading: parameters and limits.

use std::collections::BTreeMap;

use petrisynth_net::Limits;

use crate::diagnostic::{Fault, ReadError, ReadErrorKind, Result, Shown};

/// How to [`read`](crate::read) a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
pub struct ReadOptions {
    pub(crate) parameters: BTreeMap<String, i64>,
    pub(crate) limits: Limits,
}

impl ReadOptions {
    /// No overrides, and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Overrides a `param` of a `.hlpg` file; the last value for a name counts. Reading fails if
    /// the file has no such parameter.
    #[must_use]
    pub fn with_parameter(mut self, name: impl Into<String>, value: i64) -> Self {
        self.parameters.insert(name.into(), value);
        self
    }

    /// Overrides parameters as a user wrote it: `n=5`, or `n=5, k=2`.
    ///
    /// # Errors
    ///
    /// If an item is not a name, `=` and a whole number.
    pub fn with_assignment(self, assignment: &str) -> Result<Self, ReadError> {
        let (mut options, mut start) = (self, 0);
        // A name may hold commas and blanks, so an item ends only after its value.
        for (end, _) in assignment.match_indices(|c: char| c == ',' || c.is_whitespace()) {
            let item = &assignment[start..end];
            let ends_here = assignment[end..].starts_with(',') || assignment[end..].contains('=');
            if ends_here
                && item
                    .split_once('=')
                    .is_some_and(|(_, value)| !value.trim().is_empty())
            {
                options = options.with_item(item.trim_start_matches([',', ' ']))?;
                start = end;
            }
        }
        match assignment[start..].trim_start_matches([',', ' ']) {
            "" if start > 0 => Ok(options),
            last => options.with_item(last),
        }
    }

    fn with_item(self, assignment: &str) -> Result<Self, ReadError> {
        let parts = assignment
            .rsplit_once('=')
            .map(|(name, value)| (name.trim(), value.trim().parse()));
        match parts {
            Some((name, Ok(value))) if !name.is_empty() => Ok(self.with_parameter(name, value)),
            _ => {
                let expected = "a parameter, `=` and a whole number of at most 18 digits";
                let message = format!("expected {expected}, found {}", Shown(assignment));
                let fault = Fault::new(ReadErrorKind::Parameter, None, message);
                Err(fault.help("write it as in `n=5`").into_error(None))
            }
        }
    }

    /// Uses these limits on the size of the file, on nesting, on classes and on nodes.
    ///
    /// Whatever the limit says, no term is read that is more than 300 levels deep.
    #[must_use]
    pub fn with_limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }
}

/// Refuses an override of a parameter that is not among those `declared`.
pub(crate) fn check_overrides(overrides: &BTreeMap<String, i64>, declared: &[&str]) -> Result<()> {
    let Some(name) = overrides
        .keys()
        .find(|name| !declared.contains(&name.as_str()))
    else {
        return Ok(());
    };
    let list: Vec<_> = declared
        .iter()
        .take(20)
        .map(|name| Shown(name).to_string())
        .collect();
    let message = format!("the file has no parameter {}", Shown(name));
    Err(Fault::new(ReadErrorKind::Parameter, None, message)
        .suggest(name, declared.iter().copied())
        .help(match declared {
            [] => "it has none at all; a .hlpg file declares them with `param`".to_owned(),
            _ => format!("it has {}", list.join(", ")),
        }))
}
