//! What the system tries next within a round, and in which order.
//!
//! It can fire a live system-only transition that no waiting token forbids, come to rest, or, where
//! that is allowed, enter a cycle.

use petrisynth_net::TransitionId;
use petrisynth_net::arcs::places;

use super::context::Context;
use super::order::Order;
use super::position::Position;
use super::reason::{Reason, Veto};
use super::stubborn::StubbornSets;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Branch {
    Fire(TransitionId),
    /// End the round: the fresh tokens commit.
    Rest,
    /// End the round by repeating some firings for ever.
    Cycle,
}

#[derive(Debug)]
pub(super) struct Brancher {
    stubborn: Option<StubbornSets>,
    allows_loops: bool,
    order: Order,
}

impl Brancher {
    pub(super) fn new(
        cx: &Context<'_>,
        stubborn_sets: bool,
        allows_loops: bool,
        order: Order,
    ) -> Self {
        Self {
            stubborn: stubborn_sets.then(|| StubbornSets::new(cx)),
            allows_loops,
            order,
        }
    }

    /// The steps of work since the last call.
    pub(super) fn take_steps(&mut self) -> usize {
        self.stubborn.as_mut().map_or(0, StubbornSets::take_steps)
    }

    /// The branches, most promising first, and the vetoes that rule others out.
    pub(super) fn branches(
        &mut self,
        cx: &Context<'_>,
        position: &Position,
        enabled: &[TransitionId],
    ) -> (Vec<Branch>, Reason) {
        let (pt, facts, mut reason) = (cx.pt, cx.facts(), Reason::default());
        if position.is_best_left_alone(pt) {
            return (vec![Branch::Rest], reason);
        }
        let required = (self.stubborn.as_mut()).and_then(|sets| sets.find(cx, position, enabled));
        let may_rest = required.is_none();
        let mut firings = required.unwrap_or_else(|| {
            let is_own = |&t: &TransitionId| facts.is_live_own(t);
            enabled.iter().copied().filter(is_own).collect()
        });
        firings.retain(|&t| {
            let is_forbidden = cx.forbids(&position.tokens, t);
            (reason.vetoes).extend(is_forbidden.then(|| Veto::against(pt, &position.tokens, t)));
            !is_forbidden
        });
        self.order.sort_firings(cx, &position.tokens, &mut firings);
        firings.sort_by_cached_key(|&t| hazards(cx, t));
        let may_loop = self.allows_loops && !facts.rounds_end() && !firings.is_empty();

        // A firing that takes no other way from its tokens is rarely worth putting off.
        let is_uncontested = |&t: &_| places(pt.preset(t)).all(|place| facts.exits(place) == 1);
        let (early, late): (Vec<_>, Vec<_>) = firings.into_iter().partition(is_uncontested);
        let branches = (early.into_iter().map(Branch::Fire))
            .chain(may_rest.then_some(Branch::Rest))
            .chain(late.into_iter().map(Branch::Fire))
            .chain(may_loop.then_some(Branch::Cycle));
        (branches.collect(), reason)
    }
}

/// How many of its new tokens would have no way out but dead ends.
fn hazards(cx: &Context<'_>, t: TransitionId) -> usize {
    let facts = cx.facts();
    let is_cornered = |&place: &_| {
        facts.exits(place) == 0 && (cx.pt.consumers(place).iter()).any(|&t| facts.is_possible(t))
    };
    places(cx.pt.postset(t)).filter(is_cornered).count()
}
