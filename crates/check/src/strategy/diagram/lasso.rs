//! A fair loop within a fair set, as a witness.
//!
//! A loop has to touch all that is enabled at its start, for what becomes enabled on the way has to be
//! disabled again. And it has to fire each fair action that is enabled anywhere on it. An attempt pays
//! these debts one by one, and then goes back to its start. If there is no way on, the attempt joins the
//! stem. It has then left a strongly connected component for good, so the attempts come to an end.

use std::collections::BTreeSet;

use petrisynth_net::{Stopped, TransitionId};

use super::fairness::{FairSet, fair_actions};
use super::forest::Value;
use super::moves::{Direction, Moves};
use super::paths::{Path, shortest};
use super::space::Space;

/// Goes on from a stem that ends in the set. Gives the whole stem, and a loop that is empty at a final
/// marking.
pub(super) fn lasso(
    space: &mut Space<'_, '_>,
    fair: &FairSet,
    mut stem: Path,
) -> Result<(Vec<TransitionId>, Vec<TransitionId>), Stopped> {
    let moves = space.some_moves(Direction::Forward, fair.recurring.iter().copied())?;
    let mut round = Path::at(&stem.end);
    loop {
        let way_on = match debt(space, fair, &stem.end, &round.firings)? {
            Some(payments) => fire_one_of(space, fair, &moves, &round.end, &payments)?,
            None if round.end == stem.end => return Ok((stem.firings, round.firings)),
            None => {
                let start = space.forest.singleton(&stem.end)?;
                shortest(space.forest, &moves, &round.end, start, fair.markings)?
            }
        };
        match way_on {
            Some(path) => round.extend(path),
            None => {
                assert!(
                    !round.firings.is_empty(),
                    "a fair set pays the debts of each marking"
                );
                stem.extend(round);
                round = Path::at(&stem.end);
            }
        }
    }
}

/// Transitions of which a loop that begins with these firings still has to fire one, if there are any.
fn debt(
    space: &mut Space<'_, '_>,
    fair: &FairSet,
    start: &[Value],
    firings: &[TransitionId],
) -> Result<Option<Vec<TransitionId>>, Stopped> {
    let taken = BTreeSet::from_iter(firings.iter().flat_map(|&t| space.preset(t)));
    let mut enabled = enabled_at(space, start)?;
    if let Some(&t) = (enabled.iter()).find(|&&t| !space.preset(t).any(|p| taken.contains(&p))) {
        return Ok(Some(fair.touching(space, t)));
    }
    let mut marking = start.to_vec();
    for &t in firings
        .iter()
        .filter(|_| space.labelling.game.has_fairness())
    {
        marking = fire(space, t, &marking).expect("the firings are a path");
        enabled.extend(enabled_at(space, &marking)?);
    }
    let is_owed = |copies: &Vec<_>| {
        copies.iter().any(|t| enabled.contains(t)) && !copies.iter().any(|t| firings.contains(t))
    };
    let owed = fair_actions(space, &space.moves.transitions).find(is_owed);
    Ok(owed.map(|copies| fair.recurring_among(&copies)))
}

/// A path within the set that ends by firing one of the transitions, if there is any.
fn fire_one_of(
    space: &mut Space<'_, '_>,
    fair: &FairSet,
    moves: &Moves<'_>,
    start: &[Value],
    transitions: &[TransitionId],
) -> Result<Option<Path>, Stopped> {
    let target = fair.before(space, transitions)?;
    let Some(mut path) = shortest(space.forest, moves, start, target, fair.markings)? else {
        return Ok(None);
    };
    let step = |&t: &TransitionId| {
        let end =
            fire(space, t, &path.end).filter(|end| space.forest.contains(fair.markings, end))?;
        let firings = vec![t];
        Some(Path { firings, end })
    };
    let last = transitions.iter().find_map(step);
    path.extend(last.expect("one of them leads on from the target"));
    Ok(Some(path))
}

fn fire(space: &mut Space<'_, '_>, t: TransitionId, marking: &[Value]) -> Option<Vec<Value>> {
    Direction::Forward.fire_all(space.forest, space.layout.parts(t), marking)
}

fn enabled_at(
    space: &mut Space<'_, '_>,
    marking: &[Value],
) -> Result<BTreeSet<TransitionId>, Stopped> {
    let transitions = space.moves.transitions.clone();
    space.forest.meter.work(transitions.len())?;
    Ok((transitions
        .into_iter()
        .filter(|&t| fire(space, t, marking).is_some()))
    .collect())
}
