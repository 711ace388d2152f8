//! From a plan to a small strategy net.
//!
//! Several ways race. The [`exact`] translation is always right, but visits every rest that a play can
//! reach, and a plan may stand for 3^30 of them. A [symmetric guess](symmetric_guess) visits one rest of
//! each orbit, but can fail. The learners of `bounded` ignore the plan, and look for the least memory.

mod exact;

use petrisynth_bounded::Outcome;
use petrisynth_decision::Plan;
use petrisynth_net::{Control, CopyNet, Meter, Phase, PtNet, RepresentedNet, Stopped};
use petrisynth_run::{Entrant, race};

use crate::high_level::{Draft, Game, Manner, symmetric_guess};
use crate::judge::Judge;
use crate::names::named;
use crate::options::{Options, Source};
use crate::shrink::{merge_equivalent, reduce, shrunk};
use crate::tuning::{
    BULK_PATIENCE, EXACT_HEAD_START, STEPS_FOR_A_COPY, STEPS_FOR_A_NODE, STEPS_FOR_BULK,
};

/// Makes a small winning strategy, as a finite, safe net, also where plays are endless.
///
/// Each node's label is the name of the node of [`net.pt()`](RepresentedNet::pt) that it copies. The
/// strategy may answer a move in another way than the source does. But if the source always comes to
/// rest, so does the strategy.
///
/// The net's ids are its own and not the game's. A [`Controller`](crate::Controller) runs it by the
/// game's ids alone.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached. A strategy spells out what
/// a plan says only up to symmetry, and can be far larger than it.
///
/// # Panics
///
/// May panic if the source is for another net.
pub fn make_net(
    net: &RepresentedNet,
    source: Source<'_>,
    options: &Options<'_>,
    control: &Control,
) -> Result<PtNet, Stopped> {
    let game = Game::new(net);
    let (strategy, _) = small_net(&game, source, Ways::All, options.effort, control)?;
    named(net, &strategy, control)
}

/// As [`make_net`] with the default options, but keeps to the plan, and asks no learner for a strategy
/// of another kind.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached.
///
/// # Panics
///
/// May panic if the plan was found for another net.
pub fn translate(net: &RepresentedNet, plan: &Plan, control: &Control) -> Result<PtNet, Stopped> {
    let (game, source) = (Game::new(net), Source::Plan(plan));
    let (strategy, _) = small_net(&game, source, Ways::OfThePlan, Options::QUICK, control)?;
    named(net, &strategy, control)
}

/// Which ways take part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ways {
    OfThePlan,
    All,
}

/// A winning net, with the high-level strategy that it comes from if there is one.
pub(crate) type Found<'a> = (CopyNet, Option<Draft<'a>>);

pub(crate) fn small_net<'a>(
    game: &Game<'a>,
    source: Source<'_>,
    ways: Ways,
    effort: u64,
    control: &Control,
) -> Result<Found<'a>, Stopped> {
    let pt = game.net.pt();
    let plan = match source {
        Source::Plan(plan) => plan,
        Source::Net(strategy) => {
            let given = CopyNet::read(pt, strategy).expect("a strategy copies nodes of its game");
            return Ok((shrunk(pt, &given, effort, control)?, None));
        }
    };
    let (best, draft) = winning_net(game, plan, ways, effort, control)?;
    let judge = Judge {
        game: pt,
        allows_loops: plan.has_system_loop(),
    };
    Ok((reduce(judge, best, effort, control)?, draft))
}

/// The least of the nets that the ways find at about the same cost.
fn winning_net<'a>(
    game: &Game<'a>,
    plan: &Plan,
    ways: Ways,
    effort: u64,
    control: &Control,
) -> Result<Found<'a>, Stopped> {
    let (net, pt) = (game.net, game.net.pt());
    let exact = |control: &Control| {
        let copies = exact::translate(net, plan, control)?;
        Ok(Some((merge_equivalent(pt, copies, control)?, None)))
    };
    let guess = |manner, control: &Control| {
        let Some(draft) = symmetric_guess(game, plan, manner, control)? else {
            return Ok(None);
        };
        match draft.expand(control)? {
            Some(strategy) => adopt(pt, strategy.pt(), Some(draft), control),
            None => Ok(None),
        }
    };
    let learn = |control: &Control| learned(net, plan.has_system_loop(), control);
    // Where the exact translation is not done soon it seldom ever is, and the two free searches
    // seldom beat imitation.
    let mut entrants = vec![
        Entrant::new("exact translation", exact)
            .with_weight(2)
            .with_memory(3),
        Entrant::new("imitation", |part| guess(Manner::Imitating, part))
            .with_handicap(EXACT_HEAD_START),
        Entrant::new("symmetric guess", |part| guess(Manner::Free, part))
            .with_handicap(2 * EXACT_HEAD_START)
            .with_weight(4),
    ];
    entrants.extend((ways == Ways::All).then(|| Entrant::new("learners", learn).with_weight(4)));
    let patience = if ways == Ways::All { effort / 2 } else { 0 };
    least(pt, &entrants, patience, control)
}

/// The net that `spell` makes of a win, or the learners' if that is smaller and costs little more.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached.
#[doc(hidden)]
pub fn spelled_or_learned(
    net: &RepresentedNet,
    spell: impl Fn(&Control) -> Result<PtNet, Stopped> + Sync,
    may_loop: bool,
    options: &Options<'_>,
    control: &Control,
) -> Result<PtNet, Stopped> {
    let spelled = |control: &Control| adopt(net.pt(), &spell(control)?, None, control);
    let entrants = [
        Entrant::new("spelling", spelled).with_memory(3),
        Entrant::new("learners", |control| learned(net, may_loop, control)),
    ];
    let (least, _) = least(net.pt(), &entrants, options.effort / 2, control)?;
    let meter = Meter::new(control, Phase::Translating);
    least.write(net.pt(), |_| String::new(), &meter)
}

/// The learners' strategy, unless it needs a system loop where the known win does not.
fn learned<'a>(
    net: &RepresentedNet,
    may_loop: bool,
    control: &Control,
) -> Result<Option<Found<'a>>, Stopped> {
    let options = petrisynth_bounded::Options::default().with_strategies_only(true);
    match petrisynth_bounded::solve(net, &options.with_effort(None), control)? {
        Outcome::Realizable(found) if may_loop || !found.has_system_loop() => {
            adopt(net.pt(), found.net(), None, control)
        }
        _ => Ok(None),
    }
}

fn adopt<'a>(
    game: &PtNet,
    strategy: &PtNet,
    draft: Option<Draft<'a>>,
    control: &Control,
) -> Result<Option<Found<'a>>, Stopped> {
    let Ok(copies) = CopyNet::read(game, strategy) else {
        return Ok(None);
    };
    let meter = Meter::new(control, Phase::Translating);
    let copies = copies.trimmed(&meter)?;
    meter.check()?;
    Ok(Some((merge_equivalent(game, copies, control)?, draft)))
}

/// Races ways to a net, of which the first never gives up. Once there is a net, the others go on for
/// as many steps as they might save of it, and at most `patience`, unless it is very bulky.
fn least<'a>(
    game: &PtNet,
    entrants: &[Entrant<'_, Option<Found<'a>>>],
    patience: u64,
    control: &Control,
) -> Result<Found<'a>, Stopped> {
    let penalty = |found: &Option<Found<'_>>| {
        let (strategy, _) = found.as_ref()?;
        let copies = strategy.copies(game.place_count());
        let spare: usize = copies.iter().map(|c| c.len().saturating_sub(1)).sum();
        let steps =
            STEPS_FOR_A_NODE * node_count(strategy) as u64 + STEPS_FOR_A_COPY * spare as u64;
        let for_bulk = (STEPS_FOR_BULK * spare as u64).min(patience.saturating_mul(BULK_PATIENCE));
        Some(steps.min(patience).max(for_bulk))
    };
    let results = race(entrants, penalty, control).results;
    let (found, stops): (Vec<_>, Vec<_>) = results.into_iter().flatten().partition(Result::is_ok);
    let found = found.into_iter().flatten().flatten();
    match found.min_by_key(|(strategy, _)| node_count(strategy)) {
        Some(least) => Ok(least),
        None => Err(stops
            .into_iter()
            .find_map(Result::err)
            .expect("the first never gives up")),
    }
}

fn node_count(strategy: &CopyNet) -> usize {
    strategy.tokens().len() + strategy.firings().len()
}
