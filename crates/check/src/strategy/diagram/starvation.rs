//! Looks for a maximal run in which a transient place is marked from some point on, and shows it
//! as a finite play or as a stem and a loop.

use petrisynth_net::{PlaceId, Play, Stopped, TransitionId};

use super::fairness::FairSet;
use super::forest::{Node, Value};
use super::image::dead;
use super::moves::{Direction, Moves};
use super::paths::{Path, shortest};
use super::space::Space;
use crate::strategy::findings::{Finding, Findings};
use crate::strategy::violation::Violation;

/// Records the places that starve, first those that do so in a final marking. The strategy must
/// have no other flaw.
pub(super) fn check(space: &mut Space<'_, '_>, findings: &mut Findings) -> Result<(), Stopped> {
    let labelling = space.labelling;
    let finals = dead(space.forest, &space.moves, space.reachable)?;
    for set in [finals, space.reachable] {
        for &place in labelling.game.transient_places() {
            let violation = Violation::Starvation(place);
            if !findings.wants(violation) {
                continue;
            }
            let marked = marking_copy(space, set, place)?;
            if let Some(fair) = FairSet::within(space, marked)? {
                let (firings, mut cycle) = lasso(space, &fair)?;
                // A transition without arcs is always enabled, and only its own firing serves it.
                cycle.extend(labelling.sources());
                let play = Play::new(firings, cycle);
                findings.push(Finding { violation, play });
            }
            space.forest.forget_results();
        }
    }
    Ok(())
}

/// The markings of `set` that mark a copy of the game's place.
fn marking_copy(space: &mut Space<'_, '_>, set: Node, original: PlaceId) -> Result<Node, Stopped> {
    match space.layout.copies(original) {
        [] => Ok(Node::EMPTY),
        copies => (space.forest).marking_any(set, space.layout.level(copies[0]), copies),
    }
}

/// A stem into the set and a fair loop within it, which is empty at a final marking.
///
/// A loop is fair if it touches all that is enabled at its start, for what becomes enabled on the
/// way has to be disabled again. If no way leads back to the start, the attempt joins the stem. It
/// has then left a strongly connected component for good, so the attempts come to an end.
fn lasso(
    space: &mut Space<'_, '_>,
    fair: &FairSet,
) -> Result<(Vec<TransitionId>, Vec<TransitionId>), Stopped> {
    let moves = space.some_moves(Direction::Forward, fair.recurring.iter().copied())?;
    let mut stem = space.path_to(fair.markings)?;
    loop {
        let mut round = touch_enabled(space, fair, &moves, &stem.end)?;
        let start = space.forest.singleton(&stem.end)?;
        if let Some(back) = shortest(space.forest, &moves, &round.end, start, fair.markings)? {
            round.firings.extend(back.firings);
            return Ok((stem.firings, round.firings));
        }
        stem.firings.extend(round.firings);
        stem.end = round.end;
    }
}

/// A path within the set that touches each transition that `start` enables.
fn touch_enabled(
    space: &mut Space<'_, '_>,
    fair: &FairSet,
    moves: &Moves<'_>,
    start: &[Value],
) -> Result<Path, Stopped> {
    const IS_FAIR: &str = "each enabled transition can be touched within a fair set";
    let (strategy, layout) = (space.labelling.strategy, space.layout);
    let mut waiting = space.moves.transitions.clone();
    waiting.retain(|&t| {
        Direction::Forward
            .fire_all(space.forest, layout.parts(t), start)
            .is_some()
    });
    let mut path = Path {
        firings: Vec::new(),
        end: start.to_vec(),
    };
    while let Some(&t) = waiting.first() {
        let touching = fair.touching(space, t);
        let target = fair.before(space, &touching)?;
        let Path { mut firings, end } =
            shortest(space.forest, moves, &path.end, target, fair.markings)?.expect(IS_FAIR);
        let fire = |&u: &TransitionId| {
            let next = Direction::Forward.fire_all(space.forest, layout.parts(u), &end)?;
            space
                .forest
                .contains(fair.markings, &next)
                .then_some((u, next))
        };
        let (last, next) = touching.iter().find_map(fire).expect(IS_FAIR);
        firings.push(last);
        for &fired in &firings {
            let is_taken = |arc| strategy.preset(fired).binary_search(arc).is_ok();
            waiting.retain(|&u| !strategy.preset(u).iter().any(is_taken));
        }
        path.firings.extend(firings);
        path.end = next;
    }
    Ok(path)
}
