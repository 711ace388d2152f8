//! Picks the token that explains a refutation best.
//!
//! In a minimal refutation, each token that has a say is in a dilemma: if one of its decisions avoided
//! all the plays in which it has a say, the other plays would be a refutation by themselves. We prefer
//! a token whose choices lose because of moves that it cannot see, in plays where no other token makes
//! a plain mistake. Among those, short plays decide.

use ahash::{AHashMap, RandomState};
use indexmap::IndexMap;
use petrisynth_net::{Meter, PtNet, Stopped, Token, TransitionId};

use super::explanation::{Choice, Dilemma};
use super::trace::{Event, Stance, Trace, is_fatal};
use petrisynth_sat::Sat;

/// Stances of one token, each with the index of a trace in which it takes that stance.
type Stances<'a> = Vec<(&'a Stance, usize)>;

/// The traces are those of a refutation, the shortest first.
pub(super) fn best_dilemma(
    traces: &[Trace],
    net: &PtNet,
    meter: &Meter<'_>,
) -> Result<Option<Dilemma>, Stopped> {
    // For each stance of each token, the best trace that has it.
    let mut by_token = IndexMap::<Token, IndexMap<_, _, RandomState>, RandomState>::default();
    for (index, trace) in traces.iter().enumerate() {
        meter.spend(20 * trace.stances.len())?;
        for (token, stance) in &trace.stances {
            let rank = (trace.excuses(*token), index);
            let best = (by_token.entry(*token).or_default().entry(stance)).or_insert(rank);
            *best = rank.min(*best);
        }
    }
    let mut dilemmas = Vec::new();
    for (token, mut stances) in by_token {
        stances.sort_by(|_, rank, _, other| rank.cmp(other));
        let stances = stances
            .into_iter()
            .map(|(stance, (_, index))| (stance, index));
        if let Some(stances) = fewest_exhaustive(stances.collect(), net, meter)? {
            let dilemma = dilemma(token, &stances, traces, net, meter)?;
            dilemmas.push((rank(token, &dilemma, traces, net), dilemma));
        }
    }
    let best = dilemmas.into_iter().min_by(|a, b| a.0.cmp(&b.0));
    Ok(best.map(|(_, dilemma)| dilemma))
}

/// The least is the best.
fn rank(token: Token, dilemma: &Dilemma, traces: &[Trace], net: &PtNet) -> impl Ord + use<> {
    let choices = || dilemma.choices.iter();
    let plays = || choices().map(|choice| &traces[choice.play]);
    let serious = || choices().filter(|choice| !choice.allows.iter().any(|&t| is_fatal(net, t)));
    let blind = || serious().filter(|choice| !choice.unseen.is_empty());
    // Any token can lose by waiting for ever. It says more if two of its moves lose.
    let is_move = |choice: &&Choice| !choice.allows.is_empty();
    (
        blind().count() < 2,
        plays().map(|play| play.excuses(token)).max(),
        blind().filter(is_move).count() < 2,
        serious().filter(is_move).count() < 2,
        plays().map(|play| play.events.len()).sum::<usize>(),
    )
}

/// Some of the stances that cover all that the token can decide, if all together do. Later ones are
/// dropped first.
fn fewest_exhaustive<'a>(
    mut stances: Stances<'a>,
    net: &PtNet,
    meter: &Meter<'_>,
) -> Result<Option<Stances<'a>>, Stopped> {
    if !is_exhaustive(&stances, net, meter)? {
        return Ok(None);
    }
    for index in (0..stances.len()).rev() {
        let dropped = stances.remove(index);
        if !is_exhaustive(&stances, net, meter)? {
            stances.insert(index, dropped);
        }
    }
    stances.sort_unstable();
    Ok(Some(stances))
}

/// Whether each set of transitions that the token could allow is one of the stances.
fn is_exhaustive(stances: &Stances<'_>, net: &PtNet, meter: &Meter<'_>) -> Result<bool, Stopped> {
    let (mut sat, mut variables) = (Sat::new(), AHashMap::new());
    for (stance, _) in stances {
        let mut allows = |&t: &TransitionId| {
            *variables
                .entry(net.decided_as(t))
                .or_insert_with(|| sat.variable())
        };
        match stance {
            Stance::Allows(t) => {
                let allowed = allows(t);
                sat.add([!allowed]);
            }
            Stance::AllowsTwoOf(rivals) => {
                let rivals = Vec::from_iter(rivals.iter().map(allows));
                sat.at_most_one(sat.truth(), &rivals);
            }
            Stance::Refuses(refused) => {
                let refused = Vec::from_iter(refused.iter().map(allows));
                sat.add(refused);
            }
        }
    }
    meter.spend(300 + 10 * sat.size())?;
    Ok(!sat.solve(&[], meter)?)
}

fn dilemma(
    token: Token,
    stances: &Stances<'_>,
    traces: &[Trace],
    net: &PtNet,
    meter: &Meter<'_>,
) -> Result<Dilemma, Stopped> {
    let mut apart = Vec::new();
    for &(_, play) in stances {
        meter.spend(20 * traces[play].events.len())?;
        apart.push(traces[play].events_apart_from(token));
    }
    // For each token of the environment, the event that takes it, unless the plays disagree on that.
    let mut takers = AHashMap::new();
    for event in apart.iter().flatten() {
        for input in event
            .inputs
            .iter()
            .filter(|input| net.is_env(input.place()))
        {
            let taker = takers.entry(input).or_insert(Some(event.name));
            *taker = taker.filter(|&name| name == event.name);
        }
    }
    let is_disputed = |event: &&&Event| event.inputs.iter().any(|t| takers.get(t) == Some(&None));
    let choice = |(&(stance, play), apart): (&(&Stance, usize), &Vec<&Event>)| {
        let (allows, refuses) = match stance.clone() {
            Stance::Allows(t) => (vec![t], Vec::new()),
            Stance::AllowsTwoOf(rivals) => (rivals, Vec::new()),
            Stance::Refuses(refused) => (Vec::new(), refused),
        };
        let unseen = apart.iter().filter(is_disputed);
        Choice {
            allows,
            refuses,
            play,
            unseen: unseen.map(|event| event.transition).collect(),
        }
    };
    Ok(Dilemma {
        place: token.place(),
        past: traces[stances[0].1].past(token, net),
        choices: stances.iter().zip(&apart).map(choice).collect(),
    })
}
