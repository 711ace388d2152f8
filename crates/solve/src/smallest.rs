//! The smaller of two strategies for a game that a two-player game has won: the translation of that win,
//! and what the learner of `bounded` finds within a counted effort.

use std::collections::HashSet;

use petrisynth_bounded::{self as bounded, Outcome};
use petrisynth_net::{Control, PtNet, RepresentedNet, Stopped};
use petrisynth_run::{Entrant, race};
use petrisynth_strategy::shrink;

/// The steps in which most plans are translated: a few seconds.
const HEAD_START: u64 = 300_000_000;
/// The learner's steps for each place of a finished translation that it might save.
const STEPS_FOR_A_PLACE: u64 = 200_000;

pub(crate) fn strategy(
    game: &RepresentedNet,
    translate: impl Fn(&Control) -> Result<PtNet, Stopped> + Sync,
    may_loop: bool,
    control: &Control,
) -> Result<PtNet, Stopped> {
    let entrants = [
        Entrant::new("translation", |control| translate(control).map(Some)),
        Entrant::new("learner", |control| Ok(learn(game, may_loop, control)))
            .with_handicap(HEAD_START),
    ];
    let finish = race(&entrants, |found| found.as_ref().map(|_| 0), control);
    let is_translated = finish.winner == Some(0);
    let found = (finish.into_answer()?.flatten()).expect("a translation never gives up");
    Ok(if is_translated {
        improve(found, game, may_loop, control)
    } else {
        found
    })
}

fn improve(translated: PtNet, game: &RepresentedNet, may_loop: bool, control: &Control) -> PtNet {
    let places = translated.places();
    let originals: HashSet<_> = places.map(|copy| translated.place_label(copy)).collect();
    let steps = (translated.place_count() - originals.len()) as u64 * STEPS_FOR_A_PLACE;
    let learned = (steps > 0).then(|| learn(game, may_loop, &control.part(steps.min(HEAD_START))));
    match learned.flatten() {
        Some(learned) if learned.place_count() < translated.place_count() => learned,
        _ => translated,
    }
}

/// A strategy from the learner, unless it needs a system loop where the win does not.
fn learn(game: &RepresentedNet, may_loop: bool, control: &Control) -> Option<PtNet> {
    let options = bounded::Options::default().with_strategies_only(true);
    match bounded::solve(game, &options, control) {
        Ok(Outcome::Realizable(found)) if !found.has_system_loop() || may_loop => {
            shrink(game, found.net(), control).ok()
        }
        _ => None,
    }
}
