//! The states and steps of a machine, in numbers that say nothing of the game.

use std::collections::BTreeMap;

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
    pub(super) fn explore<S: Copy + Ord>(
        start: S,
        place: impl Fn(S) -> Option<usize>,
        steps: impl Fn(S) -> Vec<(usize, S)>,
    ) -> (Self, Vec<S>) {
        let (mut states, mut numbers) = (vec![start], BTreeMap::from([(start, 0)]));
        let mut rows = Vec::new();
        while let Some(&state) = states.get(rows.len()) {
            let mut steps = steps(state);
            steps.sort_by_key(|&(action, next)| (action, place(next)));
            let mut number = |next| {
                *numbers.entry(next).or_insert_with(|| {
                    states.push(next);
                    states.len() - 1
                })
            };
            let steps = steps.iter().map(|&(action, next)| (action, number(next)));
            rows.push(Row {
                place: place(state),
                steps: steps.collect(),
            });
        }
        (Self { rows }, states)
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
