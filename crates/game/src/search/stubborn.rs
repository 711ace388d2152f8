//! Stubborn sets: the firings of which one may as well come first.
//!
//! If one of some firings has to happen before the round ends, then a cause of it is enabled now.
//! That cause is concurrent with all that fires before it, so moving it to the front changes no
//! token's past, and so no watch. The set depends on the marking alone, not on any commitment.

use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, TransitionId};

use super::context::Context;
use super::position::Position;
use crate::marks::Marks;
use crate::tuning::search::SEEDS;

#[derive(Debug)]
pub(super) struct StubbornSets {
    visited_places: Marks,
    visited_transitions: Marks,
    /// The places whose producers are still to be traced.
    wanted: Vec<PlaceId>,
    steps: usize,
}

impl StubbornSets {
    pub(super) fn new(cx: &Context<'_>) -> Self {
        Self {
            visited_places: Marks::new(cx.pt.place_count()),
            visited_transitions: Marks::new(cx.pt.transition_count()),
            wanted: Vec::new(),
            steps: 0,
        }
    }

    /// Enabled transitions of which a winning strategy fires one in this round, if there are such.
    pub(super) fn find(
        &mut self,
        cx: &Context<'_>,
        position: &Position,
        enabled: &[TransitionId],
    ) -> Option<Vec<TransitionId>> {
        let (pt, facts) = (cx.pt, cx.facts());
        // Both arguments below rest on deadlocks, which a system that loops need not fear.
        if position.system_loops || !facts.rounds_end() {
            return None;
        }
        let ways_to_disable =
            |&&t: &&TransitionId| -> u32 { places(pt.preset(t)).map(|p| facts.exits(p)).sum() };

        let most = enabled.iter().filter(|&&t| facts.is_live_own(t)).count();
        let mut seeds = self.due_this_round(cx, position, enabled);
        let mut best: Option<Vec<TransitionId>> = None;
        for _ in 0..SEEDS {
            let Some(&seed) = seeds.iter().min_by_key(ways_to_disable) else {
                break;
            };
            seeds.retain(|&t| pt.preset(t) != pt.preset(seed));
            let set = self.causes(cx, std::iter::empty(), seed, most);
            best = best.filter(|best| best.len() <= set.len()).or(Some(set));
            if best.as_ref().is_some_and(|best| best.len() <= 1) {
                break;
            }
        }
        let is_move = |&t: &TransitionId| facts.is_live_move(t);
        if best.is_some() || enabled.iter().any(is_move) {
            return best;
        }
        // To rest now would be a deadlock. The round has to enable a move of the environment, or
        // disable everything.
        let &seed = enabled.iter().min_by_key(ways_to_disable)?;
        let homes = position.tokens.environment().into_iter();
        let homes = homes.chain(cx.index.marked_by_system().iter().copied());
        let moves = homes.flat_map(|place| pt.consumers(place)).copied();
        Some(self.causes(cx, moves.filter(is_move), seed, most))
    }

    /// The steps of work since the last call.
    pub(super) fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    /// If plays end, every enabled transition is disabled at last. That happens in this round if
    /// there is no other, or if its tokens can only leave now.
    fn due_this_round(
        &mut self,
        cx: &Context<'_>,
        position: &Position,
        enabled: &[TransitionId],
    ) -> Vec<TransitionId> {
        if !cx.facts().plays_end() {
            return Vec::new();
        }
        let urgent = &mut self.visited_places;
        urgent.clear();
        for place in position.tokens.places() {
            if !cx.facts().environment_moves() || leaves_now_or_never(cx, place) {
                urgent.insert(place.index());
            }
        }
        let is_urgent = |place: PlaceId| urgent.contains(place.index());
        let all_urgent = |&t: &TransitionId| places(cx.pt.preset(t)).all(is_urgent);
        enabled.iter().copied().filter(all_urgent).collect()
    }

    /// The enabled transitions that can be a first cause of enabling one of the `goals`, or of
    /// taking a token from the preset of `seed`. There cannot be more than `most`.
    fn causes(
        &mut self,
        cx: &Context<'_>,
        mut goals: impl Iterator<Item = TransitionId>,
        seed: TransitionId,
        most: usize,
    ) -> Vec<TransitionId> {
        let is_own = |&&t: &&TransitionId| cx.facts().is_live_own(t);
        self.visited_places.clear();
        self.visited_transitions.clear();
        let mut found = Vec::new();
        let mut tokens = places(cx.pt.preset(seed));
        self.wanted.clear();
        while found.len() < most {
            if let Some(place) = self.wanted.pop() {
                for &t in cx.pt.producers(place).iter().filter(is_own) {
                    self.trace(cx, t, None, &mut found);
                }
            } else if let Some(place) = tokens.next() {
                for &t in cx.pt.consumers(place).iter().filter(is_own) {
                    self.trace(cx, t, Some(place), &mut found);
                }
            } else if let Some(goal) = goals.next() {
                self.trace(cx, goal, None, &mut found);
            } else {
                break;
            }
        }
        found
    }

    /// Notes the places whose producers may have to fire before `t`, which takes the token that now
    /// lies on `given`.
    fn trace(
        &mut self,
        cx: &Context<'_>,
        t: TransitionId,
        given: Option<PlaceId>,
        found: &mut Vec<TransitionId>,
    ) {
        let (pt, facts) = (cx.pt, cx.facts());
        self.steps += pt.preset(t).len();
        let mut want = |place: PlaceId| {
            if facts.feeds(place) > 0 && self.visited_places.insert(place.index()) {
                self.wanted.push(place);
            }
        };
        let empty = places(pt.preset(t)).filter(|&place| !facts.is_marked(place));
        if let Some(place) = empty.min_by_key(|&place| (!pt.is_env(place), facts.feeds(place))) {
            return want(place);
        }
        // A token may leave and come back, so the firing may take later tokens than those at hand.
        for &(place, weight) in pt.preset(t) {
            if Some(place) != given || weight > 1 {
                want(place);
            }
        }
        if facts.is_enabled(t) && self.visited_transitions.insert(t.index()) {
            found.push(t);
        }
    }
}

/// Whether each live exit of the token is enabled without the environment, and for the last time:
/// if it is not taken in this round, it has been refused for good.
fn leaves_now_or_never(cx: &Context<'_>, place: PlaceId) -> bool {
    let (pt, facts) = (cx.pt, cx.facts());
    let mut exits = pt.consumers(place).iter().filter(|&&t| facts.is_live(t));
    exits.all(|&t| {
        let is_last_token = |p| p == place || facts.feeds(p) == 0;
        cx.index.is_system_only(t) && facts.is_enabled(t) && places(pt.preset(t)).all(is_last_token)
    })
}
