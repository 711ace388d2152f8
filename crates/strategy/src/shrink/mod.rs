//! Makes a winning strategy smaller, within a counted effort.
//!
//! There are three steps, from the cheapest to the boldest.
//!
//! 1. Copies that allow the same transitions, and whose successors do so too, are merged. No token
//!    behaves differently, so in a safe game this needs no check.
//! 2. Copies that allow different transitions are merged, and the merged copy allows them all. That
//!    changes nothing unless one of them had to refuse what another allows. [`refusals`] learns such
//!    cases from sample plays, and from each flaw that the checker finds in a merged net.
//! 3. One copy takes the place of others, whose tokens then behave as its own do. This removes memory
//!    that the strategy uses, but could do without.
//!
//! After the first step, the best net so far is replaced only by one that the [`Judge`] accepts.
//! The work can therefore be broken off at any moment.

mod merge;
mod refusals;
mod replace;

use petrisynth_net::{Control, CopyNet, Meter, Phase, PtNet, RepresentedNet, Stopped};

use self::merge::merge;
use self::refusals::Refusals;
use crate::judge::{Judge, system_loop};
use crate::names::named;
use crate::options::Options;
use crate::tuning::{EQUIVALENCE, EQUIVALENCE_PER_ELEMENT};

/// A strategy with as few copies as a bounded effort can find, whose names say what each copy knows.
///
/// `strategy` is a net whose labels name the nodes of [`net.pt()`](RepresentedNet::pt), from any
/// solver or file. The result either has its plays and no more nodes, or has been accepted by
/// [`check`](crate::check). So it wins if `strategy` does, and comes to rest if that does. A net whose labels do not fit the game
/// comes back as it is.
///
/// The effort is counted and not timed: at most a few seconds' worth, and less for a small net.
/// [`make_net`](crate::make_net) lets you choose it.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached.
pub fn shrink(net: &RepresentedNet, strategy: &PtNet, control: &Control) -> Result<PtNet, Stopped> {
    let Ok(given) = CopyNet::read(net.pt(), strategy) else {
        return Ok(strategy.clone());
    };
    named(
        net,
        &shrunk(net.pt(), &given, Options::THOROUGH / 4, control)?,
        control,
    )
}

/// All three steps.
pub(crate) fn shrunk(
    game: &PtNet,
    given: &CopyNet,
    effort: u64,
    control: &Control,
) -> Result<CopyNet, Stopped> {
    let mut best = given.trimmed(&Meter::new(control, Phase::Translating))?;
    if replace::places_with_memory(game, &best).is_empty() {
        return Ok(best);
    }
    let loops = control.attempt(effort / 4, |part| system_loop(game, &best, part))?;
    let allows_loops = matches!(loops, Some(Some(_)));

    // A game that is not safe can have two copies of a place marked at once, which have to stay apart.
    // That is all that can go wrong, so loops need no look.
    let merged = merge_equivalent(game, best.clone(), control)?;
    let lenient = Judge {
        game,
        allows_loops: true,
    };
    if merged.tokens().len() < best.tokens().len()
        && let Some(None) = control.attempt(effort, |part| lenient.find_flaw(&merged, part))?
    {
        best = merged;
    }
    reduce(Judge { game, allows_loops }, best, effort, control)
}

/// The first step. If the strategy's plays are safe, the result has the same ones.
pub(crate) fn merge_equivalent(
    game: &PtNet,
    strategy: CopyNet,
    control: &Control,
) -> Result<CopyNet, Stopped> {
    let merged = control.attempt(
        EQUIVALENCE + EQUIVALENCE_PER_ELEMENT * strategy.size() as u64,
        |part| strategy.merge_equivalent(game, &Meter::new(part, Phase::Translating)),
    )?;
    Ok(merged.unwrap_or(strategy))
}

/// The second and the third step, for as long as they help and the effort lasts.
pub(crate) fn reduce(
    judge: Judge<'_>,
    mut best: CopyNet,
    effort: u64,
    control: &Control,
) -> Result<CopyNet, Stopped> {
    let merged = control.attempt(effort, |part| merge_compatible(judge, &mut best, part))?;
    if merged.is_none() {
        return Ok(best);
    }
    // A large net that needs its memory always spends all the steps that replacing gets.
    control.attempt(effort / 2, |part| {
        while replace::replace_copies(judge, &mut best, part)? {
            merge_compatible(judge, &mut best, part)?;
        }
        Ok(())
    })?;
    Ok(best)
}

/// The second step.
fn merge_compatible(
    judge: Judge<'_>,
    best: &mut CopyNet,
    control: &Control,
) -> Result<(), Stopped> {
    let game = judge.game;
    let mut refusals = Refusals::new(game, best);
    let mut is_sampled = false;
    loop {
        let meter = Meter::new(control, Phase::Translating);
        let merged = merge(game, best, refusals.known(), &meter)?;
        if merged.tokens().len() == best.tokens().len() {
            return Ok(());
        }
        let known = refusals.known().len();
        let Some(play) = judge.find_flaw(&merged, control)? else {
            *best = merged;
            return Ok(());
        };
        refusals.learn_from(&play, &meter)?;
        if !std::mem::replace(&mut is_sampled, true) {
            refusals.sample(&meter)?;
        }
        if refusals.known().len() == known {
            return Ok(());
        }
    }
}
