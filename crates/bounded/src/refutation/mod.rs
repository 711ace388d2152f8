//! Refutations of games that are known to be lost, and their explanations.

mod dilemma;
mod explanation;
mod minimal;
mod trace;

use petrisynth_check::Refutation;
use petrisynth_net::{Control, Meter, Phase, Play, PtNet, RepresentedNet, Stopped, TransitionId};

pub use self::explanation::{Choice, Dilemma, ExplainedRefutation, LosingPlay};
pub(crate) use self::minimal::minimal_refutation;
use self::trace::Trace;
use crate::counterexample::{Counterexample, Fault};
use crate::game::Game;
use crate::learner::{Learner, News};
use crate::options::Options;
use crate::templates::{Pasts, Unbounded};
use crate::tuning::DEFAULT_EFFORT;

/// Looks for a refutation alone, as of a game that another engine has found to be lost.
///
/// The checker has accepted it. Unless it is very large, none of its plays can be left out. There is
/// none if the game is not lost, if the loss takes an endless play, or if the effort of the options,
/// which always binds here, is too small.
///
/// # Errors
///
/// If the control stops the work.
pub fn refute(
    net: &RepresentedNet,
    options: &Options,
    control: &Control,
) -> Result<Option<Refutation>, Stopped> {
    let meter = &Meter::new(control, Phase::Solving);
    let game = &Game::new(net.pt(), meter)?;
    let effort = options.effort().unwrap_or(u64::MAX);
    match gather_evidence(game, Vec::new(), effort, meter)? {
        Some(evidence) => minimal_refutation(game, evidence, meter),
        None => Ok(None),
    }
}

/// Explains the loss of a game, starting from a refutation.
///
/// Each play of the explanation ends where it loses. The refutation may rely on markings in the middle
/// of its plays, so the explanation can have more of them. There is none if a play cannot fire, or if
/// the game is not lost.
///
/// # Errors
///
/// If the control stops the work.
///
/// # Panics
///
/// If the refutation has a transition that the game does not have.
pub fn explain(
    game: &PtNet,
    refutation: &Refutation,
    control: &Control,
) -> Result<Option<ExplainedRefutation>, Stopped> {
    let meter = &Meter::new(control, Phase::Solving);
    let game = &Game::new(game, meter)?;
    let mut evidence = Vec::new();
    for play in refutation.plays() {
        let Some(found) = counterexamples(play, game, meter)? else {
            return Ok(None);
        };
        evidence.extend(found);
    }
    let Some(evidence) = gather_evidence(game, evidence, DEFAULT_EFFORT, meter)? else {
        return Ok(None);
    };
    let evidence = minimal::shrink(game, evidence, meter)?;

    let mut pasts = [Pasts::default(), Pasts::default()];
    let traces = Vec::from_iter(evidence.iter().map(|c| Trace::new(c, game, &mut pasts)));
    let dilemma = meter.within(u64::MAX, || dilemma::best_dilemma(&traces, game.net, meter))?;
    let plays = evidence.into_iter().zip(&traces);
    let losing = |(Counterexample { play, .. }, trace): (_, &Trace)| LosingPlay {
        play,
        ending: trace.ending.clone(),
    };
    Ok(Some(ExplainedRefutation {
        plays: plays.map(losing).collect(),
        dilemma: dilemma.flatten(),
    }))
}

/// Lets a learner with the unbounded template add to some counterexamples until they rule out all strategies.
fn gather_evidence(
    game: &Game<'_>,
    mut known: Vec<Counterexample>,
    effort: u64,
    meter: &Meter<'_>,
) -> Result<Option<Vec<Counterexample>>, Stopped> {
    meter.check()?;
    let unsafe_start = game.unsafe_start();
    if unsafe_start.as_ref().is_some_and(Vec::is_empty) {
        return Ok(None);
    }
    for &source in &game.sources {
        known.extend(counterexamples(&[source], game, meter)?.unwrap_or_default());
    }
    let template = Box::new(Unbounded::new(game.net));
    let mut learner = Learner::for_refutation(game, template, known, meter)?;
    // A candidate cannot be unfolded if tokens come from nowhere, so no more can be learned.
    if unsafe_start.is_some() {
        return Ok(match meter.within(u64::MAX, || learner.propose(meter))? {
            Some(Some(News::Refuted(evidence))) => Some(evidence),
            _ => None,
        });
    }
    while let Some(steps @ 1..) = effort.checked_sub(meter.spent()) {
        meter.set_bytes(learner.bytes() as u64);
        let report = learner.take_turn(steps, false, meter)?;
        meter.add_nodes(report.counterexamples);
        match report.news {
            Some(News::Refuted(evidence)) => return Ok(Some(evidence)),
            Some(News::Wins(_) | News::Unsafe(_)) => break,
            _ => {}
        }
    }
    Ok(None)
}

/// One for each way in which the last marking can lose, if the play is a safe firing sequence.
fn counterexamples(
    play: &[TransitionId],
    game: &Game<'_>,
    meter: &Meter<'_>,
) -> Result<Option<Vec<Counterexample>>, Stopped> {
    let ending_in = |fault| Counterexample {
        play: Play::finite(play.to_vec()),
        fault,
    };
    let (net, mut cut) = (game.net, game.initial.clone());
    if !(play.iter()).all(|&t| cut.covers(net.preset(t)) && cut.fire_blank(net, t)) {
        return Ok(None);
    }
    meter.charge(20 * play.len() + 3 * cut.scan_cost(net))?;
    let mut combinations = cut.places().flat_map(|place| net.combinations_with(place));
    let forbidden = combinations.find(|&&combination| cut.covers(net.combination(combination)));
    let bad = cut.places().find(|&place| net.is_bad(place));
    if let Some(fault) = bad
        .map(Fault::Bad)
        .or(forbidden.copied().map(Fault::Forbidden))
    {
        return Ok(Some(vec![ending_in(fault)]));
    }
    let is_contested = |&place: &_| cut.rivals(net, place).len() > 1;
    let mut faults: Vec<_> = cut.places().filter(is_contested).map(Fault::Race).collect();
    let must_move = cut.enabled(net).next().is_some()
        || cut.places().any(|p| net.is_transient(p))
        || net.unmet_goal(play, &[]).is_some();
    faults.extend((must_move && game.sources.is_empty()).then_some(Fault::Standstill));
    Ok(Some(faults.into_iter().map(ending_in).collect()))
}
