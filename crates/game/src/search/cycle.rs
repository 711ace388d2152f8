//! The ways in which the system can end a round by looping from a position.
//!
//! Cycles differ in the tokens that they use up, the transient places that they empty, and the
//! watches that they leave. A breadth-first search finds one for each outcome of a first lap, and
//! repeats it until the watches repeat too. A cycle whose laps differ is found from a later
//! position of the round, since the search makes a node for each.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, Stopped, TransitionId};

use super::context::Context;
use super::position::{Failure, Position};
use crate::sets::{empties, holds, insert};

/// The end of a round that never comes to rest.
pub(super) struct Lasso {
    pub(super) stem: Vec<TransitionId>,
    pub(super) cycle: Vec<TransitionId>,
    /// The position without the cycle's tokens.
    pub(super) remainder: Position,
}

/// Where some firings from the start have led, and what they did on the way.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Lap {
    position: Position,
    used: Vec<PlaceId>,
    /// Of those, the transient places that have been empty.
    emptied: Vec<PlaceId>,
}

pub(super) struct Cycles {
    /// Only these can be part of a cycle.
    repeatable: Vec<TransitionId>,
    watches_safety: bool,
    /// In the order of discovery. The first is the start.
    laps: IndexSet<Lap, RandomState>,
    /// For each lap but the first, the one that it extends, and by which firing.
    parents: Vec<(usize, TransitionId)>,
    visited: usize,
    bytes: usize,
}

impl Cycles {
    pub(super) fn new(cx: &mut Context<'_>, position: Position, watches_safety: bool) -> Self {
        let start = Lap {
            position,
            used: Vec::new(),
            emptied: Vec::new(),
        };
        Self {
            repeatable: cx.analyser.repeatable(),
            watches_safety,
            laps: IndexSet::from_iter([start]),
            parents: Vec::new(),
            visited: 0,
            bytes: 0,
        }
    }

    /// A further way to loop. The analysis is that of the start.
    pub(super) fn next(&mut self, cx: &mut Context<'_>) -> Result<Option<Lasso>, Stopped> {
        while let Some(lap) = self.laps.get_index(self.visited).cloned() {
            let at = self.visited;
            self.visited += 1;
            self.extend(cx, at, &lap)?;
            let start = &self.laps[0].position;
            let is_back = at > 0 && lap.position.tokens.places().eq(start.tokens.places());
            let starves = |&place: &_| cx.pt.is_transient(place) && !holds(&lap.emptied, place);
            if is_back
                && !lap.used.iter().any(starves)
                && let Some(lasso) = self.repeat(cx, &self.firings_to(at))?
            {
                return Ok(Some(lasso));
            }
        }
        cx.meter.release(std::mem::take(&mut self.bytes));
        Ok(None)
    }

    fn extend(&mut self, cx: &mut Context<'_>, at: usize, lap: &Lap) -> Result<(), Stopped> {
        let (pt, tokens) = (cx.pt, &lap.position.tokens);
        let (marking, mut enabled) = (Vec::from_iter(tokens.places()), Vec::new());
        cx.index
            .enabling
            .transitions(&marking[..], |t| enabled.push(t));
        enabled.retain(|&t| holds(&self.repeatable, t) && !cx.forbids(tokens, t));
        enabled.sort_unstable();
        for t in enabled {
            cx.work(50 + 4 * lap.position.size())?;
            let mut next = lap.clone();
            if self.fire(cx, &mut next.position, t).is_err() {
                continue;
            }
            for place in places(pt.preset(t)) {
                insert(&mut next.used, place);
                if pt.is_transient(place) && empties(pt, t, place) {
                    insert(&mut next.emptied, place);
                }
            }
            let bytes = 3 * size_of::<Lap>() + 32 * (next.position.size() + next.used.len());
            if self.laps.insert(next) {
                self.parents.push((at, t));
                self.bytes += bytes;
                cx.meter.allocate(bytes);
            }
        }
        Ok(())
    }

    fn fire(&self, cx: &Context<'_>, at: &mut Position, t: TransitionId) -> Result<(), Failure> {
        at.fire(cx, t, self.watches_safety)?;
        at.watches.retain_open(cx, &at.tokens);
        Ok(())
    }

    fn firings_to(&self, mut at: usize) -> Vec<TransitionId> {
        let mut firings = Vec::new();
        while at > 0 {
            let t;
            (at, t) = self.parents[at - 1];
            firings.push(t);
        }
        firings.reverse();
        firings
    }

    /// Runs laps until a position comes again, unless one of them fails.
    fn repeat(&self, cx: &mut Context<'_>, lap: &[TransitionId]) -> Result<Option<Lasso>, Stopped> {
        let mut position = self.laps[0].position.clone();
        let mut seen = IndexSet::<_, RandomState>::default();
        while seen.insert(position.clone()) {
            cx.work(lap.len() * (50 + position.size()))?;
            if (lap.iter()).any(|&t| self.fire(cx, &mut position, t).is_err()) {
                return Ok(None);
            }
        }
        // By then every token of the cycle has been made in this round.
        let laps_before = seen.get_index_of(&position).expect("it came again");
        position.detach(cx.pt, lap, self.watches_safety);
        Ok(Some(Lasso {
            stem: lap.repeat(laps_before),
            cycle: lap.to_vec(),
            remainder: position,
        }))
    }
}
