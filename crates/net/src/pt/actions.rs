//! The actions of a P/T game, and which of its transitions are fair or uncontrollable.
//!
//! Actions are numbered in the order of their first transitions. The transitions of one action agree
//! on being fair, and on being uncontrollable.

use super::names::Names;
use super::net::PtNet;
use super::statement::Statement;
use crate::flat::Rows;
use crate::id::{ActionId, TransitionId, id_iterator};

/// What a net says of its transitions. If nothing, it equals the default, and takes no memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Actions {
    /// `None` if each transition is its own action, under its own name.
    pub(crate) shared: Option<SharedActions>,
    pub(crate) fair: TransitionSet,
    pub(crate) uncontrollable: TransitionSet,
}

/// A partition of the transitions into named actions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SharedActions {
    names: Names,
    of_transition: Vec<ActionId>,
    transitions: Rows<TransitionId>,
}

impl SharedActions {
    pub(crate) fn new(names: Names, of_transition: Vec<ActionId>) -> Self {
        let count = of_transition.iter().max().map_or(0, |a| a.index() + 1);
        let pairs = (of_transition.iter().enumerate())
            .map(|(t, action)| (action.index(), TransitionId::new(t)));
        Self {
            names,
            transitions: Rows::grouped(count, pairs),
            of_transition,
        }
    }
}

/// A flag for each transition, up to the last that is in the set.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TransitionSet(Vec<bool>);

impl TransitionSet {
    #[inline]
    fn contains(&self, transition: TransitionId) -> bool {
        self.0.get(transition.index()) == Some(&true)
    }
}

impl FromIterator<TransitionId> for TransitionSet {
    fn from_iter<I: IntoIterator<Item = TransitionId>>(transitions: I) -> Self {
        let mut flags = Vec::new();
        for transition in transitions {
            flags.resize(flags.len().max(transition.index() + 1), false);
            flags[transition.index()] = true;
        }
        Self(flags)
    }
}

/// Actions.
impl PtNet {
    /// The number of actions.
    #[inline]
    pub fn action_count(&self) -> usize {
        let shared = self.actions.shared.as_ref();
        shared.map_or(self.transition_count(), |shared| shared.transitions.len())
    }

    /// The actions, in the order of their first transitions.
    ///
    /// An action is a set of transitions that no process can tell apart. Fairness is about actions.
    pub fn actions(&self) -> id_iterator!(ActionId) {
        (0..self.action_count()).map(ActionId::new)
    }

    /// The transition's action. Each transition is its own, unless it was given one.
    #[inline]
    pub fn action_of(&self, transition: TransitionId) -> ActionId {
        self.expect_transition(transition);
        match &self.actions.shared {
            Some(shared) => shared.of_transition[transition.index()],
            None => ActionId::new(transition.index()),
        }
    }

    /// The action's name, which no other action has. If none was given, it is the transition's.
    pub fn action_name(&self, action: ActionId) -> &str {
        match &self.actions.shared {
            Some(shared) => shared.names.name(action.index()),
            None => self.transition_name(TransitionId::new(action.index())),
        }
    }

    /// The name of the transition's action, unless that is the transition alone under its own name.
    pub fn given_action(&self, transition: TransitionId) -> Option<&str> {
        let action = self.action_of(transition);
        self.actions.shared.as_ref()?;
        let is_shared = self.action_transitions(action).len() > 1;
        Some(self.action_name(action))
            .filter(|&name| is_shared || name != self.transition_name(transition))
    }

    /// The action of this name, by hashing.
    pub fn find_action(&self, name: &str) -> Option<ActionId> {
        match &self.actions.shared {
            Some(shared) => shared.names.find(name).map(ActionId::new),
            None => self.find_transition(name).map(|t| self.action_of(t)),
        }
    }

    /// The action's transitions, in order. It has at least one.
    #[inline]
    pub fn action_transitions(
        &self,
        action: ActionId,
    ) -> impl DoubleEndedIterator<Item = TransitionId> + ExactSizeIterator + Clone {
        let first = self.first_transition(action);
        let listed = (self.actions.shared.as_ref()).map(|all| &all.transitions[action.index()]);
        (0..listed.map_or(1, <[_]>::len)).map(move |at| listed.map_or(first, |listed| listed[at]))
    }

    #[inline]
    pub(crate) fn first_transition(&self, action: ActionId) -> TransitionId {
        let first = match &self.actions.shared {
            Some(shared) => shared.transitions[action.index()][0],
            None => TransitionId::new(action.index()),
        };
        self.expect_transition(first);
        first
    }

    /// Whether the transition's action, if enabled again and again, also fires again and again.
    #[inline]
    pub fn is_fair(&self, transition: TransitionId) -> bool {
        self.expect_transition(transition);
        self.actions.fair.contains(transition)
    }

    /// Whether some transition is fair.
    #[inline]
    pub fn has_fairness(&self) -> bool {
        !self.actions.fair.0.is_empty()
    }

    /// Whether every token allows the transition. It is then in no race.
    #[inline]
    pub fn is_uncontrollable(&self, transition: TransitionId) -> bool {
        self.expect_transition(transition);
        self.actions.uncontrollable.contains(transition)
    }

    /// Whether some transition is uncontrollable.
    #[inline]
    pub fn has_uncontrollable(&self) -> bool {
        !self.actions.uncontrollable.0.is_empty()
    }

    /// The first transition that differs from the first of its action, and in what.
    pub(crate) fn mixed_action(&self) -> Option<(TransitionId, Statement)> {
        self.actions.shared.as_ref()?;
        self.transitions().find_map(|t| {
            let first = self.first_transition(self.action_of(t));
            if self.is_fair(t) != self.is_fair(first) {
                return Some((t, Statement::Fair));
            }
            (self.is_uncontrollable(t) != self.is_uncontrollable(first))
                .then_some((t, Statement::Uncontrollable))
        })
    }
}
