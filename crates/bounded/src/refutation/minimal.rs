//! Leaves out the counterexamples that a proof does not need, and keeps short ones where it can choose.

use petrisynth_check::{Refutation, check_refutation};
use petrisynth_net::{Meter, Stopped};
use petrisynth_sat::Lit;

use crate::counterexample::Counterexample;
use crate::game::Game;
use crate::learner::{Space, rule_out};
use crate::templates::Unbounded;
use crate::tuning::SHRINKING_STEPS;

/// A refutation from counterexamples that together rule out all strategies, if the checker accepts it.
/// Unless it is very large, none of its plays can be left out.
pub(crate) fn minimal_refutation(
    game: &Game<'_>,
    evidence: Vec<Counterexample>,
    meter: &Meter<'_>,
) -> Result<Option<Refutation>, Stopped> {
    let needed = shrink(game, evidence, meter)?;
    let mut plays: Vec<_> = needed
        .into_iter()
        .map(|needed| needed.play.into_steps())
        .collect();
    let refutes = |plays: Vec<_>| {
        let refutation = Refutation::new(plays);
        meter.delegate(|control| Ok(check_refutation(game.net, &refutation, control)?.refutes()))
    };
    let is_accepted = meter.within(u64::MAX, || refutes(plays.clone()))? == Some(true);
    debug_assert!(is_accepted, "the checker rejects {plays:?}");
    // A counterexample is about the last marking of its play, but the checker sees all of them.
    meter.within(SHRINKING_STEPS, || {
        for index in (0..plays.len()).rev() {
            meter.spend(20 * plays.len())?;
            if refutes([&plays[..index], &plays[index + 1..]].concat())? {
                plays.remove(index);
            }
        }
        Ok(())
    })?;
    Ok(is_accepted.then(|| Refutation::new(plays)))
}

/// Some of the counterexamples that still rule out all strategies, the shortest first.
pub(super) fn shrink(
    game: &Game<'_>,
    mut evidence: Vec<Counterexample>,
    meter: &Meter<'_>,
) -> Result<Vec<Counterexample>, Stopped> {
    evidence.sort_by_key(|counterexample| counterexample.play.steps().len());
    meter.within(SHRINKING_STEPS, || {
        keep_short_core(game, &mut evidence, meter)?;
        drop_one_by_one(game, &mut evidence, meter)
    })?;
    Ok(evidence)
}

/// Takes ever more of the shortest until they suffice, and keeps those of them that the solver blames.
fn keep_short_core(
    game: &Game<'_>,
    evidence: &mut Vec<Counterexample>,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let mut selection = Selection::new(game);
    while selection.selectors.len() < evidence.len() {
        let done = selection.selectors.len();
        let end = evidence.len().min(done + 1 + done / 4);
        selection.extend(&evidence[done..end], meter)?;
        if !selection.space.sat.solve(&selection.selectors, meter)? {
            evidence.truncate(end);
            selection.keep_blamed(evidence);
            break;
        }
    }
    Ok(())
}

/// Tries to do without each, the longest first.
fn drop_one_by_one(
    game: &Game<'_>,
    evidence: &mut Vec<Counterexample>,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let mut selection = Selection::new(game);
    selection.extend(evidence, meter)?;
    // The counterexamples that have no selector any more are needed.
    while let Some(selector) = selection.selectors.pop() {
        let sat = &mut selection.space.sat;
        if sat.solve(&selection.selectors, meter)? {
            sat.add([selector]);
        } else {
            evidence.remove(selection.selectors.len());
            selection.keep_blamed(evidence);
            selection.space.sat.add([!selector]);
        }
    }
    Ok(())
}

/// The clauses of some counterexamples. Those of each hang on an assumption, its selector.
struct Selection<'a> {
    game: &'a Game<'a>,
    space: Space<Unbounded<'a>>,
    selectors: Vec<Lit>,
}

impl<'a> Selection<'a> {
    fn new(game: &'a Game<'a>) -> Self {
        Self {
            game,
            space: Space::new(Box::new(Unbounded::new(game.net))),
            selectors: Vec::new(),
        }
    }

    fn extend(&mut self, more: &[Counterexample], meter: &Meter<'_>) -> Result<(), Stopped> {
        for counterexample in more {
            let selector = self.space.sat.variable();
            rule_out(counterexample, selector, &mut self.space, self.game, meter)?;
            self.selectors.push(selector);
        }
        Ok(())
    }

    /// Of the counterexamples that have a selector, keeps those that the solver blames.
    fn keep_blamed(&mut self, evidence: &mut Vec<Counterexample>) {
        let sat = &mut self.space.sat;
        let mut blamed = self.selectors.iter().map(|&selector| sat.blames(selector));
        evidence.retain(|_| blamed.next().unwrap_or(true));
        let (kept, dropped) = self.selectors.iter().partition(|&&lit| sat.blames(lit));
        self.selectors = kept;
        dropped.into_iter().for_each(|lit: Lit| sat.add([!lit]));
    }
}
