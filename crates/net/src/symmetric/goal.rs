//! The goals of a game besides empty bad places: adding them, and reading them back.
//!
//! A goal has terms and a guard as the left side of a transition does, and stands for all its modes.
//! A progress goal also has alternatives.

use super::builder::SymmetricNetBuilder;
use super::guard::Guard;
use super::net::SymmetricNet;
use super::parts::{Goal, GoalKind, Rule};
use super::sorts::{SymmetricNetError, known};
use super::term::Term;
use crate::id::{GoalId, SymPlaceId, VariableId, id_iterator};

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
        self.parts.goals.push(Goal::new(kind, Rule::default()));
        GoalId::new(self.parts.goals.len() - 1)
    }

    /// Makes the goal name these tokens too. For [`GoalKind::Whenever`], they are the trigger.
    ///
    /// # Errors
    ///
    /// If the term is too deep, is not of the place's sort, or has a variable that follows `some`;
    /// and if the goal is of a kind that has only alternatives.
    pub fn add_goal_tokens(
        &mut self,
        goal: GoalId,
        place: SymPlaceId,
        term: impl Into<Term>,
    ) -> Result<&mut Self, SymmetricNetError> {
        let term = self.checked(place, term.into())?;
        let known = known(self.parts.goals.get(goal.index()))?;
        if matches!(
            known.kind,
            GoalKind::AlwaysEventually | GoalKind::Eventually
        ) {
            return Err(SymmetricNetError::NoTrigger(known.kind));
        }
        self.expect_apart(&known.existentials, [&term])?;
        self.goal_rule(goal)?.inputs.push((place, term));
        Ok(self)
    }

    /// Lets a marking that holds all these tokens meet the progress goal.
    ///
    /// ```
    /// use petrisynth_net::{Control, GoalKind, RepresentedNet, SymmetricNetBuilder, Term, numbered};
    ///
    /// let mut builder = SymmetricNetBuilder::new("election");
    /// let node = builder.add_class("Node", numbered("n", 2))?;
    /// let (x, y) = (builder.add_variable("x", node)?, builder.add_variable("y", node)?);
    /// let (awake, leads) = (builder.add_place("Awake", &[node])?, builder.add_place("Leads", &[node])?);
    /// let goal = builder.add_goal(GoalKind::Whenever);
    /// builder
    ///     .add_goal_tokens(goal, awake, x)?
    ///     .add_goal_existential(goal, y)?
    ///     .add_goal_alternative(goal, [(leads, Term::from(y))])?;
    ///
    /// let net = RepresentedNet::new(&builder.build(), &Control::default())?;
    /// let goals = net.pt().progress_goals().map(|goal| net.display_progress_goal(goal).to_string());
    /// assert!(goals.eq([
    ///     "whenever Awake(n1) eventually Leads(n1) or Leads(n2)",
    ///     "whenever Awake(n2) eventually Leads(n1) or Leads(n2)",
    /// ]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a term is too deep or is not of its place's sort, or the goal is no progress goal.
    pub fn add_goal_alternative(
        &mut self,
        goal: GoalId,
        tokens: impl IntoIterator<Item = (SymPlaceId, Term)>,
    ) -> Result<&mut Self, SymmetricNetError> {
        // Every term is checked, since that takes apart one which is too deep to be dropped.
        let check = |(place, term)| Ok((place, self.checked(place, term)?));
        let checked = Vec::from_iter(tokens.into_iter().map(check));
        let tokens = checked.into_iter().collect::<Result<_, _>>()?;
        self.progress_goal(goal)?.rule.alternatives.push(tokens);
        Ok(self)
    }

    /// Puts the variable after `some`: its colours make alternatives, and not goals of their own.
    ///
    /// # Errors
    ///
    /// If the trigger has the variable, or the goal is no progress goal.
    pub fn add_goal_existential(
        &mut self,
        goal: GoalId,
        variable: VariableId,
    ) -> Result<&mut Self, SymmetricNetError> {
        known(self.parts.variables.get(variable.index()))?;
        self.progress_goal(goal)?;
        let trigger = &self.parts.goals[goal.index()].rule.inputs;
        self.expect_apart(&[variable], trigger.iter().map(|(_, term)| term))?;
        let existentials = &mut self.progress_goal(goal)?.existentials;
        if !existentials.contains(&variable) {
            existentials.push(variable);
        }
        Ok(self)
    }

    fn progress_goal(&mut self, goal: GoalId) -> Result<&mut Goal, SymmetricNetError> {
        match known(self.parts.goals.get_mut(goal.index()))? {
            goal if goal.kind.is_progress() => Ok(goal),
            goal => Err(SymmetricNetError::NoAlternatives(goal.kind)),
        }
    }

    /// Refuses a trigger that has one of the variables.
    fn expect_apart<'t>(
        &self,
        existentials: &[VariableId],
        trigger: impl IntoIterator<Item = &'t Term>,
    ) -> Result<(), SymmetricNetError> {
        let mut variables = trigger.into_iter().flat_map(Term::variables);
        match variables.find(|x| existentials.contains(x)) {
            Some(x) => Err(SymmetricNetError::ExistentialInTrigger(
                self.parts.variables[x.index()].name.clone(),
            )),
            None => Ok(()),
        }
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
        self.add_goal_condition(goal, guard.into())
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
    /// For a progress goal, they are the trigger.
    pub fn goal_tokens(&self, goal: GoalId) -> &[(SymPlaceId, Term)] {
        &self.goal_rule(goal).inputs
    }

    /// The alternatives of a progress goal, each with one term for a place.
    pub fn goal_alternatives(
        &self,
        goal: GoalId,
    ) -> impl ExactSizeIterator<Item = &[(SymPlaceId, Term)]> + Clone {
        self.goal_rule(goal).alternatives.iter().map(Vec::as_slice)
    }

    /// The variables of a progress goal that follow `some`.
    pub fn goal_existentials(&self, goal: GoalId) -> &[VariableId] {
        &self.0.goals[goal.index()].existentials
    }

    /// The goal's guard; [`Guard::TRUE`] if it has none.
    pub fn goal_guard(&self, goal: GoalId) -> &Guard {
        &self.goal_rule(goal).guard
    }

    pub(crate) fn goal_rule(&self, goal: GoalId) -> &Rule {
        &self.0.goals[goal.index()].rule
    }
}
