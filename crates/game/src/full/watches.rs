//! Dropping the watches that cannot matter.
//!
//! A watch is set off only by tokens that do not know of it. What these can still bring about is
//! over-estimated by firing among them without consuming anything.

use petrisynth_decision::{Decision, DecisionSet, RaceWatch, SafetyWatch};
use petrisynth_net::{PlaceId, PtNet, TransitionId};

pub(super) struct WatchFilter<'a> {
    net: &'a PtNet,
    /// The transitions with an empty preset, which never know of anything.
    sources: Vec<TransitionId>,
    /// Whether tokens that do not know can mark the place anew.
    fresh: Vec<bool>,
    /// The places that are `fresh`, in the order of their finding.
    found: Vec<PlaceId>,
}

impl<'a> WatchFilter<'a> {
    pub(super) fn new(net: &'a PtNet) -> Self {
        Self {
            net,
            sources: net
                .transitions()
                .filter(|&t| net.preset(t).is_empty())
                .collect(),
            fresh: vec![false; net.place_count()],
            found: Vec::new(),
        }
    }

    /// `set` without the watches that nothing can set off, or only after another has gone off.
    pub(super) fn apply(&mut self, set: DecisionSet) -> DecisionSet {
        let race = set.race_watches().iter().map(RaceWatch::knowing);
        let safety = set.safety_watches().iter().map(SafetyWatch::knowing);
        let mut circles: Vec<&[PlaceId]> = race.chain(safety).collect();
        // The fewer know, the sooner a watch goes off; so small circles come first.
        circles.sort_unstable_by_key(|&knowing| (knowing.len(), knowing));
        circles.dedup();

        let (mut race, mut safety) = (Vec::<RaceWatch>::new(), Vec::<SafetyWatch>::new());
        for knowing in circles {
            self.spread(&set, knowing);
            let within = |smaller: &[PlaceId]| smaller.iter().all(|p| knowing.contains(p));
            for watch in set.race_watches().iter().filter(|w| w.knowing() == knowing) {
                let (transition, gone) = (watch.transition(), watch.gone());
                let can_complete = (self.net.preset(transition).iter()).all(|&(p, _)| {
                    gone.contains(&p) || self.can_serve(&set, knowing, p, transition)
                });
                let covers = |w: &RaceWatch| {
                    w.transition() == transition && w.gone() == gone && within(w.knowing())
                };
                if can_complete && !race.iter().any(covers) {
                    race.push(watch.clone());
                }
            }
            let watches = set
                .safety_watches()
                .iter()
                .filter(|w| w.knowing() == knowing);
            let is_covered = |p| {
                safety
                    .iter()
                    .any(|w| w.vacated().contains(p) && within(w.knowing()))
            };
            let vacated: Vec<_> = watches
                .flat_map(SafetyWatch::vacated)
                .filter(|&p| self.fresh[p.index()] && !is_covered(p))
                .copied()
                .collect();
            if !vacated.is_empty() {
                safety.push(SafetyWatch::new(vacated, knowing.iter().copied()));
            }
        }
        set.with_watches(race, safety)
    }

    /// Finds the places that the tokens outside `knowing` can mark.
    fn spread(&mut self, set: &DecisionSet, knowing: &[PlaceId]) {
        for place in self.found.drain(..) {
            self.fresh[place.index()] = false;
        }
        for position in 0..self.sources.len() {
            self.try_fire(set, knowing, self.sources[position]);
        }
        let mut ignorant = set.places().filter(|place| !knowing.contains(place));
        let mut done = 0;
        while let Some(place) = ignorant.next().or_else(|| {
            done += 1;
            self.found.get(done - 1).copied()
        }) {
            for &transition in self.net.consumers(place) {
                self.try_fire(set, knowing, transition);
            }
        }
    }

    fn try_fire(&mut self, set: &DecisionSet, knowing: &[PlaceId], transition: TransitionId) {
        let mut preset = self.net.preset(transition).iter();
        if preset.all(|&(place, _)| self.can_serve(set, knowing, place, transition)) {
            for &(place, _) in self.net.postset(transition) {
                if !std::mem::replace(&mut self.fresh[place.index()], true) {
                    self.found.push(place);
                }
            }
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
        self.fresh[place.index()]
            || set.decision(place).is_some_and(may_allow) && !knowing.contains(&place)
    }
}
