//! The machine of one process, which runs without the game and without the others.

use std::sync::Arc;

use petrisynth_net::{ActionId, PlaceId, ProcessId};

use super::memory::memories;
use super::table::Table;

/// The deterministic machine of one process, in its current state. [`Machines`](crate::Machines) has
/// an example.
///
/// Call [`step`](Self::step) for each action in which the process takes part: each that takes its
/// token or gives it one. Where several processes meet, the action may happen if all
/// [allow](Self::allows) it, and each of them then steps.
///
/// Ids are those of the game. A machine knows the names of its own, so it can be sent or stored alone.
/// A clone is cheap, and goes its own way from the same state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    pub(super) legend: Arc<Legend>,
    pub(super) table: Arc<Table>,
    pub(super) state: usize,
}

/// What a table means to one process.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub(super) struct Legend {
    pub(super) owner: Owner,
    pub(super) name: Name,
    pub(super) start: usize,
    pub(super) actions: Vec<(ActionId, Name)>,
    pub(super) places: Vec<(PlaceId, Name)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub(super) struct Name {
    /// `Thread(t1)`
    pub(super) shown: String,
    /// `Thread_t1`
    pub(super) plain: String,
}

/// Whose decisions a [`Machine`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Owner {
    /// A process that the game declares.
    Process(ProcessId),
    /// A system place outside the processes, whose token refuses something. It remembers nothing.
    Place(PlaceId),
}

/// Why a [`Machine`] does not take a step. Its state is as before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// The machine refuses the action, or no play of the strategy has it here.
    #[error("the action cannot happen in this state")]
    Impossible,
    /// A hidden colour decides where the token goes, so [`Machine::step_to`] has to be told.
    #[error("the action can lead to several places")]
    PlaceNeeded,
}

/// Running.
impl Machine {
    /// The process in the user's words: `Thread(t1)`.
    pub fn name(&self) -> &str {
        &self.legend.name.shown
    }

    /// Whose machine it is.
    pub fn owner(&self) -> Owner {
        self.legend.owner
    }

    /// The place of the process's token. There is none before the process starts and after it ends.
    pub fn place(&self) -> Option<PlaceId> {
        self.place_in(self.state)
    }

    /// The actions that can come next, each once.
    ///
    /// These are the actions that the strategy chooses, and those that it cannot refuse and has to
    /// expect. Whether one can happen right now also depends on the other places that it takes from.
    pub fn allowed(&self) -> impl Iterator<Item = ActionId> {
        let steps = self.table.rows[self.state]
            .steps
            .chunk_by(|a, b| a.0 == b.0);
        steps.map(|alike| self.legend.actions[alike[0].0].0)
    }

    /// Whether the action is among those [`allowed`](Self::allowed).
    pub fn allows(&self, action: ActionId) -> bool {
        self.steps_in(self.state).any(|step| step.0 == action)
    }

    /// Goes to the state after the action.
    ///
    /// # Errors
    ///
    /// If the action is not allowed, or does not determine the next place.
    pub fn step(&mut self, action: ActionId) -> Result<(), StepError> {
        self.step_where(action, |_| true)
    }

    /// Goes to the state after an action that has put the token on this place, or has ended it.
    ///
    /// # Errors
    ///
    /// If the action is not allowed, or cannot lead there.
    pub fn step_to(&mut self, action: ActionId, place: Option<PlaceId>) -> Result<(), StepError> {
        self.step_where(action, |next| next == place)
    }

    fn step_where(
        &mut self,
        action: ActionId,
        fits: impl Fn(Option<PlaceId>) -> bool,
    ) -> Result<(), StepError> {
        let found = {
            let steps = self.steps_in(self.state);
            let mut steps = steps.filter(|&(a, next)| a == action && fits(self.place_in(next)));
            (steps.next(), steps.next())
        };
        self.state = match found {
            (None, _) => return Err(StepError::Impossible),
            (Some((_, next)), None) => next,
            (Some(_), Some(_)) => return Err(StepError::PlaceNeeded),
        };
        Ok(())
    }

    /// Goes back to the start.
    pub fn reset(&mut self) {
        self.state = self.legend.start;
    }
}

/// Names. A machine knows those of the actions and places that it has in some state.
impl Machine {
    /// The action that is written `send(d=d1, b=b2)`, or `send_d1_b2` as in the P/T game.
    pub fn find_action(&self, name: &str) -> Option<ActionId> {
        find(&self.legend.actions, |entry| &entry.1, name).map(|entry| entry.0)
    }

    /// The place that is written `Holding(d1)`, or `Holding_d1` as in the P/T game.
    pub fn find_place(&self, name: &str) -> Option<PlaceId> {
        find(&self.legend.places, |entry| &entry.1, name).map(|entry| entry.0)
    }

    /// The action in the user's words.
    pub fn action_name(&self, action: ActionId) -> Option<&str> {
        let entry = self.legend.actions.iter().find(|entry| entry.0 == action)?;
        Some(&entry.1.shown)
    }

    /// The place in the user's words.
    pub fn place_name(&self, place: PlaceId) -> Option<&str> {
        let entry = self.legend.places.iter().find(|entry| entry.0 == place)?;
        Some(&entry.1.shown)
    }
}

/// The whole table. States are numbered from 0, and a method panics if it is given any other.
impl Machine {
    /// The number of states. No two can be merged without changing a play.
    pub fn state_count(&self) -> usize {
        self.table.rows.len()
    }

    /// The current state.
    pub fn state(&self) -> usize {
        self.state
    }

    /// The place of the token in a state.
    pub fn place_in(&self, state: usize) -> Option<PlaceId> {
        Some(self.legend.places[self.table.rows[state].place?].0)
    }

    /// The actions of a state, each with a state that it leads to.
    pub fn steps_in(&self, state: usize) -> impl ExactSizeIterator<Item = (ActionId, usize)> {
        let steps = self.table.rows[state].steps.iter();
        steps.map(|&(action, next)| (self.legend.actions[action].0, next))
    }

    /// For each state, what tells it from the others of its place: `hear(b=b1) then next`. It is
    /// empty for the start, and where there are no others.
    pub fn memories(&self) -> Vec<String> {
        let name = |action: usize| self.legend.actions[action].1.shown.clone();
        let memories = memories(&self.table, self.legend.start, name);
        memories.into_iter().map(|memory| memory.text).collect()
    }

    /// Whether the two have one table in memory. They then have the same states, with steps in the
    /// same order, and differ only in their start and in colours that follow from their own.
    pub fn shares_table_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.table, &other.table)
    }
}

/// The item of this name. Failing that, white space does not count.
pub(super) fn find<'a, T>(items: &'a [T], name: impl Fn(&T) -> &Name, text: &str) -> Option<&'a T> {
    fn visible(text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|c| !c.is_whitespace())
    }
    let first = |fits: &dyn Fn(&Name) -> bool| items.iter().find(|item| fits(name(item)));
    first(&|name| name.shown == text)
        .or_else(|| first(&|name| name.plain == text))
        .or_else(|| first(&|name| visible(&name.shown).eq(visible(text))))
}
