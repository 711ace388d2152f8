//! Turns what is found on a strategy net into counterexamples to the candidate behind it.

use ahash::AHashMap;
use petrisynth_check::{Flaw, Violation};
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use super::findings::Findings;
use super::play::{FIRING_COST, Play};
use crate::candidate::Candidate;
use crate::counterexample::Fault;
use crate::cut::{fingerprint, places};
use crate::cycles::Lasso;
use crate::strategy::Labelled;

/// Reports a flaw that the checker has found in the candidate's net.
pub(super) fn report_flaw(
    flaw: &Flaw,
    strategy: &Labelled,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let net = candidate.net;
    let Some(mut play) = replay(flaw.firings(), strategy, candidate, findings, meter)? else {
        return Ok(());
    };
    let (at, fault) = match flaw.violation() {
        Violation::BadPlace(copy) => {
            let place = strategy.place(copy);
            (vec![place], Fault::Bad(place))
        }
        Violation::Combination(combination) => {
            let at = places(net.combination(combination));
            (at.collect(), Fault::Forbidden(combination))
        }
        Violation::Nondeterminism { place, transitions } => {
            let rivals = transitions.map(|copy| strategy.transition(copy));
            (presets(net, rivals), Fault::Race(strategy.place(place)))
        }
        Violation::Starvation(place) if !flaw.cycle().is_empty() => {
            let start = close(
                &mut play,
                flaw.cycle(),
                strategy,
                candidate,
                findings,
                meter,
            )?;
            return play.report_starvation(start, place, candidate, findings, meter);
        }
        Violation::Starvation(_) | Violation::Deadlock(_) => {
            return play.report_end(candidate, findings, meter);
        }
        violation => {
            debug_assert!(false, "no candidate's net can have {violation:?}");
            return Ok(());
        }
    };
    play.report_tokens(&at, fault, candidate, findings);
    Ok(())
}

/// Reports a cycle of system-only firings in the candidate's net.
pub(super) fn report_system_loop(
    lasso: &Lasso,
    strategy: &Labelled,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let (stem, cycle) = lasso.firings.split_at(lasso.start);
    if let Some(mut play) = replay(stem, strategy, candidate, findings, meter)? {
        let start = close(&mut play, cycle, strategy, candidate, findings, meter)?;
        play.report_system_loop(start, findings);
    }
    Ok(())
}

fn presets(net: &PtNet, transitions: [TransitionId; 2]) -> Vec<PlaceId> {
    (transitions.iter().flat_map(|&t| places(net.preset(t)))).collect()
}

/// The candidate's play for firings of its net, unless it is unsafe. Then that is reported.
fn replay(
    firings: &[TransitionId],
    strategy: &Labelled,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Option<Play>, Stopped> {
    meter.spend(FIRING_COST * firings.len())?;
    let mut play = Play::new(candidate);
    let fire = |&copy: &_| play.fire(strategy.transition(copy), candidate, findings);
    Ok(firings.iter().all(fire).then_some(play))
}

/// Repeats a cycle of the net until the candidate's tokens repeat too, and tells where their cycle
/// starts. The net merges memories, so this can take several rounds.
fn close(
    play: &mut Play,
    cycle: &[TransitionId],
    strategy: &Labelled,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<usize, Stopped> {
    let mut seen = AHashMap::new();
    loop {
        if let Some(start) = seen.insert(fingerprint(play.cut.tokens()), play.firings.len()) {
            return Ok(start);
        }
        meter.spend(FIRING_COST * cycle.len() + play.cut.len())?;
        for &copy in cycle {
            play.fire(strategy.transition(copy), candidate, findings);
        }
    }
}
