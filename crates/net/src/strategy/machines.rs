//! Merges the copies of a strategy for a game with processes.
//!
//! Each process is a deterministic machine, whose table has gaps where an action never comes up. Two
//! states can be merged if they allow the same actions, and if the states after each step that both
//! have can be merged too. That keeps every play. The fewest states are NP-hard to find, so each state
//! joins the first that it can.

use std::collections::BTreeMap;

use petrisynth_run::{Meter, Stopped};

use super::copy_net::{CopyNet, as_set};
use crate::id::{ActionId, PlaceId};
use crate::pt::net::PtNet;

/// An action, and the place that it leads to.
type Step = (ActionId, PlaceId);

impl CopyNet {
    /// As [`merge_equivalent`](Self::merge_equivalent), for a game with processes.
    pub(super) fn merge_states(&self, game: &PtNet, meter: &Meter<'_>) -> Result<Self, Stopped> {
        meter.work(40 * self.size())?;
        let mut classes = Classes::new(self, game);
        let mut leaders = BTreeMap::<_, Vec<usize>>::new();
        for state in 0..self.tokens().len() {
            let alike = leaders.entry(classes.kinds[state]).or_default();
            for &leader in &*alike {
                if classes.root(state) != state || classes.try_join(leader, state, meter)? {
                    break;
                }
            }
            alike.extend((classes.root(state) == state).then_some(state));
        }
        Self::quotient(
            self.initial(),
            self.firings(),
            |token| classes.root(token.index()),
            meter,
        )
    }
}

/// Classes of states. The root of each is its first state.
struct Classes {
    /// Equal for the states that copy one place and allow the same actions.
    kinds: Vec<usize>,
    parents: Vec<usize>,
    /// For a root, a state that each step of its class leads to.
    steps: Vec<BTreeMap<Step, usize>>,
}

impl Classes {
    fn new(strategy: &CopyNet, game: &PtNet) -> Self {
        let mut known = BTreeMap::new();
        let mut kinds = Vec::new();
        for (token, mut allowed) in strategy.tokens().iter().zip(strategy.allowed()) {
            allowed.retain(|&t| game.can_refuse(token.place(), t));
            let actions = as_set(allowed.into_iter().map(|t| game.action_of(t)).collect());
            let count = known.len();
            kinds.push(*known.entry((token.place(), actions)).or_insert(count));
        }
        let mut steps = vec![BTreeMap::new(); kinds.len()];
        for (firing, made) in strategy.firings() {
            for new in made {
                if let Some(old) = game.predecessor(firing.transition, new.place()) {
                    let step = (game.action_of(firing.transition), new.place());
                    steps[firing.inputs[old].index()].insert(step, new.index());
                }
            }
        }
        let parents = (0..kinds.len()).collect();
        Self {
            kinds,
            parents,
            steps,
        }
    }

    fn root(&self, mut state: usize) -> usize {
        while self.parents[state] != state {
            state = self.parents[state];
        }
        state
    }

    /// Joins two classes, and all that have to be joined then. If one pair cannot be, nothing changes.
    fn try_join(&mut self, one: usize, other: usize, meter: &Meter<'_>) -> Result<bool, Stopped> {
        let (mut pairs, mut joined) = (vec![(one, other)], Vec::<(usize, usize, Vec<Step>)>::new());
        while let Some((one, other)) = pairs.pop() {
            let (one, other) = (self.root(one), self.root(other));
            let (first, second) = (one.min(other), one.max(other));
            meter.spend(5 + 5 * self.steps[second].len())?;
            if self.kinds[first] != self.kinds[second] {
                for (first, second, added) in joined.into_iter().rev() {
                    self.parents[second] = second;
                    added
                        .iter()
                        .for_each(|step| _ = self.steps[first].remove(step));
                }
                return Ok(false);
            } else if first != second {
                let mut added = Vec::new();
                for (step, next) in self.steps[second].clone() {
                    match self.steps[first].get(&step) {
                        Some(&known) => pairs.push((known, next)),
                        None => {
                            self.steps[first].insert(step, next);
                            added.push(step);
                        }
                    }
                }
                self.parents[second] = first;
                joined.push((first, second, added));
            }
        }
        Ok(true)
    }
}
