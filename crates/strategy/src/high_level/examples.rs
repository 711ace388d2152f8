//! A few plays of the solver's strategy, for a guess to imitate.
//!
//! The choices are random, so that they do not agree by accident, with the same seed in every run.

use fastrand::Rng;
use petrisynth_decision::{Plan, Round};
use petrisynth_net::{CopyNet, Meter, PtNet, RepresentedNet, Stopped, Symmetry, TransitionId};

use crate::tuning::{NET_FIRINGS, PLAN_ROUNDS, SAMPLE_FIRINGS, SAMPLE_PLAYS};

/// Some plays, each made with a function that picks a number below its argument, or 0.
pub(super) fn sample(
    mut play: impl FnMut(&mut dyn FnMut(usize) -> usize) -> Result<Vec<TransitionId>, Stopped>,
) -> Result<Vec<Vec<TransitionId>>, Stopped> {
    let (mut random, mut plays) = (Rng::with_seed(0), Vec::new());
    for _ in 0..SAMPLE_PLAYS {
        let firings = play(&mut |count| random.u32(..) as usize % count.max(1))?;
        if !plays.contains(&firings) {
            plays.push(firings);
        }
        if plays.iter().map(Vec::len).sum::<usize>() > SAMPLE_FIRINGS {
            break;
        }
    }
    Ok(plays)
}

/// Plays that follow the plan from stage to stage. Nothing else of its orbits is spelt out.
pub(super) fn of_plan(
    net: &RepresentedNet,
    plan: &Plan,
    meter: &Meter<'_>,
) -> Result<Vec<Vec<TransitionId>>, Stopped> {
    // Two visits to each stage show what tokens keep from one visit to the next.
    let length = PLAN_ROUNDS.min(2 * plan.stage_count() + 1);
    sample(|choose| {
        let next = |round: &&Round| {
            let rounds = plan.stage(round.target()).rounds();
            rounds.get(choose(rounds.len()))
        };
        let rounds = std::iter::successors(Some(plan.opening()), next);
        let firings = along(net, rounds.take(length));
        meter.work(length * net.signature().colour_count() + 4 * firings.len())?;
        Ok(firings)
    })
}

/// The play that takes these rounds of a plan, from the opening on. It goes round each cycle once.
pub(super) fn along<'a>(
    net: &RepresentedNet,
    rounds: impl Iterator<Item = &'a Round>,
) -> Vec<TransitionId> {
    let (mut firings, mut assignment) = (Vec::new(), Symmetry::identity(net.signature()));
    for round in rounds {
        let own = round.firings().iter().chain(round.cycle());
        firings.extend(own.map(|&t| net.permute_transition(&assignment, t)));
        assignment = round.symmetry().then(&assignment);
    }
    firings
}

/// Plays of a strategy net, in the transitions of its game.
pub(super) fn of_net(
    game: &PtNet,
    copies: &CopyNet,
    meter: &Meter<'_>,
) -> Result<Vec<Vec<TransitionId>>, Stopped> {
    let strategy = &copies.skeleton(game);
    sample(|choose| {
        let (mut firings, mut marking) = (Vec::new(), strategy.initial_marking());
        while firings.len() < NET_FIRINGS {
            meter.work(marking.marked().len())?;
            let enabled: Vec<_> = marking.enabled_transitions(strategy).collect();
            match enabled.get(choose(enabled.len())) {
                Some(&t) if marking.fire(strategy, t).is_ok() => firings.push(copies.original(t)),
                _ => break,
            }
        }
        Ok(firings)
    })
}
