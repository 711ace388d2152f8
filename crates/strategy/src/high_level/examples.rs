//! A few plays of the solver's strategy, for the first guess to imitate.
//!
//! The choices are random, so that they do not agree by accident, with the same seed in every run.

use fastrand::Rng;
use petrisynth_decision::{Plan, Round};
use petrisynth_net::{Meter, PtNet, RepresentedNet, Stopped, Symmetry, TransitionId};

const PLAYS: usize = 12;
/// The most rounds in one play of a plan.
const ROUNDS: usize = 40;
/// The most firings in one play of a net.
const NET_FIRINGS: usize = 100;
/// No further play is begun once the plays have so many firings.
const FIRINGS: usize = 300;

/// One of the items, if there are any. It is the same on machines of any word size.
pub(super) fn pick<'a, T>(random: &mut Rng, items: &'a [T]) -> Option<&'a T> {
    items.get(random.u32(..) as usize % items.len().max(1))
}

fn sample(
    mut play: impl FnMut(&mut Rng) -> Result<Vec<TransitionId>, Stopped>,
) -> Result<Vec<Vec<TransitionId>>, Stopped> {
    let (mut random, mut plays) = (Rng::with_seed(0), Vec::new());
    for _ in 0..PLAYS {
        let firings = play(&mut random)?;
        if !plays.contains(&firings) {
            plays.push(firings);
        }
        if plays.iter().map(Vec::len).sum::<usize>() > FIRINGS {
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
    let length = ROUNDS.min(2 * plan.stage_count() + 1);
    sample(|random| {
        let next = |round: &&Round| pick(random, plan.stage(round.target()).rounds());
        let firings = along(
            net,
            std::iter::successors(Some(plan.opening()), next).take(length),
        );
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

/// Plays of a strategy net, whose transitions copy `originals`.
pub(super) fn of_net(
    strategy: &PtNet,
    originals: &[TransitionId],
    meter: &Meter<'_>,
) -> Result<Vec<Vec<TransitionId>>, Stopped> {
    sample(|random| {
        let (mut firings, mut marking) = (Vec::new(), strategy.initial_marking());
        while firings.len() < NET_FIRINGS {
            meter.work(marking.marked().len())?;
            let enabled: Vec<_> = marking.enabled_transitions(strategy).collect();
            match pick(random, &enabled) {
                Some(&t) if marking.fire(strategy, t).is_ok() => firings.push(originals[t.index()]),
                _ => break,
            }
        }
        Ok(firings)
    })
}
