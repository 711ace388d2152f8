//! Lets the caller take a learner's steps one by one, and give it another template when one is spent.
//!
//! A counterexample is in the game's own terms, so it holds against the strategies of any template. The
//! few that it takes to exhaust a template also tell quickly which others are not worth a try. All this
//! needs templates that say that they [widen](super::Properties::widens), and that are not complete.

use std::borrow::Cow;

use petrisynth_net::{Meter, Play, Stopped};
use petrisynth_sat::Lit;

use super::lessons::Lessons;
use super::{Learner, News, Space, Template, rule_out};
use crate::counterexample::Counterexample;

/// What a search has shown of a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trial {
    /// The checker accepts it.
    Wins,
    /// It loses a play, which no later candidate will.
    Loses,
    /// The steps were too few to tell.
    Open,
}

/// The counterexamples that it has taken to exhaust a learner's templates, by their positions.
#[derive(Debug, Default)]
pub struct Reasons(Vec<usize>);

impl<T: Template> Learner<'_, T> {
    /// Its template, whose assumptions may be changed. That ends the last candidate.
    pub fn template_mut(&mut self) -> &mut T {
        self.price = None;
        &mut self.lessons.space.template
    }

    /// Looks for a candidate, unless it has one, and says whether there is one.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn has_candidate(&mut self, meter: &Meter<'_>) -> Result<bool, Stopped> {
        Ok(self.propose(meter)?.is_none())
    }

    /// Searches for so many steps for plays that the candidate loses, and learns from them. With `rest`,
    /// a loop of the system counts as a loss.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn try_out(&mut self, steps: u64, rest: bool, meter: &Meter<'_>) -> Result<Trial, Stopped> {
        self.allowance = steps;
        let report = self.take_turn(steps, rest, meter)?;
        meter.set_bytes(self.bytes() as u64);
        Ok(match report.news {
            Some(News::Wins(winner)) if !(rest && winner.has_system_loop) => Trial::Wins,
            _ if report.counterexamples > 0 => Trial::Loses,
            _ => Trial::Open,
        })
    }

    /// Adds to the reasons some counterexamples, so that they leave no candidate of this template. All
    /// counterexamples together must leave none.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn explain(
        &self,
        spent: T,
        reasons: &mut Reasons,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let (mut space, mut conditions) = (Space::new(Box::new(spent)), Vec::new());
        for at in 0..self.lessons.kept.len() {
            let condition = (!reasons.0.contains(&at)).then(|| space.sat.variable());
            self.repeat(at, condition, &mut space, meter)?;
            conditions.extend(condition.map(|condition| (at, condition)));
        }
        space.solve(conditions.iter().map(|&(_, literal)| literal), meter)?;
        conditions.retain(|&(_, condition)| space.sat.blames(condition));
        reasons.0.extend(conditions.into_iter().map(|(at, _)| at));
        Ok(())
    }

    /// Whether the reasons leave a candidate of the template.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn admits(
        &self,
        template: T,
        reasons: &Reasons,
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        let mut space = Space::new(Box::new(template));
        for &at in &reasons.0 {
            self.repeat(at, None, &mut space, meter)?;
        }
        space.solve([], meter)
    }

    /// Goes on with another template, and with all its counterexamples.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn start_over(&mut self, template: T, meter: &Meter<'_>) -> Result<(), Stopped> {
        let mut lessons = Lessons::new(self.game, Box::new(template));
        for at in 0..self.lessons.kept.len() {
            self.repeat(at, None, &mut lessons.space, meter)?;
        }
        lessons.kept = std::mem::take(&mut self.lessons.kept);
        (self.lessons, self.price) = (lessons, None);
        Ok(())
    }

    /// Rules out a kept counterexample in another space, as long as the condition holds.
    fn repeat(
        &self,
        at: usize,
        condition: Option<Lit>,
        space: &mut Space<T>,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let mut lost = Cow::Borrowed(&self.lessons.kept[at]);
        // Tokens with another memory may need a lap of the cycle before theirs repeats.
        if let Counterexample { play, .. } = &self.lessons.kept[at]
            && !play.cycle().is_empty()
        {
            lost.to_mut().play = Play::new(play.steps().to_vec(), play.cycle().iter().copied());
        }
        rule_out(
            &lost,
            condition.unwrap_or(space.sat.truth()),
            space,
            self.game,
            meter,
        )?;
        meter.spend(0)
    }
}
