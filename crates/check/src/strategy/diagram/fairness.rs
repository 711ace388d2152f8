//! The markings of a set from which a fair and maximal run can stay in it for ever.
//!
//! A firing *touches* the transitions with which it shares a token. A transition is disabled only
//! by being touched, so a run is maximal if each transition is, again and again, disabled or
//! touched. The fixed point of Emerson and Lei finds such runs with one backward search for each
//! transition, repeated until nothing changes. Fairness adds a search for each fair action: a marking
//! that enables it must be able to reach a firing of it.
//!
//! A cheap argument comes first, and mostly leaves nothing to search. A transition can recur only
//! if its tokens occur in the set, and if transitions that recur bring back what it takes and take
//! away what it brings. A transition that none of those touches must be disabled in the end. That
//! shrinks the set, and the argument starts again. For an arbiter that goes round, and a client who
//! waits for ever: the arbiter cannot pass that client, so none of its moves recurs, so none of
//! the other clients' does, and only dead markings remain.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{Stopped, TransitionId};

use super::cover::Cover;
use super::forest::Node;
use super::moves::Direction;
use super::space::Space;

/// Where the maximal runs end up that stay in some set.
pub(super) struct FairSet {
    /// From each of these, the recurring transitions can touch any enabled transition, or fire
    /// any enabled fair action, and stay among these.
    pub(super) markings: Node,
    /// The transitions that may fire again and again, sorted.
    pub(super) recurring: Vec<TransitionId>,
}

impl FairSet {
    /// `None` if no fair and maximal run stays in `set` from some point on.
    pub(super) fn within(space: &mut Space<'_, '_>, set: Node) -> Result<Option<Self>, Stopped> {
        let mut fair = Self {
            markings: set,
            recurring: space.moves.transitions.clone(),
        };
        while fair.markings != Node::EMPTY {
            let before = fair.markings;
            let cover = Cover::new(space.forest, space.layout, before)?;
            let enabled = space.enabled(&cover)?;
            fair.trim_transitions(space, &cover, &enabled)?;
            fair.drop_untouched(space, &enabled)?;
            if fair.markings == before {
                fair.search(space, &enabled)?;
            }
            if fair.markings == before {
                return Ok(Some(fair));
            }
        }
        Ok(None)
    }

    /// The recurring transitions that touch `t`, sorted.
    pub(super) fn touching(&self, space: &Space<'_, '_>, t: TransitionId) -> Vec<TransitionId> {
        let strategy = space.labelling.strategy;
        let rivals = space
            .preset(t)
            .flat_map(|p| strategy.consumers(p).iter().copied());
        let recurring = rivals.filter(|u| self.recurring.binary_search(u).is_ok());
        Vec::from_iter(recurring.collect::<BTreeSet<_>>())
    }

    /// The markings at which one of the transitions leads to another of the markings.
    pub(super) fn before(
        &self,
        space: &mut Space<'_, '_>,
        transitions: &[TransitionId],
    ) -> Result<Node, Stopped> {
        let backward = space.some_moves(Direction::Backward, transitions.iter().copied())?;
        let before = backward.successors(space.forest, self.markings)?;
        space.forest.intersection(before, self.markings)
    }

    fn trim_transitions(
        &mut self,
        space: &Space<'_, '_>,
        cover: &Cover<'_>,
        enabled: &[TransitionId],
    ) -> Result<(), Stopped> {
        let strategy = space.labelling.strategy;
        let mut is_possible = vec![false; strategy.transition_count()];
        for &t in self
            .recurring
            .iter()
            .filter(|t| enabled.binary_search(t).is_ok())
        {
            let postset = strategy.postset(t).iter().map(|arc| arc.0);
            is_possible[t.index()] = cover.holds(space.forest, postset)?;
        }
        space.forest.meter.work(strategy.arc_count())?;
        let repeats = strategy.may_repeat(|t| is_possible[t.index()]);
        self.recurring.retain(|t| repeats[t.index()]);
        Ok(())
    }

    fn drop_untouched(
        &mut self,
        space: &mut Space<'_, '_>,
        enabled: &[TransitionId],
    ) -> Result<(), Stopped> {
        let mut is_taken = vec![false; space.labelling.strategy.place_count()];
        for p in self.recurring.iter().flat_map(|&t| space.preset(t)) {
            is_taken[p.index()] = true;
        }
        let mut untouched = enabled.to_vec();
        untouched.retain(|&t| space.preset(t).all(|p| !is_taken[p.index()]));
        let neglected =
            fair_actions(space, enabled).filter(|copies| self.recurring_among(copies).is_empty());
        untouched.extend(neglected.flatten());
        let untouched = space.some_moves(Direction::Forward, untouched)?;
        self.markings = untouched.dead(space.forest, self.markings)?;
        Ok(())
    }

    /// Keeps the markings from which each of the transitions can be disabled or touched, and from
    /// which each fair action that they enable can fire.
    fn search(
        &mut self,
        space: &mut Space<'_, '_>,
        enabled: &[TransitionId],
    ) -> Result<(), Stopped> {
        let backward = space.some_moves(Direction::Backward, self.recurring.iter().copied())?;
        let mut presets = BTreeSet::new();
        for &t in enabled {
            if !presets.insert(space.labelling.strategy.preset(t)) {
                continue;
            }
            let alone = space.some_moves(Direction::Forward, [t])?;
            let disabled = alone.dead(space.forest, self.markings)?;
            let touched = self.before(space, &self.touching(space, t))?;
            let served = space.forest.union(disabled, touched)?;
            self.markings = backward.closure(space.forest, served, self.markings)?;
        }
        for copies in fair_actions(space, enabled) {
            let fired = self.before(space, &self.recurring_among(&copies))?;
            let served = backward.closure(space.forest, fired, self.markings)?;
            let action = space.some_moves(Direction::Forward, copies)?;
            let disabled = action.dead(space.forest, self.markings)?;
            self.markings = space.forest.union(disabled, served)?;
        }
        Ok(())
    }

    /// Those of the transitions that recur.
    pub(super) fn recurring_among(&self, transitions: &[TransitionId]) -> Vec<TransitionId> {
        let recurs = |t: &_| self.recurring.binary_search(t).is_ok();
        transitions.iter().copied().filter(recurs).collect()
    }
}

/// Those of the transitions that copy a fair one, in a list for each action. An action with a
/// transition that takes no token is left out, since every maximal run fires that again and again.
pub(super) fn fair_actions(
    space: &Space<'_, '_>,
    transitions: &[TransitionId],
) -> impl Iterator<Item = Vec<TransitionId>> + use<> {
    let (labelling, game) = (space.labelling, space.labelling.game);
    let action = |t| game.action_of(labelling.transition(t));
    let mut actions = BTreeMap::<_, Vec<_>>::new();
    for &t in transitions
        .iter()
        .filter(|&&t| game.is_fair(labelling.transition(t)))
    {
        actions.entry(action(t)).or_default().push(t);
    }
    if !actions.is_empty() {
        labelling
            .sources()
            .for_each(|t| _ = actions.remove(&action(t)));
    }
    actions.into_values()
}
