//! The states and steps of a machine, in numbers that say nothing of the game.

use std::hash::Hash;

use ahash::RandomState;
use indexmap::IndexSet;

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub(crate) struct Table {
    pub(crate) rows: Vec<Row>,
}

/// A state. It has no place if the process has no token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub(crate) struct Row {
    pub(crate) place: Option<usize>,
    /// Actions with the states that they lead to, sorted by action and then by the state's place.
    pub(crate) steps: Vec<(usize, usize)>,
}

impl Table {
    /// The table of what `steps` lead to from `start`, and what each of its states stands for.
    ///
    /// States are numbered breadth first, so two deterministic machines that differ only in the names
    /// of their states get equal tables.
    pub(super) fn explore<S: Copy + Eq + Hash>(
        start: S,
        place: impl Fn(S) -> Option<usize>,
        steps: impl Fn(S) -> Vec<(usize, S)>,
    ) -> (Self, Vec<S>) {
        let mut states = IndexSet::<_, RandomState>::from_iter([start]);
        let mut rows = Vec::new();
        while let Some(&state) = states.get_index(rows.len()) {
            let mut steps = steps(state);
            steps.sort_by_key(|&(action, next)| (action, place(next)));
            let numbered = |&(action, next): &_| (action, states.insert_full(next).0);
            rows.push(Row {
                place: place(state),
                steps: steps.iter().map(numbered).collect(),
            });
        }
        (Self { rows }, Vec::from_iter(states))
    }

    /// The same machine, numbered from another start.
    pub(super) fn started_in(&self, start: usize) -> Self {
        let place = |state: usize| self.rows[state].place;
        Self::explore(start, place, |state| self.rows[state].steps.clone()).0
    }

    /// The number of states and steps together.
    pub(crate) fn size(&self) -> usize {
        self.rows.iter().map(|row| 1 + row.steps.len()).sum()
    }
}
