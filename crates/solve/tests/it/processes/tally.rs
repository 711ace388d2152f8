//! How often each case came up in a run.

use std::collections::BTreeMap;
use std::fmt;

#[derive(Default)]
pub(super) struct Tally(BTreeMap<String, u64>);

impl Tally {
    pub(super) fn add(&mut self, case: impl Into<String>) {
        *self.0.entry(case.into()).or_default() += 1;
    }

    pub(super) fn add_if(&mut self, holds: bool, case: impl Into<String>) {
        if holds {
            self.add(case);
        }
    }

    pub(super) fn count(&self, case: &str) -> u64 {
        self.0.get(case).copied().unwrap_or_default()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.0.iter();
        lines.try_for_each(|(case, count)| writeln!(f, "{count:>7}  {case}"))
    }
}
