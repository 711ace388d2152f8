//! Looks for a fair and maximal run that waits for ever: with a transient place marked, or with an
//! obligation of a progress goal open.

use petrisynth_net::{Play, ProgressGoal, Stopped};

use super::fairness::FairSet;
use super::forest::Node;
use super::lasso::lasso;
use super::moves::Direction;
use super::paths::{Path, shortest};
use super::space::Space;
use crate::strategy::findings::{Finding, Findings};
use crate::strategy::violation::Violation;

/// The markings at which a goal waits.
struct Waiting {
    markings: Node,
    /// Those at which the wait begins, unless a marking alone shows that it waits.
    opened: Option<Node>,
}

/// Records the goals that can wait for ever, first those that do so in a final marking. The strategy
/// must have no other flaw.
pub(super) fn check(space: &mut Space<'_, '_>, findings: &mut Findings) -> Result<(), Stopped> {
    let (labelling, game) = (space.labelling, space.labelling.game);
    let finals = space.moves.dead(space.forest, space.reachable)?;
    let starved = game
        .transient_places()
        .iter()
        .copied()
        .map(Violation::Starvation);
    let violations = starved.chain(game.progress_goals().map(Violation::Progress));
    for ends in [finals, space.reachable]
        .into_iter()
        .filter(|&ends| ends != Node::EMPTY)
    {
        for violation in violations.clone() {
            let waiting = match violation {
                _ if !findings.wants(violation) => continue,
                Violation::Progress(goal) => Waiting::for_goal(space, game.progress_goal(goal))?,
                Violation::Starvation(place) => Waiting {
                    markings: space.holding(ends, &[(place, 1)])?,
                    opened: None,
                },
                _ => unreachable!("only goals wait"),
            };
            let set = space.forest.intersection(waiting.markings, ends)?;
            if let Some(fair) = FairSet::within(space, set)? {
                let stem = waiting.path_into(space, fair.markings)?;
                let (firings, mut cycle) = lasso(space, &fair, stem)?;
                // A transition without arcs is always enabled, and only its own firing serves it.
                cycle.extend(labelling.sources());
                let play = Play::new(firings, cycle);
                findings.push(Finding { violation, play });
            }
            space.forest.forget_results();
        }
    }
    Ok(())
}

impl Waiting {
    /// The markings that can be reached from an open obligation without meeting it.
    fn for_goal(space: &mut Space<'_, '_>, goal: &ProgressGoal) -> Result<Self, Stopped> {
        let reachable = space.reachable;
        let unmet =
            (goal.alternatives()).try_fold(reachable, |set, bag| space.lacking(set, bag))?;
        let triggered = match goal.trigger() {
            Some(bag) => space.holding(unmet, bag)?,
            None => space.forest.singleton(&space.initial)?,
        };
        let opened = space.forest.intersection(triggered, unmet)?;
        Ok(Self {
            markings: space.moves.closure(space.forest, opened, unmet)?,
            opened: Some(opened),
        })
    }

    /// A path from the initial marking into a part of the markings, at whose end the goal waits.
    fn path_into(&self, space: &mut Space<'_, '_>, target: Node) -> Result<Path, Stopped> {
        let Some(opened) = self.opened else {
            return space.path_to(target);
        };
        let backward = space.some_moves(Direction::Backward, space.moves.transitions.clone())?;
        let doomed = backward.closure(space.forest, target, self.markings)?;
        let opened = space.forest.intersection(opened, doomed)?;
        let mut path = space.path_to(opened)?;
        let rest = shortest(space.forest, &space.moves, &path.end, target, self.markings)?;
        path.extend(rest.expect("the target can be reached from there"));
        Ok(path)
    }
}
