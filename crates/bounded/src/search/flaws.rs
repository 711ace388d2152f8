//! Turns what is found on a strategy net into counterexamples to the candidate behind it.

use ahash::AHashMap;
use petrisynth_check::{Finding, Violation};
use petrisynth_net::arcs::places;
use petrisynth_net::{CopyNet, Meter, PlaceId, Play, PtNet, Stopped, TransitionId};

use super::findings::{Findings, Mistake};
use super::playout::{FIRING_COST, Playout};
use crate::candidate::Candidate;
use crate::counterexample::Fault;
use crate::cut::fingerprint;

/// Reports a flaw that the checker has found in the candidate's net.
pub(super) fn report_flaw(
    flaw: &Finding,
    strategy: &CopyNet,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let (net, lost) = (
        candidate.net,
        flaw.play.map(|&copy| strategy.original(copy)),
    );
    let original = |copy: PlaceId| strategy.tokens()[copy.index()].place();
    let Some(mut play) = Playout::of(lost.stem(), candidate, findings, meter)? else {
        return Ok(());
    };
    let (at, fault) = match flaw.violation {
        Violation::BadPlace(copy) => {
            let place = original(copy);
            (vec![place], Fault::Bad(place))
        }
        Violation::Combination(combination) => {
            let at = places(net.combination(combination));
            (at.collect(), Fault::Forbidden(combination))
        }
        Violation::Nondeterminism { place, transitions } => {
            let rivals = transitions.map(|copy| strategy.original(copy));
            (presets(net, rivals), Fault::Race(original(place)))
        }
        Violation::Starvation(place) if !lost.cycle().is_empty() => {
            let start = close(&mut play, lost.cycle(), candidate, findings, meter)?;
            return play.report_starvation(start, place, candidate, findings, meter);
        }
        Violation::Progress(_) if !lost.cycle().is_empty() => {
            let start = close(&mut play, lost.cycle(), candidate, findings, meter)?;
            let play = Play::repeating_from(play.firings, start);
            findings.add(Mistake::FairLoop(findings.len()), play, Fault::Starvation);
            return Ok(());
        }
        Violation::SecondToken(_) => {
            findings.add(
                Mistake::Unsafe(0),
                Play::finite(play.firings),
                Fault::Unsafe,
            );
            return Ok(());
        }
        Violation::Starvation(_) | Violation::Progress(_) | Violation::Deadlock(_) => {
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

/// Reports a play of the game in which the candidate's net lets the system loop.
pub(super) fn report_system_loop(
    endless: &Play,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    if let Some(mut play) = Playout::of(endless.stem(), candidate, findings, meter)? {
        let start = close(&mut play, endless.cycle(), candidate, findings, meter)?;
        play.report_system_loop(start, findings);
    }
    Ok(())
}

fn presets(net: &PtNet, transitions: [TransitionId; 2]) -> Vec<PlaceId> {
    (transitions.iter().flat_map(|&t| places(net.preset(t)))).collect()
}

/// Repeats a cycle of the net until the candidate's tokens repeat too, and tells where their cycle
/// starts. The net merges memories, so this can take several rounds.
fn close(
    play: &mut Playout,
    cycle: &[TransitionId],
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
        for &t in cycle {
            play.fire(t, candidate, findings);
        }
    }
}
