//! What the system tries next within a round, and in which order.
//!
//! It can fire any live system-only transition that no waiting token forbids, or come to rest. But
//! if one of some set of firings has to happen before the round ends, then a cause of it is enabled
//! now, and may as well come first. Such a *stubborn set* depends on the marking alone.

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::outlook::Analyst;
use super::position::Position;
use super::reason::{Reason, Veto};

/// How many of the enabled transitions are tried as the seed of a stubborn set.
const SEEDS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Branch {
    Fire(TransitionId),
    /// End the round: the fresh tokens commit.
    Rest,
}

#[derive(Debug)]
pub(super) struct Brancher<'a> {
    net: &'a PtNet,
    stubborn: bool,
    /// Places and transitions are visited if they carry the current stamp.
    stamp: u64,
    place_stamps: Vec<u64>,
    transition_stamps: Vec<u64>,
    wanted: Vec<PlaceId>,
}

impl<'a> Brancher<'a> {
    pub(super) fn new(net: &'a PtNet, stubborn: bool) -> Self {
        Self {
            net,
            stubborn,
            stamp: 0,
            place_stamps: vec![0; net.place_count()],
            transition_stamps: vec![0; net.transition_count()],
            wanted: Vec::new(),
        }
    }

    /// The branches, most promising first. The vetoes that rule others out go into `reason`.
    pub(super) fn branches(
        &mut self,
        analyst: &Analyst<'_>,
        position: &Position,
        reason: &mut Reason,
    ) -> Vec<Branch> {
        let net = self.net;
        let possible = analyst.possible().iter().copied();
        let enabled: Vec<_> = possible.filter(|&t| analyst.is_enabled(t)).collect();
        let required = (self.stubborn && analyst.rounds_end())
            .then(|| self.stubborn_set(analyst, position, &enabled))
            .flatten();
        let may_rest = required.is_none();
        let mut firings = required.unwrap_or_else(|| {
            let own = |t: &TransitionId| analyst.is_live(*t) && analyst.is_system_only(*t);
            enabled.into_iter().filter(own).collect()
        });
        firings.retain(|&t| {
            let is_forbidden = position.forbids(net, t);
            (reason.vetoes).extend(is_forbidden.then(|| Veto::against(net, position, t)));
            !is_forbidden
        });
        firings.sort_by_cached_key(|&t| self.hazards(analyst, t));

        // A firing that takes no other way from its tokens is rarely worth putting off.
        let uncontested = |&t: &_| net.preset(t).iter().all(|&(p, _)| analyst.exits(p) == 1);
        let (early, late): (Vec<_>, Vec<_>) = firings.into_iter().partition(uncontested);
        (early.into_iter().map(Branch::Fire))
            .chain(may_rest.then_some(Branch::Rest))
            .chain(late.into_iter().map(Branch::Fire))
            .collect()
    }

    /// How many of its new tokens would have no way out but dead ends.
    fn hazards(&self, analyst: &Analyst<'_>, t: TransitionId) -> usize {
        let cornered = |place| {
            analyst.exits(place) == 0
                && (self.net.consumers(place).iter()).any(|&exit| analyst.is_possible(exit))
        };
        let postset = self.net.postset(t).iter();
        postset.filter(|&&(place, _)| cornered(place)).count()
    }

    /// Enabled transitions of which a winning strategy fires one in this round, if there are such.
    fn stubborn_set(
        &mut self,
        analyst: &Analyst<'_>,
        position: &Position,
        enabled: &[TransitionId],
    ) -> Option<Vec<TransitionId>> {
        let net = self.net;
        let ways_to_disable =
            |t: TransitionId| -> u32 { net.preset(t).iter().map(|&(p, _)| analyst.exits(p)).sum() };
        let environment_moves = || {
            let possible = analyst.possible().iter().copied();
            possible.filter(|&t| analyst.is_live(t) && !analyst.is_system_only(t))
        };
        let last_round = environment_moves().next().is_none();

        // If plays end, every enabled transition is disabled at last. That happens in this round if
        // there is no other, or if its tokens can only leave now.
        let mut seeds: Vec<TransitionId> = Vec::new();
        if analyst.plays_end() {
            self.stamp += 1;
            for &place in &position.marking {
                if last_round || leaves_now_or_never(net, analyst, place) {
                    self.place_stamps[place.index()] = self.stamp;
                }
            }
            let urgent = |&(p, _): &(PlaceId, u32)| self.place_stamps[p.index()] == self.stamp;
            seeds.extend(
                enabled
                    .iter()
                    .filter(|&&t| net.preset(t).iter().all(urgent)),
            );
        }
        let mut best: Option<Vec<TransitionId>> = None;
        for _ in 0..SEEDS {
            let Some(&seed) = seeds.iter().min_by_key(|&&t| ways_to_disable(t)) else {
                break;
            };
            seeds.retain(|&t| net.preset(t) != net.preset(seed));
            let set = self.causes(analyst, std::iter::empty(), seed);
            best = best.filter(|best| best.len() <= set.len()).or(Some(set));
            if best.as_ref().is_some_and(|best| best.len() <= 1) {
                break;
            }
        }
        if best.is_some() || environment_moves().any(|t| analyst.is_enabled(t)) {
            return best;
        }
        // To rest now would be a deadlock. The round has to enable a move of the environment, or
        // disable everything.
        let &seed = enabled.iter().min_by_key(|&&t| ways_to_disable(t))?;
        Some(self.causes(analyst, environment_moves(), seed))
    }

    /// The enabled transitions that can be a first cause of enabling one of the `goals`, or of
    /// taking a token from the preset of `seed`.
    fn causes(
        &mut self,
        analyst: &Analyst<'_>,
        goals: impl Iterator<Item = TransitionId>,
        seed: TransitionId,
    ) -> Vec<TransitionId> {
        let net = self.net;
        let own = |t: &&TransitionId| analyst.is_live(**t) && analyst.is_system_only(**t);
        self.stamp += 1;
        let mut found = Vec::new();
        for goal in goals {
            self.trace(analyst, goal, None, &mut found);
        }
        let mut tokens = net.preset(seed).iter();
        loop {
            if let Some(place) = self.wanted.pop() {
                for &t in net.producers(place).iter().filter(own) {
                    self.trace(analyst, t, None, &mut found);
                }
            } else if let Some(&(place, _)) = tokens.next() {
                for &t in net.consumers(place).iter().filter(own) {
                    self.trace(analyst, t, Some(place), &mut found);
                }
            } else {
                return found;
            }
        }
    }

    /// Notes the places whose producers may have to fire before `t`, which takes the token that now
    /// lies on `given`.
    fn trace(
        &mut self,
        analyst: &Analyst<'_>,
        t: TransitionId,
        given: Option<PlaceId>,
        found: &mut Vec<TransitionId>,
    ) {
        let net = self.net;
        let first_visit = |stamp: &mut u64| std::mem::replace(stamp, self.stamp) != self.stamp;
        let mut want = |place: PlaceId| {
            if analyst.feeds(place) > 0 && first_visit(&mut self.place_stamps[place.index()]) {
                self.wanted.push(place);
            }
        };
        let preset = net.preset(t).iter();
        let empty = preset.clone().filter(|&&(p, _)| !analyst.is_marked(p));
        if let Some(&(place, _)) = empty.min_by_key(|&&(p, _)| (!net.is_env(p), analyst.feeds(p))) {
            return want(place);
        }
        // The firing may take later tokens than those at hand.
        for &(place, _) in preset.filter(|&&(p, weight)| Some(p) != given || weight > 1) {
            want(place);
        }
        if analyst.is_enabled(t) && first_visit(&mut self.transition_stamps[t.index()]) {
            found.push(t);
        }
    }
}

/// Whether each live exit of the token is enabled without the environment, and for the last time:
/// if it is not taken in this round, it has been refused for good.
fn leaves_now_or_never(net: &PtNet, analyst: &Analyst<'_>, place: PlaceId) -> bool {
    let mut exits = net.consumers(place).iter().filter(|&&t| analyst.is_live(t));
    exits.all(|&t| {
        let only_token = |&(p, _): &(PlaceId, u32)| p == place || analyst.feeds(p) == 0;
        analyst.is_system_only(t) && analyst.is_enabled(t) && net.preset(t).iter().all(only_token)
    })
}
