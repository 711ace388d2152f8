//! High-level strategies: symmetric nets whose nodes say which node of the game they copy.
//!
//! The [`learner`] guesses one and verifies it. A [`guess`] gives tokens a [`memory`] of a few
//! [`facts`], and lets them ask only what a [`vocabulary`] has words for, so one decision serves a whole
//! orbit. Its [`permissions`] respect every [`play`] so far: [`examples`] from the solver, and the
//! counterexamples to earlier guesses. Its [`rules`] and [`guards`] go through [`assembly`] into a
//! [`draft`] of the net. A guess that survives a [`trial`] is returned only if it is in
//! [`conformance`] with the plan or passes the [`judge`], and [`simplify`] then trims it. If no guess
//! wins, the result is a [`listing`] of the P/T strategy.

mod arcs;
mod assembly;
mod conformance;
mod draft;
mod examples;
mod facts;
mod guards;
mod guess;
mod judge;
mod labels;
mod learner;
mod listing;
mod memory;
mod permissions;
mod play;
mod rules;
mod simplify;
mod trial;
mod vocabulary;

use petrisynth_decision::Plan;
use petrisynth_net::{Control, Meter, Phase, PtNet, RepresentedNet, Stopped, SymmetricNet};

use self::arcs::Game;
use self::labels::Originals;
use self::learner::{Teacher, learn};
use crate::judge::has_system_loop;
use crate::translate::translate;

/// The steps for showing that a given strategy comes to rest, so that its lifting has to as well.
const LOOP_EFFORT: u64 = 30_000_000;

/// A winning strategy in the game's own places, transitions and variables.
///
/// Each place of the result copies a place of the game, with the game's colours first and then those
/// that its tokens remember. The labelled P/T net that it represents is a strategy that
/// [`check`](crate::check) accepts. Whether it also wins with classes of other sizes is not known.
///
/// The plan is a starting point. If a bounded effort finds a strategy that is more symmetric or
/// remembers less, that is the result. If it finds none at all, the guards list their colours.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached.
///
/// # Panics
///
/// May panic if the plan was found for another net.
pub fn lift_plan(
    net: &RepresentedNet,
    plan: &Plan,
    control: &Control,
) -> Result<SymmetricNet, Stopped> {
    let (game, meter) = (Game::new(net), Meter::new(control, Phase::Translating));
    let teacher = Teacher {
        examples: examples::of_plan(net, plan, &meter)?,
        plan: Some(plan),
        may_loop: plan.has_system_loop(),
    };
    if let Some(strategy) = learn(&game, &teacher, &meter)? {
        return Ok(strategy);
    }
    let strategy = translate(net, plan, control)?;
    listing::list(&game, &strategy, &originals(net, &strategy), &meter)
}

/// As [`lift_plan`], but starting from a winning strategy of [`net.pt()`](RepresentedNet::pt).
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached.
///
/// # Panics
///
/// May panic if [`check`](crate::check) does not accept the strategy.
pub fn lift(
    net: &RepresentedNet,
    strategy: &PtNet,
    control: &Control,
) -> Result<SymmetricNet, Stopped> {
    let (game, meter) = (Game::new(net), Meter::new(control, Phase::Translating));
    let originals = originals(net, strategy);
    let has_loop = control.attempt(LOOP_EFFORT, |part| has_system_loop(strategy, part))?;
    let teacher = Teacher {
        examples: examples::of_net(strategy, &originals.transitions, &meter)?,
        plan: None,
        may_loop: !matches!(has_loop, Some(false)),
    };
    match learn(&game, &teacher, &meter)? {
        Some(strategy) => Ok(strategy),
        None => listing::list(&game, strategy, &originals, &meter),
    }
}

fn originals(net: &RepresentedNet, strategy: &PtNet) -> Originals {
    Originals::of(net.pt(), strategy).expect("each node of a strategy copies a node of the game")
}
