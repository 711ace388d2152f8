//! Looks for plays that a candidate loses, and has the checker confirm that there are none.
//!
//! Most candidates lose in many short plays. A prefix of the unfolding and some runs find those
//! cheaply and all at once. Only a candidate that survives them becomes a net for the checker.

mod findings;
mod firings;
mod flaws;
mod playout;
mod prefix;
mod runs;
mod stuck;

use petrisynth_check::unfolding::{Prefix, Unfolder};
use petrisynth_net::{CopyNet, Meter, Stopped};

pub(crate) use self::findings::{Demands, Findings};
use self::prefix::{Leaves, Suspect};
use crate::candidate::Candidate;
use crate::learner::News;
use crate::tuning::{EXPLORING_SHARE, FIRST_STAGE, FLAWS, RUN_LENGTH};

/// A candidate that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Winner {
    /// Its tokens and firings. Tokens that behave alike share a copy.
    pub strategy: CopyNet,
    /// Whether the system can run for ever by itself.
    pub has_system_loop: bool,
}

/// How to search.
#[derive(Clone, Copy)]
pub(crate) struct Approach {
    /// The steps that it took to find the candidate. It is worth as many to find more of its mistakes.
    pub(crate) price: u64,
    /// The number of stages for which it goes on although they find little.
    pub(crate) patience: u32,
}

/// Adds counterexamples to the findings until it has some, or knows that the candidate does not lose.
/// That is the news.
pub(crate) fn search(
    candidate: &mut Candidate<'_>,
    approach: Approach,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Option<News>, Stopped> {
    let is_small = candidate.is_small;
    let share = meter.left() / if is_small { EXPLORING_SHARE } else { 1 };
    let held = meter.progress();
    let prefix = meter.within(share, || explore(candidate, approach, findings, meter))?;
    meter.set_bytes(held.bytes);
    if !findings.is_empty() {
        return Ok(None);
    }
    let strategy = match (prefix, findings.tolerated.take()) {
        (Some(_), Some(play)) => return Ok(Some(News::Unsafe(play))),
        (Some(prefix), None) => firings::of_prefix(&prefix, candidate, meter),
        (None, _) if is_small => firings::of_tokens(candidate, meter),
        (None, _) => Err(meter.out_of_steps()),
    };
    let merged = strategy.and_then(|strategy| strategy.merge_equivalent(candidate.net, meter));
    // The learner's nodes are its counterexamples, and not those of the nets that it tries.
    meter.set_nodes(held.nodes as usize);
    let winner = judge(merged?, candidate, findings, meter)?;
    Ok(winner.map(|winner| News::Wins(Box::new(winner))))
}

/// Unfolds and runs in stages, until a stage finds less than those before it, or until the prefix
/// is complete.
fn explore(
    candidate: &mut Candidate<'_>,
    mut approach: Approach,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Prefix, Stopped> {
    let begin = meter.spent();
    let suspect = &mut Suspect {
        candidate,
        findings,
        meter,
    };
    let (mut unfolder, mut leaves) = (suspect.unfolder()?, Leaves::default());
    let can_grow = |unfolder: &Unfolder<'_>, findings: &Findings| {
        (unfolder.next_size()).is_some_and(|size| size <= findings.horizon())
    };
    let mut steps = FIRST_STAGE
        .max(approach.price / 2)
        .max(meter.spent() - begin);
    // Each search has seeds of its own, so that no standstill is overlooked for ever.
    let mut seeds = (begin % (1 << 30)) as usize..;
    loop {
        let known = suspect.findings.len();
        let end = meter.spent() + steps;
        while meter.spent() < end && can_grow(&unfolder, suspect.findings) {
            unfolder.step(suspect)?;
        }

        let (candidate, findings) = (&mut *suspect.candidate, &mut *suspect.findings);
        let length = match candidate.surely_ends {
            true => usize::MAX,
            false => RUN_LENGTH * candidate.game.initial.len() + steps.isqrt() as usize,
        };
        let end = meter.spent() + steps;
        while meter.spent() < end
            && let Some(past) = leaves.next(unfolder.prefix(), candidate.net)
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
        let is_complete = !can_grow(&unfolder, findings) && leaves.has_seen(unfolder.prefix());
        if is_complete || has_dried_up && approach.patience == 0 {
            return Ok(unfolder.into_prefix());
        }
        approach.patience -= u32::from(has_dried_up);
        steps *= 2;
    }
}

/// Gives the candidate's strategy out if the checker finds no flaw. A loop of the system is no flaw,
/// but is among the findings.
fn judge(
    strategy: CopyNet,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Option<Winner>, Stopped> {
    let game = candidate.net;
    let found = meter.delegate(|part| petrisynth_check::findings(game, &strategy, FLAWS, part))?;
    for flaw in &found {
        flaws::report_flaw(flaw, &strategy, candidate, findings, meter)?;
    }
    if !found.is_empty() {
        return Ok(None);
    }
    let net = strategy.skeleton(game);
    let endless = net.endless_play(|t| net.is_system_only(t), meter)?;
    if let Some(play) = &endless {
        let play = play.map(|&copy| strategy.original(copy));
        flaws::report_system_loop(&play, candidate, findings, meter)?;
    }
    Ok(Some(Winner {
        strategy,
        has_system_loop: endless.is_some(),
    }))
}
