//! Arithmetic on colours that are numbers: adding it to a net, and reading it back.
//!
//! A class is one of numbers if its colours are named so. On an arc, `x + k` is a [`ColourTerm`]
//! with a shift. A guard that computes is a [`Condition`], which stands beside the rule's guard.

use std::collections::BTreeMap;

use petrisynth_canon::Colour;

use super::builder::SymmetricNetBuilder;
use super::condition::{Condition, Number};
use super::guard::Guard;
use super::net::SymmetricNet;
use super::parts::Rule;
use super::sorts::{Depth, SymmetricNetError};
use super::term::{Atom, ColourTerm, Term};
use crate::id::{GoalId, SymTransitionId, VariableId};

/// The most steps round a cyclic class of numbers that are spelt as nested successors.
pub(crate) const MAX_SUCCESSORS: u32 = 100;

/// Arithmetic.
impl SymmetricNetBuilder {
    /// The colour whose number is `amount` more, for use on an arc or in a goal's tokens.
    ///
    /// A cyclic class wraps round. In any other, a mode whose result is no colour does not exist.
    ///
    /// ```
    /// use petrisynth_net::{Comparison, Condition, Control, Number, Operator};
    /// use petrisynth_net::{RepresentedNet, SymmetricNetBuilder};
    ///
    /// let mut builder = SymmetricNetBuilder::new("stairs");
    /// let floor = builder.add_class("Floor", ["0", "1", "2", "3", "4"])?;
    /// let f = builder.add_variable("f", floor)?;
    /// let at = builder.add_place("At", &[floor])?;
    /// let climb = builder.add_transition("climb");
    /// let above = builder.plus(f, 2)?;
    /// let parity = Number::operation(f, Operator::Remainder, 2);
    /// builder
    ///     .add_input(climb, at, f)?
    ///     .add_output(climb, at, above)?
    ///     .add_condition(climb, Condition::compare(parity, Comparison::Equal, 0))?;
    ///
    /// let net = RepresentedNet::new(&builder.build(), &Control::default())?;
    /// let names = net.pt().transitions().map(|t| net.pt().transition_name(t));
    /// assert!(names.eq(["climb_0", "climb_2"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the class is not one of numbers, or is cyclic and not a range such as `0..5`; if a
    /// constant leaves its class; and if a variable is moved further than 32 bits can say.
    pub fn plus(
        &self,
        colour: impl Into<ColourTerm>,
        amount: i64,
    ) -> Result<ColourTerm, SymmetricNetError> {
        let colour = colour.into();
        let class = self.parts.class(self.sort_of(&colour.into())?[0])?;
        let numbering = class.numbering()?;
        let mut shift = i128::from(colour.shift) + i128::from(amount);
        if class.cyclic {
            if !numbering.is_range() {
                return Err(SymmetricNetError::NotARange(class.name.clone()));
            }
            shift %= class.colours.len() as i128;
        }
        let outside = || SymmetricNetError::OutsideClass(class.name.clone());
        match colour.atom {
            Atom::Constant(constant) => {
                Ok(class.shifted(constant, shift).ok_or_else(outside)?.into())
            }
            Atom::Variable(_) => Ok(ColourTerm {
                shift: shift.try_into().map_err(|_| outside())?,
                ..colour
            }),
        }
    }

    /// The number that a variable or a constant colour spells.
    ///
    /// # Errors
    ///
    /// If its class is not one of numbers.
    pub fn number(&self, atom: Atom) -> Result<Number, SymmetricNetError> {
        let term = Term::Colour(ColourTerm { atom, shift: 0 });
        let class = self.parts.class(self.sort_of(&term)?[0])?;
        let numbering = class.numbering()?;
        Ok(match atom {
            Atom::Variable(variable) => variable.into(),
            Atom::Constant(colour) => numbering.value(class.position(colour)).into(),
        })
    }

    /// Makes the transition's modes satisfy this condition too. Those of its conjuncts that are
    /// plain guards join the transition's guard.
    ///
    /// # Errors
    ///
    /// As for [`Self::add_guard`], and if it computes with a variable that is not a number.
    pub fn add_condition(
        &mut self,
        transition: SymTransitionId,
        condition: Condition,
    ) -> Result<&mut Self, SymmetricNetError> {
        let condition = self.checked_condition(condition)?;
        self.transition(transition)?.rule.add_condition(condition);
        Ok(self)
    }

    /// Makes the goal's modes satisfy this condition too.
    ///
    /// # Errors
    ///
    /// As for [`Self::add_condition`].
    pub fn add_goal_condition(
        &mut self,
        goal: GoalId,
        condition: Condition,
    ) -> Result<&mut Self, SymmetricNetError> {
        let condition = self.checked_condition(condition)?;
        self.goal_rule(goal)?.add_condition(condition);
        Ok(self)
    }

    /// The net in which each [rule](SymmetricNet::rules) has one of `guards` for its guard and its
    /// conditions, and a variable in place of each `x + k` that has one of the `stand_ins`.
    pub(crate) fn build_without_arithmetic(
        mut self,
        guards: Vec<Guard>,
        stand_ins: &BTreeMap<(VariableId, i32), VariableId>,
    ) -> SymmetricNet {
        let stand_in =
            |colour: ColourTerm| stand_ins.get(&(colour.variable()?, colour.shift)).copied();
        for goal in &mut self.parts.goals {
            for colour in goal.rule.terms().flat_map(Term::colour_terms) {
                let follows_some = |x| goal.existentials.contains(&x);
                if colour.variable().is_some_and(follows_some) {
                    let new = stand_in(colour).filter(|&x| !follows_some(x));
                    goal.existentials.extend(new);
                }
            }
        }
        for (rule, guard) in self.parts.rules_mut().zip(guards) {
            (rule.guard, rule.conditions) = (guard, Vec::new());
            rule.terms_mut().for_each(|term| term.substitute(&stand_in));
        }
        self.build()
    }

    /// The condition, if a rule can have it.
    pub(super) fn checked_condition(
        &self,
        condition: Condition,
    ) -> Result<Condition, SymmetricNetError> {
        match (self.parts).check_condition(&condition, Depth::top(self.limits.nesting)) {
            Ok(()) => Ok(condition),
            Err(error) => {
                condition.dismantle();
                Err(error)
            }
        }
    }
}

/// Arithmetic.
impl SymmetricNet {
    /// The number that a colour spells, if all colours of its class are different numbers.
    pub fn number_of(&self, colour: Colour) -> Option<i64> {
        let class = self.class(self.class_of(colour));
        Some(class.numbering.as_ref()?.value(class.position(colour)))
    }

    /// What the transition's modes must satisfy besides its [guard](Self::guard).
    pub fn conditions(&self, transition: SymTransitionId) -> &[Condition] {
        &self.rule(transition).conditions
    }

    /// What the goal's modes must satisfy besides its [guard](Self::goal_guard).
    pub fn goal_conditions(&self, goal: GoalId) -> &[Condition] {
        &self.goal_rule(goal).conditions
    }

    /// Whether a colour of a term is to be spelt `x + k`, and not with successors: its class is not
    /// cyclic, or it goes further round a range of numbers than successors should be nested.
    #[doc(hidden)]
    pub fn is_offset(&self, colour: ColourTerm) -> bool {
        let class = self.class(self.class_of(colour));
        let few = if class.cyclic { MAX_SUCCESSORS } else { 0 };
        colour.variable().is_some() && class.can_add() && colour.shift.unsigned_abs() > few
    }

    /// Whether some transition or goal has a condition or an [offset](Self::is_offset).
    pub(crate) fn has_arithmetic(&self) -> bool {
        self.rules()
            .any(|rule| !rule.conditions.is_empty() || self.offsets(rule).next().is_some())
    }

    pub(crate) fn offsets(&self, rule: &Rule) -> impl Iterator<Item = ColourTerm> {
        let colours = rule.terms().flat_map(Term::colour_terms);
        colours.filter(|&colour| self.is_offset(colour))
    }
}
