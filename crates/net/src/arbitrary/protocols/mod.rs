//! Random games with processes, hidden colours, uncontrollable and fair transitions, and progress.
//!
//! In a uniformly random game no statement matters: it is lost at once, or cannot be lost. So a game
//! starts from one or two small `puzzles` whose verdict hangs on a statement, and is then changed at
//! random. Each player is one token on a track of its own, so the game is safe and declared rightly.

mod plan;
mod puzzles;

use proptest::collection::vec;
use proptest::prelude::*;

use self::plan::{Goal, Pick, Plan, Spot, Track};
use super::WELL_SORTED;
use super::palette::{Dice, dice};
use crate::{GoalKind, SymmetricNet};

/// Small safe games in which the five [statements](crate::Statement) decide many verdicts.
///
/// A game has up to two processes, or none, beside a plant and a wire. Its one class has two colours,
/// and is often symmetric. It is small enough to enumerate all machines of a few states, and shrinks
/// towards a single puzzle without changes.
///
/// ```
/// use petrisynth_net::{Control, RepresentedNet, arbitrary, reach};
/// use proptest::prelude::*;
///
/// proptest!(ProptestConfig::with_cases(16), |(game in arbitrary::process_game())| {
///     let game = RepresentedNet::new(&game, &Control::default())?;
///     prop_assert!(reach(&game, &Control::default())?.is_safe());
/// });
/// ```
pub fn process_game() -> impl Strategy<Value = SymmetricNet> {
    (dice(32), vec(dice(24), 0..4)).prop_map(|(mut header, changes)| {
        let mut plan = Plan::default();
        puzzles::add(&mut plan, &mut header);
        if header.one_in(8) {
            puzzles::add(&mut plan, &mut header);
        }
        plan.has_processes = !header.one_in(6);
        for mut dice in changes {
            change(&mut plan, &mut dice);
        }
        plan.build().expect(WELL_SORTED)
    })
}

const PICKS: [Pick; 6] = [
    Pick::V,
    Pick::W,
    Pick::Hidden,
    Pick::Hidden,
    Pick::NotV,
    Pick::Zero,
];

fn change(plan: &mut Plan, dice: &mut Dice) {
    let step = dice.below(plan.steps.len());
    let part = dice.below(plan.steps[step].moves.len());
    let (from, to) = plan.steps[step].moves[part];
    match dice.below(10) {
        0 | 1 => plan.steps[step].fair ^= true,
        2 | 3 => plan.steps[step].uncontrollable ^= true,
        4 => plan.steps[step].moves[part] = (repick(from, dice), repick(to, dice)),
        5 => plan.steps[step].moves[part].1 = spot(plan, Some(to.track), dice),
        6 => plan.change_owner(from),
        7 | 8 => {
            let first = spot(plan, None, dice);
            let second = Some(spot(plan, None, dice)).filter(|other| other.track != first.track);
            let movers = [first].into_iter().chain(second);
            let moves =
                Vec::from_iter(movers.map(|from| (from, spot(plan, Some(from.track), dice))));
            plan.step("extra", &moves).fair = dice.one_in(2);
        }
        _ => {
            let goal = goal(plan, dice);
            plan.goals.push(goal);
        }
    }
}

fn repick(spot: Spot, dice: &mut Dice) -> Spot {
    spot.with(spot.colour.map(|_| *dice.pick(&PICKS)))
}

/// A place that the plan has, on this track if one is given.
fn spot(plan: &Plan, track: Option<Track>, dice: &mut Dice) -> Spot {
    let spots = plan
        .moved()
        .filter(|spot| track.is_none_or(|t| t == spot.track));
    repick(*dice.pick(&Vec::from_iter(spots)), dice)
}

fn goal(plan: &Plan, dice: &mut Dice) -> Goal {
    use GoalKind::{AlwaysEventually, Eventually, Never, Transient, Whenever};
    let kind = *dice.pick(&[
        Whenever,
        Whenever,
        AlwaysEventually,
        Eventually,
        Never,
        Transient,
    ]);
    let (tokens, alternatives) = match kind {
        Never => (2, 0),
        Transient => (1, 0),
        _ => (usize::from(kind == Whenever), 1 + dice.below(2)),
    };
    let mut spots = |count| Vec::from_iter((0..count).map(|_| spot(plan, None, dice)));
    Goal {
        kind,
        tokens: spots(tokens),
        alternatives: spots(alternatives),
    }
}
