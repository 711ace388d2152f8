//! The goals of a game besides empty bad places: adding them, and reading them back.
//!
//! A goal has terms and a guard as the left side of a transition does, and stands for all its modes.

use super::builder::SymmetricNetBuilder;
use super::guard::Guard;
use super::net::SymmetricNet;
use super::parts::{Goal, GoalKind, Rule};
use super::sorts::{SymmetricNetError, known};
use super::term::Term;
use crate::id::{GoalId, SymPlaceId, id_iterator};

/// Goals.
impl SymmetricNetBuilder {
    /// Adds a goal with no tokens and no guard.
    ///
    /// ```
    /// use petrisynth_net::{Control, GoalKind, Guard, RepresentedNet, SymmetricNetBuilder, numbered};
    ///
    /// let mut builder = SymmetricNetBuilder::new("junction");
    /// let road = builder.add_class("Road", numbered("r", 3))?;
    /// let (x, y) = (builder.add_variable("x", road)?, builder.add_variable("y", road)?);
    /// let green = builder.add_place("Green", &[road])?;
    /// let goal = builder.add_goal(GoalKind::Never);
    /// builder
    ///     .add_goal_tokens(goal, green, x)?
    ///     .add_goal_tokens(goal, green, y)?
    ///     .add_goal_guard(goal, Guard::not_equal(x, y))?;
    ///
    /// // The six modes name three different pairs of places.
    /// let net = RepresentedNet::new(&builder.build(), &Control::default())?;
    /// let pairs = net.pt().combinations().map(|pair| net.display_combination(pair).to_string());
    /// assert!(pairs.eq(["Green(r1), Green(r2)", "Green(r1), Green(r3)", "Green(r2), Green(r3)"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_goal(&mut self, kind: GoalKind) -> GoalId {
        let rule = Rule::default();
        self.parts.goals.push(Goal { kind, rule });
        GoalId::new(self.parts.goals.len() - 1)
    }

    /// Makes the goal name these tokens too.
    ///
    /// # Errors
    ///
    /// If the term is too deep, or is not of the place's sort.
    pub fn add_goal_tokens(
        &mut self,
        goal: GoalId,
        place: SymPlaceId,
        term: impl Into<Term>,
    ) -> Result<&mut Self, SymmetricNetError> {
        let term = self.checked(place, term.into())?;
        self.goal_rule(goal)?.inputs.push((place, term));
        Ok(self)
    }

    /// Makes the goal's modes satisfy this guard too.
    ///
    /// # Errors
    ///
    /// As for [`Self::add_guard`].
    pub fn add_goal_guard(
        &mut self,
        goal: GoalId,
        guard: Guard,
    ) -> Result<&mut Self, SymmetricNetError> {
        let guard = self.checked_guard(guard)?;
        self.goal_rule(goal)?.add_guard(guard);
        Ok(self)
    }

    pub(super) fn goal_rule(&mut self, goal: GoalId) -> Result<&mut Rule, SymmetricNetError> {
        Ok(&mut known(self.parts.goals.get_mut(goal.index()))?.rule)
    }
}

/// Goals.
impl SymmetricNet {
    /// The goals, in order.
    pub fn goals(&self) -> id_iterator!(GoalId) {
        (0..self.0.goals.len()).map(GoalId::new)
    }

    /// Whether it has a goal.
    pub fn has_goals(&self) -> bool {
        !self.0.goals.is_empty()
    }

    /// What the goal asks of its tokens.
    pub fn goal_kind(&self, goal: GoalId) -> GoalKind {
        self.0.goals[goal.index()].kind
    }

    /// The tokens that the goal names: one term for a place, in the order of their first adding.
    pub fn goal_tokens(&self, goal: GoalId) -> &[(SymPlaceId, Term)] {
        &self.goal_rule(goal).inputs
    }

    /// The goal's guard; [`Guard::TRUE`] if it has none.
    pub fn goal_guard(&self, goal: GoalId) -> &Guard {
        &self.goal_rule(goal).guard
    }

    pub(crate) fn goal_rule(&self, goal: GoalId) -> &Rule {
        &self.0.goals[goal.index()].rule
    }
}
