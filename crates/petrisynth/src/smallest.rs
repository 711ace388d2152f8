//! The smaller of two strategies for a game that the search has won: the translation of its plan,
//! and what the learner of `bounded` finds within a counted effort.

use std::collections::HashSet;

use crate::bounded::{self, Outcome};
use crate::game::Plan;
use crate::net::{Control, PtNet, RepresentedNet, StopReason, Stopped};
use crate::strategy::{shrink, translate};

/// The steps of the first turn: a few seconds.
const FIRST_ALLOWANCE: u64 = 300_000_000;
/// The two take turns and start anew in each, so every turn is this much longer than the last.
const GROWTH: u64 = 4;
/// The learner's steps for each place of a finished translation that it might save.
const STEPS_FOR_A_PLACE: u64 = 200_000;

pub(crate) fn strategy(
    game: &RepresentedNet,
    plan: &Plan,
    control: &Control,
) -> Result<PtNet, Stopped> {
    let mut allowance = FIRST_ALLOWANCE;
    loop {
        let stopped = match translate(game, plan, &control.part(allowance)) {
            Ok(translated) => return Ok(improve(translated, game, plan, control)),
            Err(stopped) => stopped,
        };
        allowance = allowance.saturating_mul(GROWTH);
        if let Some(learned) = learn(game, plan, allowance, control) {
            return Ok(learned);
        }
        // Only the allowance that was given here can be raised.
        control.check(stopped.progress())?;
        if stopped.reason() != StopReason::EffortSpent {
            return Err(stopped);
        }
        allowance = allowance.saturating_mul(GROWTH);
    }
}

fn improve(translated: PtNet, game: &RepresentedNet, plan: &Plan, control: &Control) -> PtNet {
    let places = translated.places();
    let originals: HashSet<_> = places.map(|copy| translated.place_label(copy)).collect();
    let steps = (translated.place_count() - originals.len()) as u64 * STEPS_FOR_A_PLACE;
    let learned = (steps > 0).then(|| learn(game, plan, steps.min(FIRST_ALLOWANCE), control));
    match learned.flatten() {
        Some(learned) if learned.place_count() < translated.place_count() => learned,
        _ => translated,
    }
}

/// A strategy from the learner, unless it needs a system loop where the plan does not.
fn learn(game: &RepresentedNet, plan: &Plan, steps: u64, control: &Control) -> Option<PtNet> {
    let options = bounded::Options::default().with_strategies_only(true);
    match bounded::solve(game, &options, &control.part(steps)) {
        Ok(Outcome::Realizable(found)) if !found.has_system_loop() || plan.has_system_loop() => {
            shrink(game, found.net(), control).ok()
        }
        _ => None,
    }
}
