//! Looks for plays that a candidate loses, and has the checker confirm that there are none.
//!
//! Most candidates lose in many short plays. A prefix of the unfolding and some runs find those
//! cheaply and all at once. Only a candidate that survives them becomes a net for the checker.

mod cosets;
mod findings;
mod flaws;
mod occurrences;
mod order;
mod play;
mod prefix;
mod runs;
mod stuck;

use petrisynth_net::{Meter, Stopped, TransitionId};

pub(crate) use self::findings::{Demands, Findings};
use self::prefix::Prefix;
use crate::candidate::Candidate;
use crate::cycles::find_cycle;
use crate::outcome::Strategy;
use crate::strategy::{Draft, all_firings};

/// The steps of the first stage of a search. Each later stage has twice those of the one before.
const FIRST_STAGE: u64 = 8000;

/// The most flaws that the checker is asked for.
const FLAWS: usize = 8;

/// What a search can show besides counterexamples.
pub(crate) enum Success {
    /// The candidate wins. If it loops, that is among the findings.
    Wins(Box<Strategy>),
    /// Unsafe plays count as won, the candidate has this one, and no loss was found.
    Unsafe(Vec<TransitionId>),
}

/// How to search.
#[derive(Clone, Copy)]
pub(crate) struct Approach {
    /// The steps that it took to find the candidate. It is worth as many to find more of its mistakes.
    pub(crate) price: u64,
    /// The number of stages for which it goes on although they find little.
    pub(crate) patience: u32,
    /// Whether the candidate has so few memories that its net can be built without unfolding it.
    pub(crate) is_small: bool,
}

/// Adds counterexamples to the findings until it has some, or knows that the candidate wins.
pub(crate) fn search(
    candidate: &mut Candidate<'_>,
    approach: Approach,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Option<Success>, Stopped> {
    // The checker can cope with more concurrency than the prefix, so it gets most of the steps.
    let share = meter.left() / if approach.is_small { 8 } else { 1 };
    let held = meter.progress().bytes;
    let unfolded = meter.within(share, || explore(candidate, approach, findings, meter))?;
    meter.set_bytes(held);
    if !findings.is_empty() {
        return Ok(None);
    }
    let draft = match (unfolded, findings.tolerated.take()) {
        (Some(_), Some(play)) => return Ok(Some(Success::Unsafe(play))),
        (Some(draft), None) => draft,
        (None, _) if approach.is_small => all_firings(candidate, meter)?,
        (None, _) => return Err(meter.out_of_steps()),
    };
    Ok(judge(draft, candidate, findings, meter)?.map(|strategy| Success::Wins(Box::new(strategy))))
}

/// Unfolds and runs in stages, until a stage finds less than those before it, or until the prefix
/// is complete. Gives the firings that it has seen.
fn explore(
    candidate: &mut Candidate<'_>,
    mut approach: Approach,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Draft, Stopped> {
    let begin = meter.spent();
    let mut prefix = Prefix::new(candidate, findings, meter)?;
    let mut steps = FIRST_STAGE
        .max(approach.price / 2)
        .max(meter.spent() - begin);
    // Each search has seeds of its own, so that no standstill is overlooked for ever.
    let mut seeds = (begin % (1 << 30)) as usize..;
    loop {
        let known = findings.len();
        let end = meter.spent() + steps;
        while meter.spent() < end && !prefix.reaches(findings.horizon()) {
            prefix.grow(candidate, findings, meter)?;
        }

        let length = match candidate.surely_ends {
            true => usize::MAX,
            false => 8 * candidate.game.initial.len() + steps.isqrt() as usize,
        };
        let end = meter.spent() + steps;
        while meter.spent() < end
            && let Some(past) = prefix.next_leaf(candidate)
        {
            runs::run(&past, 0, length, candidate, findings, meter)?;
        }
        let end = meter.spent() + steps / 2;
        if findings.is_empty() || !candidate.surely_ends {
            for seed in seeds.by_ref().take_while(|_| meter.spent() < end) {
                let length = length.min(findings.horizon());
                runs::run(&[], seed, length, candidate, findings, meter)?;
            }
        }

        let has_dried_up = known > 0 && findings.len() - known < known;
        let is_complete = prefix.reaches(findings.horizon()) && !prefix.has_leaves();
        if is_complete || has_dried_up && approach.patience == 0 {
            return Ok(prefix.into_draft());
        }
        approach.patience -= u32::from(has_dried_up);
        steps *= 2;
    }
}

/// Builds the candidate's net, and gives it out if the checker finds no flaw.
fn judge(
    draft: Draft,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Option<Strategy>, Stopped> {
    let game = candidate.net;
    let strategy = draft.build(game, meter)?;
    let net = strategy.net();
    let found = meter.delegate(|control| petrisynth_check::flaws(game, net, FLAWS, control))?;
    for flaw in &found {
        flaws::report_flaw(flaw, &strategy, candidate, findings, meter)?;
    }
    if !found.is_empty() {
        return Ok(None);
    }
    let lasso = find_cycle(net, |t| net.is_system_only(t), meter)?;
    if let Some(lasso) = &lasso {
        flaws::report_system_loop(lasso, &strategy, candidate, findings, meter)?;
    }
    Ok(Some(Strategy::new(strategy.into_net(), lasso.is_some())))
}
