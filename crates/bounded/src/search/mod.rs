//! Looks for plays that a candidate loses, and has the checker confirm that there are none.
//!
//! Most candidates lose in many short plays. A prefix of the unfolding and some runs find those
//! cheaply and all at once. Where its states are few, or fairness matters, those are listed. Only a
//! candidate that survives all this becomes a net for the checker.

mod findings;
mod firings;
mod flaws;
mod playout;
mod prefix;
mod runs;
mod states;
mod stuck;

use petrisynth_check::unfolding::{Prefix, Unfolder};
use petrisynth_net::{CopyNet, Meter, Stopped};

pub(crate) use self::findings::{Demands, Findings};
use self::firings::Firings;
use self::prefix::{Leaves, Suspect};
use self::states::States;
use crate::candidate::Candidate;
use crate::learner::News;
use crate::tuning::{EXPLORING_SHARE, FEW_STATES, FIRST_STAGE, FLAWS, RUN_LENGTH};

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
    /// That of its first run. It is even, since those runs find short cycles. Each search has another, so
    /// that no standstill is overlooked for ever. The other learners have no say in it, nor in this one's luck.
    pub(crate) seed: usize,
    /// The number of stages for which it goes on although they find little.
    pub(crate) patience: u32,
}

/// Whether a learner's candidates are first searched state by state. After that has led nowhere, it is
/// left out for ever more rounds.
#[derive(Default)]
pub(crate) struct Listing {
    failures: u32,
    pause: u64,
}

/// Adds counterexamples to the findings until it has some, or knows that the candidate does not lose.
/// That is the news.
pub(crate) fn search(
    candidate: &mut Candidate<'_>,
    approach: Approach,
    listing: &mut Listing,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Option<News>, Stopped> {
    let held = meter.progress();
    let seen = probe(candidate, approach, listing, findings, meter)?;
    meter.set_bytes(held.bytes);
    if !findings.is_empty() {
        return Ok(None);
    }
    let strategy = match (seen, findings.tolerated.take()) {
        (Some(_), Some(play)) => return Ok(Some(News::Unsafe(play))),
        (Some(seen), None) => firings::of_list(&seen, candidate, meter),
        (None, _) if candidate.is_small => firings::of_tokens(candidate, meter),
        (None, _) => Err(meter.out_of_steps()),
    };
    let merged = strategy.and_then(|strategy| strategy.merge_equivalent(candidate.net, meter));
    // The learner's nodes are its counterexamples, and not those of the nets that it tries.
    meter.set_nodes(held.nodes as usize);
    let winner = judge(merged?, candidate, findings, meter)?;
    let unsafe_play = findings.tolerated.take().filter(|_| findings.is_empty());
    Ok((winner.map(|winner| News::Wins(Box::new(winner)))).or(unsafe_play.map(News::Unsafe)))
}

/// Looks for losses without the checker. If it has seen all the candidate's firings, it gives them.
fn probe(
    candidate: &mut Candidate<'_>,
    approach: Approach,
    listing: &mut Listing,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<Option<Firings>, Stopped> {
    let (net, is_small) = (candidate.net, candidate.is_small);
    let list = |most, candidate: &mut Candidate<'_>, findings: &mut Findings| {
        let mut states = States::new(candidate, findings, meter);
        Ok(states
            .search(most, approach.price)?
            .then(|| states.into_firings()))
    };
    listing.pause = listing.pause.saturating_sub(1);
    if net.has_processes() && listing.pause == 0 {
        let seen = list(FEW_STATES, candidate, findings)?;
        if seen.is_some() || !findings.is_empty() {
            return Ok(seen);
        }
        listing.failures += 1;
        listing.pause = 4_u64.saturating_pow(listing.failures);
    }
    let share = meter.left() / if is_small { EXPLORING_SHARE } else { 1 };
    let prefix = meter.within(share, || explore(candidate, approach, findings, meter))?;
    let is_beyond_runs = net.has_fairness() || net.progress_goals().len() > 0;
    let may_wait = is_beyond_runs && net.has_liveness_goals() && !candidate.surely_ends;
    if may_wait && findings.is_empty() && (is_small || prefix.is_some()) {
        meter.within(meter.left() / 4, || list(usize::MAX, candidate, findings))?;
    }
    Ok(prefix
        .as_ref()
        .filter(|_| findings.is_empty())
        .map(firings::in_prefix))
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
    let mut seeds = approach.seed..;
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
    let is_own_move = |t| net.is_system_only(t) && !game.is_uncontrollable(strategy.original(t));
    let endless = net.endless_play(is_own_move, meter)?;
    if let Some(play) = &endless {
        let play = play.map(|&copy| strategy.original(copy));
        flaws::report_system_loop(&play, candidate, findings, meter)?;
    }
    Ok(Some(Winner {
        strategy,
        has_system_loop: endless.is_some(),
    }))
}
