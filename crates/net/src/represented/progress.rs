//! The progress goals of a represented net, each once: making them, and the way back.

use std::fmt;

use ahash::RandomState;
use indexmap::IndexMap;
use petrisynth_canon::{Colour, Symmetry};

use super::bags::Side;
use super::error::{ExpandError, Owner};
use super::expand::Expansion;
use super::net::{FOREIGN_SYMMETRY, RepresentedNet};
use crate::id::{GoalId, PlaceId, ProgressId};
use crate::pt::progress::ProgressGoal;
use crate::symmetric::parts::GoalKind;

/// The goals in the order of their ids, each with the first statement that stands for it.
pub(super) type ProgressGoals = IndexMap<ProgressGoal, GoalId, RandomState>;

impl Expansion<'_, '_> {
    /// Adds a goal for each set of modes that differ only in the variables after `some`.
    pub(super) fn add_progress(&mut self, goal: GoalId) -> Result<(), ExpandError> {
        let (owner, rule) = (Owner::Goal(goal), self.net.goal_rule(goal));
        let modes = self.modes(owner)?;
        let modes = Vec::from_iter(modes.iter());
        let existentials = self.net.goal_existentials(goal);
        let universal = (rule.variables).partition_point(|x| !existentials.contains(x));
        let is_same = |a: &&[Colour], b: &&[Colour]| a[..universal] == b[..universal];

        let has_trigger = self.net.goal_kind(goal) != GoalKind::Eventually;
        let (mut terms, mut is_empty) = (Side::new(&rule.inputs), true);
        let mut sides = Vec::from_iter(rule.alternatives.iter().map(|terms| Side::new(terms)));
        for group in modes.chunk_by(is_same) {
            self.evaluator.binding.bind(&rule.variables, group[0]);
            let trigger = terms.evaluate(self.evaluator, self.places)?;
            if !self.is_markable(trigger) {
                continue;
            }
            self.count_arcs(owner, trigger.len())?;
            let mut alternatives = Vec::new();
            for mode in group {
                self.evaluator.binding.bind(&rule.variables, mode);
                self.evaluator.meter.work(1)?;
                for side in &mut sides {
                    let tokens = side.evaluate(self.evaluator, self.places)?;
                    self.count_arcs(owner, tokens.len().max(1))?;
                    alternatives.push(tokens.to_vec());
                }
            }
            let instance = ProgressGoal::new(has_trigger.then_some(trigger), alternatives);
            self.made.progress.entry(instance).or_insert(goal);
            is_empty = false;
        }
        self.evaluator.binding.unbind(&rule.variables);
        self.made.empty_goals.extend(is_empty.then_some(goal));
        Ok(())
    }
}

/// Progress goals.
impl RepresentedNet {
    /// The first statement that stands for a progress goal.
    pub fn progress_origin(&self, goal: ProgressId) -> GoalId {
        self.expanded.progress[goal.index()]
    }

    /// The image of a progress goal.
    ///
    /// # Panics
    ///
    /// It may, if the symmetry is not one of [`Self::signature`].
    pub fn permute_progress_goal(&self, symmetry: &Symmetry, goal: ProgressId) -> ProgressId {
        let image = (self.pt().progress_goal(goal)).map_places(|p| self.permute_place(symmetry, p));
        ProgressId::new((self.expanded.progress.get_index_of(&image)).expect(FOREIGN_SYMMETRY))
    }

    /// The progress goal in the user's words: `whenever Wait(c1) eventually In(c1) or Gone(c1)`.
    pub fn display_progress_goal(&self, goal: ProgressId) -> impl fmt::Display + use<> {
        let place = |place: PlaceId| self.display_place(place);
        self.pt().progress_goal(goal).display(place).to_string()
    }
}
