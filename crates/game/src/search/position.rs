//! The search's form of a decision set, in which tokens decide as late as they can.
//!
//! A system token is *fresh* in the round that made it. If it leaves in that round, it has
//! committed to its way out alone; otherwise it commits when the system comes to rest, and then
//! *waits*. The marking is safe and has at most one environment token, and no watch is set off.

use petrisynth_decision::{CommitmentSet, DecisionSet, RaceWatch, SafetyWatch};
use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::outlook::Analyst;
use super::watch::Watches;

/// The decision of the token on a place about one of the place's transitions.
pub(super) type Permission = (PlaceId, TransitionId);

/// Why a firing leads to no position.
#[derive(Clone, Copy, Debug)]
pub(super) enum Mishap {
    BadPlace,
    /// In another order of firing, this transition competes for a system token.
    Race(TransitionId),
    LeavesClass,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Position {
    /// In ascending order, as are the next two.
    pub(super) marking: Vec<PlaceId>,
    pub(super) fresh: Vec<PlaceId>,
    /// What the waiting tokens allow.
    pub(super) granted: Vec<Permission>,
    pub(super) watches: Watches,
}

pub(super) fn holds<T: Ord>(set: &[T], item: T) -> bool {
    set.binary_search(&item).is_ok()
}

pub(super) fn insert<T: Ord>(set: &mut Vec<T>, item: T) -> bool {
    let at = set.binary_search(&item);
    at.map_err(|at| set.insert(at, item)).is_err()
}

pub(super) fn touches(arcs: &[(PlaceId, u32)], place: PlaceId) -> bool {
    arcs.binary_search_by_key(&place, |arc| arc.0).is_ok()
}

impl Position {
    pub(super) fn initial(net: &PtNet) -> Result<Self, Mishap> {
        let mut position = Self::default();
        position.lay(net, net.initial_marking().marked())?;
        Ok(position)
    }

    fn lay(&mut self, net: &PtNet, tokens: &[(PlaceId, u32)]) -> Result<(), Mishap> {
        if tokens.iter().any(|&(place, _)| net.is_bad(place)) {
            return Err(Mishap::BadPlace);
        }
        let mut new_environment = false;
        for &(place, weight) in tokens {
            if weight > 1 || !insert(&mut self.marking, place) {
                return Err(Mishap::LeavesClass);
            } else if net.is_env(place) {
                new_environment = true;
            } else {
                insert(&mut self.fresh, place);
            }
        }
        if new_environment && self.marking.iter().filter(|&&p| net.is_env(p)).count() > 1 {
            return Err(Mishap::LeavesClass);
        }
        Ok(())
    }

    pub(super) fn is_fresh(&self, place: PlaceId) -> bool {
        holds(&self.fresh, place)
    }

    pub(super) fn is_waiting(&self, net: &PtNet, place: PlaceId) -> bool {
        holds(&self.marking, place) && !net.is_env(place) && !self.is_fresh(place)
    }

    /// Whether the token on this marked place is known to allow the transition.
    pub(super) fn allows(&self, net: &PtNet, place: PlaceId, t: TransitionId) -> bool {
        net.is_env(place) || holds(&self.granted, (place, t))
    }

    /// What the waiting token on the place allows.
    pub(super) fn commitment(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> {
        let rest = &self.granted[self.granted.partition_point(|grant| grant.0 < place)..];
        let own = rest.iter().take_while(move |grant| grant.0 == place);
        own.map(|grant| grant.1)
    }

    /// Whether a waiting token forbids this transition, which the marking enables.
    pub(super) fn forbids(&self, net: &PtNet, t: TransitionId) -> bool {
        let mut preset = net.preset(t).iter();
        preset.any(|&(p, _)| !self.allows(net, p, t) && !self.is_fresh(p))
    }

    /// Fires an enabled transition that no token forbids. After a mishap the position is of no use.
    pub(super) fn fire(
        &mut self,
        net: &PtNet,
        t: TransitionId,
        watch_safety: bool,
    ) -> Result<(), Mishap> {
        let (watches, double_token) = self.watches.after(net, self, t, watch_safety);
        self.watches = watches;
        let preset = net.preset(t);
        self.marking.retain(|&place| !touches(preset, place));
        self.fresh.retain(|&place| !touches(preset, place));
        self.granted.retain(|&(place, _)| !touches(preset, place));
        self.lay(net, net.postset(t))?;
        if let Some(watch) = self.watches.set_off(net, self).next() {
            return Err(Mishap::Race(watch.transition));
        }
        if double_token {
            return Err(Mishap::LeavesClass);
        }
        Ok(())
    }

    /// Forgets what no longer matters, given the analysis of this marking. That includes tokens on
    /// places that nothing takes from, once no second token can come.
    pub(super) fn simplify(&mut self, net: &PtNet, analyst: &Analyst<'_>) {
        self.fresh.retain(|&place| analyst.exits(place) > 0);
        let is_spent = |p| !net.is_env(p) && net.consumers(p).is_empty() && analyst.feeds(p) == 0;
        self.marking.retain(|&place| !is_spent(place));
        let mut watches = std::mem::take(&mut self.watches);
        watches.retain_open(net, self, analyst);
        self.granted
            .retain(|&(_, t)| analyst.is_possible(t) || watches.concern(t));
        self.watches = watches;
    }

    /// The position in which the fresh tokens have granted these permissions and wait.
    pub(super) fn committed(&self, permissions: impl Iterator<Item = Permission>) -> Self {
        let mut position = self.clone();
        position.fresh.clear();
        position.granted.extend(permissions);
        position.granted.sort();
        position
    }

    /// The same, for a position without fresh tokens, in the plain form.
    pub(super) fn decision_set(&self, net: &PtNet) -> DecisionSet {
        let tokens = self.marking.iter().map(|&place| {
            let allowed: CommitmentSet = if net.is_env(place) {
                net.consumers(place).iter().copied().collect()
            } else {
                self.commitment(place).collect()
            };
            (place, allowed.into())
        });
        let races = (self.watches.races.iter())
            .map(|w| RaceWatch::new(w.transition, w.gone.clone(), w.knowing.clone()));
        let vacancies =
            (self.watches.vacancies.iter()).map(|w| SafetyWatch::new([w.place], w.knowing.clone()));
        DecisionSet::new(tokens)
            .expect("a position's marking is safe")
            .with_watches(races, vacancies)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.marking)
            + size_of_val(&*self.fresh)
            + size_of_val(&*self.granted)
            + self.watches.bytes()
    }
}
