//! High-level strategies: symmetric nets whose nodes say which node of the game they copy.
//!
//! A [`guess`] is a template for the learner of `bounded`. It gives tokens a [`memory`] of a few
//! [`facts`], and lets them ask only what a [`vocabulary`] has words for, so one decision serves a whole
//! orbit. The [`learner`] module picks the memory, and starts from [`examples`] of the solver's play.
//! A guess's [`rules`] and [`guards`] go through [`assembly`] into a [`draft`] of the net, which counts
//! only if it is in [`conformance`] with the plan or passes the checker. It is tried at other
//! [`sizes`], and [`simplify`] trims it. If no guess wins, the result is a [`listing`] of a P/T strategy.

mod arcs;
mod assembly;
mod conformance;
mod draft;
mod examples;
mod facts;
mod guards;
mod guess;
mod labels;
mod learner;
mod listing;
mod memory;
mod rules;
mod simplify;
mod sizes;
mod vocabulary;

use petrisynth_decision::Plan;
use petrisynth_net::{
    Control, CopyNet, Meter, Phase, PtNet, RepresentedNet, Stopped, SymmetricNet,
};

pub(crate) use self::arcs::Game;
pub(crate) use self::draft::Draft;
pub(crate) use self::learner::Manner;
use self::learner::Teacher;
use self::sizes::{Sizes, are_alike};
use self::vocabulary::Vocabulary;
use crate::judge::system_loop;
use crate::options::{Options, Source};
use crate::translate::{Ways, small_net};
use crate::tuning::LONG_GUESS;

/// A winning strategy in the game's own places, transitions and variables.
///
/// Each place of the result copies a place of the game, with the game's colours first and then those
/// that its tokens remember. The labelled P/T net that it represents is a strategy that
/// [`check`](crate::check) accepts. It may make cyclic a class that the game leaves plain.
///
/// The source is a starting point. If the effort finds a strategy that is more symmetric or remembers
/// less, that is the result. If it finds none at all, the guards list their colours. A strategy that
/// also wins at the [other sizes](Options::with_other_sizes) is preferred, but not promised.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached.
///
/// # Panics
///
/// May panic if the source is for another net, or does not win.
pub fn make_high_level(
    net: &RepresentedNet,
    source: Source<'_>,
    options: &Options<'_>,
    control: &Control,
) -> Result<SymmetricNet, Stopped> {
    let meter = Meter::new(control, Phase::Translating);
    meter.check()?;
    let is_fit = |other: &&RepresentedNet| {
        are_alike(net.symmetric(), other.symmetric()) && can_be_guessed(other)
    };
    let others = options.other_sizes.iter().filter(is_fit);
    let games: Vec<_> = [net].into_iter().chain(others).map(Game::new).collect();
    let teacher = match source {
        Source::Plan(plan) => teacher(net, plan, &meter)?,
        Source::Net(strategy) => {
            let strategy = CopyNet::read(net.pt(), strategy).expect("a strategy copies its game");
            let endless = |part: &_| system_loop(net.pt(), &strategy, part);
            Teacher {
                examples: examples::of_net(net.pt(), &strategy, &meter)?,
                plan: None,
                may_loop: control.attempt(options.effort, endless)? != Some(None),
            }
        }
    };
    let sizes = Sizes {
        games: &games,
        teacher: &teacher,
        effort: options.effort,
    };
    let learned = can_be_guessed(net).then(|| sizes.learn(control));
    let learned = learned.transpose()?.flatten();
    let is_short = |draft: &&Draft<'_>| {
        draft.transitions.len() <= LONG_GUESS * net.symmetric().transition_count()
    };
    if let Some(draft) = learned.as_ref().filter(is_short) {
        return Ok(draft.build());
    }
    let otherwise = |control: &Control| {
        let meter = Meter::new(control, Phase::Translating);
        match small_net(&games[0], source, Ways::All, options.effort, control)? {
            (_, Some(guessed)) => sizes.simplified(guessed, true, control),
            (found, None) => {
                sizes.simplified(listing::list(&games[0], &found, &meter)?, false, control)
            }
        }
    };
    let Some(learned) = learned else {
        return Ok(otherwise(control)?.build());
    };
    let other = control.attempt(options.effort.saturating_mul(2), otherwise)?;
    // The guess is the likelier to serve other sizes, so a little length is forgiven.
    let shorter = other.filter(|other| 2 * other.length() < learned.length());
    Ok(shorter.unwrap_or(learned).build())
}

/// [`make_high_level`] for a plan, with the default options.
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
    make_high_level(net, Source::Plan(plan), &Options::default(), control)
}

/// [`make_high_level`] for a winning strategy of [`net.pt()`](RepresentedNet::pt), with the default
/// options.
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
    make_high_level(net, Source::Net(strategy), &Options::default(), control)
}

/// A winning strategy that treats alike all colours that the game does, if one is found.
pub(crate) fn symmetric_guess<'a>(
    game: &Game<'a>,
    plan: &Plan,
    manner: Manner,
    control: &Control,
) -> Result<Option<Draft<'a>>, Stopped> {
    if !can_be_guessed(game.net) {
        return Ok(None);
    }
    let teacher = teacher(game.net, plan, &Meter::new(control, Phase::Translating))?;
    let vocabulary = &Vocabulary::of_game(game.net);
    learner::learn(game, vocabulary, &teacher, manner, control)
}

fn teacher<'a>(
    net: &RepresentedNet,
    plan: &'a Plan,
    meter: &Meter<'_>,
) -> Result<Teacher<'a>, Stopped> {
    Ok(Teacher {
        examples: examples::of_plan(net, plan, meter)?,
        plan: Some(plan),
        may_loop: plan.has_system_loop(),
    })
}

fn can_be_guessed(net: &RepresentedNet) -> bool {
    let symmetric = net.symmetric();
    symmetric.classes().len() > 0
        && symmetric
            .transitions()
            .all(|t| symmetric.named_action(t).is_none())
        && net.pt().initial_marking().is_safe()
        && labels::are_plain(net)
}
