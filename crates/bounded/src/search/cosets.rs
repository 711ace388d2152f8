//! Sets of concurrent conditions on given places, among those that can be marked with a new event's
//! outputs.

use std::ops::ControlFlow;

use petrisynth_net::{Meter, PlaceId, PtNet, Stopped};

use super::occurrences::{ConditionId, Conditions, Occurrences};
use crate::cut::{Token, places};

/// Some conditions, by their place.
pub(super) struct Surroundings {
    by_place: Vec<Vec<ConditionId>>,
    used: Vec<PlaceId>,
}

/// A search for conditions on the places of `arcs`.
pub(super) struct Query<'a> {
    pub(super) arcs: &'a [(PlaceId, u32)],
    /// Conditions that have to be marked at the same time.
    pub(super) beside: &'a [ConditionId],
    /// Which tokens will do.
    pub(super) accepts: &'a dyn Fn(Token) -> bool,
}

impl Surroundings {
    pub(super) fn new(net: &PtNet) -> Self {
        Self {
            by_place: vec![Vec::new(); net.place_count()],
            used: Vec::new(),
        }
    }

    /// Replaces the conditions.
    pub(super) fn reset(&mut self, net: &Occurrences, all: impl Iterator<Item = ConditionId>) {
        for place in self.used.drain(..) {
            self.by_place[place.index()].clear();
        }
        for condition in all {
            let place = net.place(condition);
            self.used.push(place);
            self.by_place[place.index()].push(condition);
        }
    }

    /// Whether there is a condition on each of the places. This is quick, and rules out most queries.
    pub(super) fn may_cover(&self, arcs: &[(PlaceId, u32)]) -> bool {
        places(arcs).all(|place| !self.by_place[place.index()].is_empty())
    }

    /// All the sets that answer the query.
    pub(super) fn all(
        &self,
        net: &Occurrences,
        query: &Query<'_>,
        meter: &Meter<'_>,
    ) -> Result<Vec<Conditions>, Stopped> {
        let mut all = Vec::new();
        self.search(net, query, meter, |found| {
            all.push(found.into());
            ControlFlow::Continue(())
        })?;
        Ok(all)
    }

    /// The first set that answers the query.
    pub(super) fn first(
        &self,
        net: &Occurrences,
        query: &Query<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<Conditions>, Stopped> {
        let mut first = None;
        self.search(net, query, meter, |found| {
            first = Some(found.into());
            ControlFlow::Break(())
        })?;
        Ok(first)
    }

    /// Backtracks over the places, in their order.
    fn search(
        &self,
        net: &Occurrences,
        query: &Query<'_>,
        meter: &Meter<'_>,
        mut visit: impl FnMut(&[ConditionId]) -> ControlFlow<()>,
    ) -> Result<(), Stopped> {
        let mut chosen = Conditions::new();
        // For each place up to the current one, how many of its conditions have been tried.
        let mut tried = Conditions::from_slice(&[0]);
        while let Some(count) = tried.last_mut() {
            let next = match query.arcs.get(chosen.len()) {
                Some((place, _)) => self.by_place[place.index()].get(*count as usize),
                None if visit(&chosen).is_break() => break,
                None => None,
            };
            let Some(&next) = next else {
                tried.pop();
                chosen.pop();
                continue;
            };
            *count += 1;
            meter.spend(3 + 2 * chosen.len())?;
            let mut others = chosen.iter().chain(query.beside);
            if others.all(|&other| net.coexist(next, other)) && (query.accepts)(net.token(next)) {
                chosen.push(next);
                tried.push(0);
            }
        }
        Ok(())
    }
}
