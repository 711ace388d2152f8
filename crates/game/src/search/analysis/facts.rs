//! The current analysis in tables, so that each question about it takes constant time.

use petrisynth_net::arcs::places;
use petrisynth_net::{Marked, PlaceId, TransitionId};

use crate::search::index::Index;

/// No strategy wins from the marking.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Losing;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Impossible,
    DeadEnd,
    Live,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TransitionFacts {
    pub(super) status: Status,
    /// Scratch: how many places the current pass still waits for.
    pub(super) pending: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PlaceFacts {
    pub(super) marked: bool,
    /// Scratch: live transitions can mark it.
    pub(super) reached: bool,
    /// Scratch: a token here would lose the game.
    pub(super) losing: bool,
    /// Scratch: a token that stayed here for ever would lose the game.
    pub(super) must_leave: bool,
    /// Live consumers.
    pub(super) exits: u32,
    /// Live producers.
    pub(super) feeds: u32,
    /// Scratch of the test for termination.
    pub(super) refills: u32,
}

#[derive(Debug)]
pub(in crate::search) struct Facts<'a> {
    pub(super) index: &'a Index<'a>,
    pub(super) transitions: Vec<TransitionFacts>,
    pub(super) places: Vec<PlaceFacts>,
    pub(super) marking: Vec<PlaceId>,
    /// The possible transitions. The live ones among them are in ascending order.
    pub(super) possible: Vec<TransitionId>,
    pub(super) queue: Vec<PlaceId>,
    pub(super) environment_moves: bool,
    pub(super) plays_end: bool,
    pub(super) rounds_end: bool,
}

impl Marked for Facts<'_> {
    fn places(&self) -> impl ExactSizeIterator<Item = PlaceId> {
        self.marking.iter().copied()
    }

    #[inline]
    fn tokens(&self, place: PlaceId) -> u32 {
        self.is_marked(place).into()
    }
}

impl<'a> Facts<'a> {
    pub(super) fn new(index: &'a Index<'a>) -> Self {
        let impossible = TransitionFacts {
            status: Status::Impossible,
            pending: 0,
        };
        Self {
            index,
            transitions: vec![impossible; index.pt.transition_count()],
            places: vec![PlaceFacts::default(); index.pt.place_count()],
            marking: Vec::new(),
            possible: Vec::new(),
            queue: Vec::new(),
            environment_moves: true,
            plays_end: false,
            rounds_end: false,
        }
    }

    pub(super) fn set_marking(&mut self, marking: impl Iterator<Item = PlaceId>) {
        for place in self.marking.drain(..) {
            self.places[place.index()].marked = false;
        }
        self.marking.extend(marking);
        for place in &self.marking {
            self.places[place.index()].marked = true;
        }
    }

    fn clear_places(&mut self) {
        self.places.fill(PlaceFacts::default());
        for place in &self.marking {
            self.places[place.index()].marked = true;
        }
    }

    /// Fires live transitions without using tokens up, and drops those that are never enabled.
    pub(super) fn drop_impossible(&mut self) {
        let pt = self.index.pt;
        self.clear_places();
        for &t in &self.possible {
            self.transitions[t.index()].pending = pt.preset(t).len() as u32;
        }
        self.queue.clone_from(&self.marking);
        for place in &self.queue {
            self.places[place.index()].reached = true;
        }
        while let Some(place) = self.queue.pop() {
            for &t in pt.consumers(place) {
                let facts = &mut self.transitions[t.index()];
                if facts.status == Status::Impossible {
                    continue;
                }
                facts.pending -= 1;
                if facts.pending == 0 && facts.status == Status::Live {
                    for output in places(pt.postset(t)) {
                        if !std::mem::replace(&mut self.places[output.index()].reached, true) {
                            self.queue.push(output);
                        }
                    }
                }
            }
        }
        self.possible.retain(|&t| {
            let facts = &mut self.transitions[t.index()];
            if facts.pending > 0 {
                facts.status = Status::Impossible;
            }
            facts.pending == 0
        });
        self.count_live_arcs();
    }

    /// Brings the facts about places up to date with the statuses of the transitions.
    pub(super) fn recount(&mut self) {
        self.clear_places();
        self.count_live_arcs();
    }

    fn count_live_arcs(&mut self) {
        let pt = self.index.pt;
        self.environment_moves = false;
        for &t in &self.possible {
            if self.transitions[t.index()].status == Status::Live {
                self.environment_moves |= !self.index.is_system_only(t);
                places(pt.preset(t)).for_each(|p| self.places[p.index()].exits += 1);
                places(pt.postset(t)).for_each(|p| self.places[p.index()].feeds += 1);
            }
        }
    }

    pub(in crate::search) fn is_possible(&self, t: TransitionId) -> bool {
        self.transitions[t.index()].status != Status::Impossible
    }

    pub(in crate::search) fn is_live(&self, t: TransitionId) -> bool {
        self.transitions[t.index()].status == Status::Live
    }

    /// Whether it is live and system-only.
    pub(in crate::search) fn is_live_own(&self, t: TransitionId) -> bool {
        self.is_live(t) && self.index.is_system_only(t)
    }

    /// Whether it is live and a move of the environment.
    pub(in crate::search) fn is_live_move(&self, t: TransitionId) -> bool {
        self.is_live(t) && !self.index.is_system_only(t)
    }

    pub(in crate::search) fn is_marked(&self, place: PlaceId) -> bool {
        self.places[place.index()].marked
    }

    /// Whether the marking enables the transition, whatever the tokens allow.
    pub(in crate::search) fn is_enabled(&self, t: TransitionId) -> bool {
        let mut preset = self.index.pt.preset(t).iter();
        preset.all(|&(place, weight)| weight == 1 && self.is_marked(place))
    }

    /// The transitions that the marking enables, in ascending order.
    pub(in crate::search) fn enabled(&self) -> Vec<TransitionId> {
        let mut enabled = Vec::new();
        (self.index.enabling)
            .transitions(self, |t| enabled.extend(self.is_possible(t).then_some(t)));
        enabled.sort_unstable();
        enabled
    }

    /// The number of the place's live consumers.
    pub(in crate::search) fn exits(&self, place: PlaceId) -> u32 {
        self.places[place.index()].exits
    }

    /// The number of the place's live producers.
    pub(in crate::search) fn feeds(&self, place: PlaceId) -> u32 {
        self.places[place.index()].feeds
    }

    /// Whether some live transition is the environment's.
    pub(in crate::search) fn environment_moves(&self) -> bool {
        self.environment_moves
    }

    /// Whether every play of live transitions is finite.
    pub(in crate::search) fn plays_end(&self) -> bool {
        self.plays_end
    }

    /// Whether every play of live system-only transitions is finite.
    pub(in crate::search) fn rounds_end(&self) -> bool {
        self.rounds_end
    }
}
