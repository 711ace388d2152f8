//! The smaller of two strategies for a game that the search has won: the translation of its plan,
//! and what the learner of `bounded` finds within a counted effort.

use std::collections::HashSet;

use petrisynth_bounded::{self as bounded, Outcome};
use petrisynth_game::Plan;
use petrisynth_net::{Control, PtNet, RepresentedNet, Stopped};
use petrisynth_run::{Entrant, race};
use petrisynth_strategy::{shrink, translate};

/// The steps in which most plans are translated: a few seconds.
const HEAD_START: u64 = 300_000_000;
/// The learner's steps for each place of a finished translation that it might save.
const STEPS_FOR_A_PLACE: u64 = 200_000;

pub(crate) fn strategy(
    game: &RepresentedNet,
    plan: &Plan,
    control: &Control,
) -> Result<PtNet, Stopped> {
    let entrants = [
        Entrant::new("translation", |control| {
            translate(game, plan, control).map(Some)
        }),
        Entrant::new("learner", |control| Ok(learn(game, plan, control))).with_handicap(HEAD_START),
    ];
    let finish = race(&entrants, |found| found.as_ref().map(|_| 0), control);
    let is_translated = finish.winner == Some(0);
    let found = (finish.into_answer()?.flatten()).expect("a translation never gives up");
    Ok(if is_translated {
        improve(found, game, plan, control)
    } else {
        found
    })
}

fn improve(translated: PtNet, game: &RepresentedNet, plan: &Plan, control: &Control) -> PtNet {
    let places = translated.places();
    let originals: HashSet<_> = places.map(|copy| translated.place_label(copy)).collect();
    let steps = (translated.place_count() - originals.len()) as u64 * STEPS_FOR_A_PLACE;
    let learned = (steps > 0).then(|| learn(game, plan, &control.part(steps.min(HEAD_START))));
    match learned.flatten() {
        Some(learned) if learned.place_count() < translated.place_count() => learned,
        _ => translated,
    }
}

/// A strategy from the learner, unless it needs a system loop where the plan does not.
fn learn(game: &RepresentedNet, plan: &Plan, control: &Control) -> Option<PtNet> {
    let options = bounded::Options::default().with_strategies_only(true);
    match bounded::solve(game, &options, control) {
        Ok(Outcome::Realizable(found)) if !found.has_system_loop() || plan.has_system_loop() => {
            shrink(game, found.net(), control).ok()
        }
        _ => None,
    }
}
