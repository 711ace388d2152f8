//! What makes several modes one action, and which transitions are fair or uncontrollable.

use std::sync::Arc;

use super::builder::SymmetricNetBuilder;
use super::net::SymmetricNet;
use super::parts::Parts;
use super::sorts::{SymmetricNetError, known};
use crate::id::{SymTransitionId, VariableId};
use crate::pt::statement::Statement;

/// Actions. Each of these calls fails only if the id is unknown.
#[expect(clippy::missing_errors_doc, reason = "said once for the block")]
impl SymmetricNetBuilder {
    /// Says whether the variable is hidden. Modes that differ only in hidden variables are one action.
    pub fn set_hidden(
        &mut self,
        variable: VariableId,
        hidden: bool,
    ) -> Result<&mut Self, SymmetricNetError> {
        known(self.parts.variables.get_mut(variable.index()))?.hidden = hidden;
        Ok(self)
    }

    /// Puts all modes of the transition in the action of this name, which others may share.
    pub fn set_action(
        &mut self,
        transition: SymTransitionId,
        name: impl Into<String>,
    ) -> Result<&mut Self, SymmetricNetError> {
        self.transition(transition)?.action = Some(name.into());
        Ok(self)
    }

    /// Says whether the transition's actions are [fair](crate::PtNet::is_fair).
    pub fn set_fair(
        &mut self,
        transition: SymTransitionId,
        fair: bool,
    ) -> Result<&mut Self, SymmetricNetError> {
        self.transition(transition)?.fair = fair;
        Ok(self)
    }

    /// Says whether the transition is [uncontrollable](crate::PtNet::is_uncontrollable).
    pub fn set_uncontrollable(
        &mut self,
        transition: SymTransitionId,
        uncontrollable: bool,
    ) -> Result<&mut Self, SymmetricNetError> {
        self.transition(transition)?.uncontrollable = uncontrollable;
        Ok(self)
    }
}

/// Actions.
impl SymmetricNet {
    /// Whether no process sees the variable's colour.
    pub fn is_hidden(&self, variable: VariableId) -> bool {
        self.0.variables[variable.index()].hidden
    }

    /// The name of the action that has all modes of the transition, if it was given one.
    pub fn named_action(&self, transition: SymTransitionId) -> Option<&str> {
        self.0.transitions[transition.index()].action.as_deref()
    }

    /// The variables whose colours tell the transition's actions apart: those of its
    /// [modes](Self::mode_variables) that are not hidden, or none if its action is named.
    pub fn action_variables(
        &self,
        transition: SymTransitionId,
    ) -> impl Iterator<Item = VariableId> + Clone {
        let variables = self.mode_variables(transition).iter().copied();
        variables.filter(move |&x| self.shows(transition, x))
    }

    /// Whether the variable's colour is a part of the transition's actions.
    pub(crate) fn shows(&self, transition: SymTransitionId, variable: VariableId) -> bool {
        self.named_action(transition).is_none() && !self.is_hidden(variable)
    }

    /// Whether an action of the transition may be more than one of its modes.
    pub(crate) fn hides(&self, transition: SymTransitionId) -> bool {
        self.named_action(transition).is_some()
            || (self.mode_variables(transition).iter()).any(|&x| self.is_hidden(x))
    }

    /// Whether the transition's actions are [fair](crate::PtNet::is_fair).
    pub fn is_fair(&self, transition: SymTransitionId) -> bool {
        self.0.transitions[transition.index()].fair
    }

    /// Whether the transition is [uncontrollable](crate::PtNet::is_uncontrollable).
    pub fn is_uncontrollable(&self, transition: SymTransitionId) -> bool {
        self.0.transitions[transition.index()].uncontrollable
    }

    /// Whether the net has a statement of this kind. Its P/T net may lack it, for want of modes.
    pub fn uses(&self, statement: Statement) -> bool {
        match statement {
            Statement::Process => self.processes().len() > 0,
            Statement::Hidden => self.transitions().any(|t| self.hides(t)),
            Statement::Uncontrollable => self.transitions().any(|t| self.is_uncontrollable(t)),
            Statement::Fair => self.transitions().any(|t| self.is_fair(t)),
            Statement::Progress => self.goals().any(|goal| self.goal_kind(goal).is_progress()),
        }
    }

    /// The kinds of statement that the net [uses](Self::uses), in order.
    pub fn statements(&self) -> impl Iterator<Item = Statement> + Clone {
        (Statement::ALL.iter().copied()).filter(|&statement| self.uses(statement))
    }

    /// As [`PtNet::without_processes`](crate::PtNet::without_processes).
    pub(crate) fn without_processes(&self) -> Self {
        self.edited(|parts| {
            parts.processes.clear();
            parts.variables.iter_mut().for_each(|x| x.hidden = false);
            parts.transitions.iter_mut().for_each(|t| t.action = None);
        })
    }

    /// As [`PtNet::with_all_fair`](crate::PtNet::with_all_fair).
    pub(crate) fn with_all_fair(&self) -> Self {
        self.edited(|parts| parts.transitions.iter_mut().for_each(|t| t.fair = true))
    }

    fn edited(&self, edit: impl FnOnce(&mut Parts)) -> Self {
        let mut parts = Parts::clone(&self.0);
        edit(&mut parts);
        Self(Arc::new(parts))
    }
}
