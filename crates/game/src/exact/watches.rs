//! Dropping the watches that cannot matter.
//!
//! A watch is set off only by tokens that do not know of it. What these can still bring about is
//! over-estimated by firing among them without consuming anything.

use petrisynth_decision::{CombinationWatch, Decision, DecisionSet, RaceWatch, SafetyWatch};
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, PtNet, TransitionId};

use crate::marks::Marks;
use crate::sets::is_subset;

pub(super) struct WatchFilter<'a> {
    net: &'a PtNet,
    /// The transitions with an empty preset, which never know of anything.
    sources: Vec<TransitionId>,
    /// The places that tokens which do not know can mark anew.
    fresh: Marks,
    /// The places whose consumers are still to be tried.
    open: Vec<PlaceId>,
}

impl<'a> WatchFilter<'a> {
    pub(super) fn new(net: &'a PtNet) -> Self {
        Self {
            net,
            sources: net
                .transitions()
                .filter(|&t| net.preset(t).is_empty())
                .collect(),
            fresh: Marks::new(net.place_count()),
            open: Vec::new(),
        }
    }

    /// `set` without the watches that nothing can set off, or only after another has gone off.
    pub(super) fn apply(&mut self, set: DecisionSet) -> DecisionSet {
        let race = set.race_watches().iter().map(RaceWatch::knowing);
        let combination = set
            .combination_watches()
            .iter()
            .map(CombinationWatch::knowing);
        let safety = set.safety_watches().iter().map(SafetyWatch::knowing);
        let mut knowing_sets: Vec<&[PlaceId]> = race.chain(combination).chain(safety).collect();
        // Of two watches that differ only in who knows, the one with the subset goes off no later.
        // So small sets come first, and what has been kept can make a later watch needless.
        knowing_sets.sort_unstable_by_key(|&knowing| (knowing.len(), knowing));
        knowing_sets.dedup();

        let (mut race, mut combination, mut safety) = (Vec::new(), Vec::new(), Vec::new());
        for knowing in knowing_sets {
            self.find_fresh(&set, knowing);
            self.keep_race_watches(&set, knowing, &mut race);
            self.keep_combination_watches(&set, knowing, &mut combination);
            self.keep_safety_watches(&set, knowing, &mut safety);
        }
        (set.with_watches(race, safety)).with_combination_watches(combination)
    }

    fn keep_race_watches(&self, set: &DecisionSet, knowing: &[PlaceId], kept: &mut Vec<RaceWatch>) {
        for watch in set.race_watches().iter().filter(|w| w.knowing() == knowing) {
            let (transition, gone) = (watch.transition(), watch.gone());
            let can_complete = (self.net.preset(transition).iter())
                .all(|&(p, _)| gone.contains(&p) || self.can_serve(set, knowing, p, transition));
            let covers = |w: &RaceWatch| {
                w.transition() == transition && w.gone() == gone && is_subset(w.knowing(), knowing)
            };
            if can_complete && !kept.iter().any(covers) {
                kept.push(watch.clone());
            }
        }
    }

    fn keep_combination_watches(
        &self,
        set: &DecisionSet,
        knowing: &[PlaceId],
        kept: &mut Vec<CombinationWatch>,
    ) {
        let can_get = |p: &PlaceId| {
            self.fresh.contains(p.index()) || set.is_marked(*p) && !knowing.contains(p)
        };
        for watch in set
            .combination_watches()
            .iter()
            .filter(|w| w.knowing() == knowing)
        {
            let covers = |w: &CombinationWatch| {
                w.lacking() == watch.lacking() && is_subset(w.knowing(), knowing)
            };
            if watch.lacking().iter().all(can_get) && !kept.iter().any(covers) {
                kept.push(watch.clone());
            }
        }
    }

    /// The safety watches with the same `knowing` become one.
    fn keep_safety_watches(
        &self,
        set: &DecisionSet,
        knowing: &[PlaceId],
        kept: &mut Vec<SafetyWatch>,
    ) {
        let is_covered =
            |p| (kept.iter()).any(|w| w.vacated().contains(p) && is_subset(w.knowing(), knowing));
        let watches = set
            .safety_watches()
            .iter()
            .filter(|w| w.knowing() == knowing);
        let vacated: Vec<_> = (watches.flat_map(SafetyWatch::vacated))
            .filter(|&p| self.fresh.contains(p.index()) && !is_covered(p))
            .copied()
            .collect();
        if !vacated.is_empty() {
            kept.push(SafetyWatch::new(vacated, knowing.iter().copied()));
        }
    }

    /// Finds the places that the tokens outside `knowing` can mark.
    fn find_fresh(&mut self, set: &DecisionSet, knowing: &[PlaceId]) {
        self.fresh.clear();
        for position in 0..self.sources.len() {
            self.try_fire(set, knowing, self.sources[position]);
        }
        (self.open).extend(set.places().filter(|place| !knowing.contains(place)));
        while let Some(place) = self.open.pop() {
            for &transition in self.net.consumers(place) {
                self.try_fire(set, knowing, transition);
            }
        }
    }

    fn try_fire(&mut self, set: &DecisionSet, knowing: &[PlaceId], transition: TransitionId) {
        let net = self.net;
        if places(net.preset(transition)).all(|p| self.can_serve(set, knowing, p, transition)) {
            let made = places(net.postset(transition));
            (self.open).extend(made.filter(|place| self.fresh.insert(place.index())));
        }
    }

    /// Whether `place` holds, or can get, a token that does not know and may allow `transition`.
    fn can_serve(
        &self,
        set: &DecisionSet,
        knowing: &[PlaceId],
        place: PlaceId,
        transition: TransitionId,
    ) -> bool {
        let may_allow = |d: &Decision| *d == Decision::Top || d.allows(transition);
        self.fresh.contains(place.index())
            || set.decision(place).is_some_and(may_allow) && !knowing.contains(&place)
    }
}
