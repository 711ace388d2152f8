//! The least commitments of a lead that waits, as a tree of choices.
//!
//! To allow more than is needed only adds plays. Needs that have nothing to do with each other are
//! met apart, so that the answers to `n` readings of a sensor are `n` choices and not their product.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use petrisynth_net::{Meter, Stopped, TransitionId};

use crate::sets::{holds, normalize};
use crate::tuning::lead::{COMMITMENT_DEPTH, COMMITMENT_EFFORT};

/// Transitions in ascending order.
type Set = Vec<TransitionId>;

/// Some sets of transitions.
pub(super) enum Commitments {
    Allow(TransitionId),
    /// The unions of one from each part.
    All(Vec<Commitments>),
    /// Those of any part.
    Any(Vec<Commitments>),
}

/// What a commitment has to satisfy.
pub(super) struct Demands {
    /// It allows one transition of each, or more.
    needs: Vec<Set>,
    /// It allows one of each at most, since they would race.
    rivals: Vec<Set>,
    steps: usize,
}

impl Demands {
    pub(super) fn new(needs: Vec<Set>, rivals: Vec<Set>) -> Self {
        Self {
            needs,
            rivals,
            steps: 0,
        }
    }

    /// Commitments that satisfy it. They include all least ones, unless that takes too long.
    pub(super) fn commitments(mut self, meter: &Meter<'_>) -> Result<Commitments, Stopped> {
        let needs = std::mem::take(&mut self.needs);
        let found = self.meeting(needs, 0);
        meter.work(self.steps).map(|()| found)
    }

    fn meeting(&mut self, needs: Vec<Set>, depth: usize) -> Commitments {
        if depth > COMMITMENT_DEPTH || needs.iter().any(Vec::is_empty) {
            return Commitments::Any(Vec::new());
        }
        let parts = self.independent_parts(needs).into_iter();
        Commitments::All(parts.map(|part| self.alternatives(part, depth)).collect())
    }

    /// Allows the transition that meets the most needs, or else does without it.
    fn alternatives(&mut self, mut needs: Vec<Set>, depth: usize) -> Commitments {
        if let [only] = &needs[..] {
            return Commitments::Any(only.iter().map(|&t| Commitments::Allow(t)).collect());
        }
        let mut counts = BTreeMap::<_, usize>::new();
        (needs.iter().flatten()).for_each(|&t| *counts.entry(t).or_default() += 1);
        let mut order = Vec::from_iter(counts);
        order.sort_by_key(|&(_, count)| Reverse(count));
        let (mut found, most) = (Vec::new(), order[0].1);
        for (t, count) in order {
            if self.steps > COMMITMENT_EFFORT || needs.iter().any(Vec::is_empty) {
                break;
            } else if count < most {
                found.push(self.meeting(needs, depth + 1));
                break;
            }
            let others = self.left_by(t, &needs);
            let others = self.meeting(others, depth + 1);
            found.push(Commitments::All(vec![Commitments::Allow(t), others]));
            needs.iter_mut().for_each(|need| need.retain(|&u| u != t));
        }
        Commitments::Any(found)
    }

    /// The needs that remain if the transition is allowed, without its rivals.
    fn left_by(&mut self, t: TransitionId, needs: &[Set]) -> Vec<Set> {
        self.steps += needs.len();
        let mut left = Vec::from_iter(needs.iter().filter(|need| !holds(need, t)).cloned());
        if !left.is_empty() {
            let mut rivals =
                Vec::from_iter(self.rivals.iter().filter(|set| holds(set, t)).flatten());
            self.steps += self.rivals.len() + 2 * rivals.len();
            normalize(&mut rivals);
            for need in &mut left {
                self.steps += 5 + need.len();
                need.retain(|u| !holds(&rivals, u));
            }
        }
        left
    }

    /// Groups the needs so that no transition of one group is in another, or has a rival there.
    fn independent_parts(&mut self, needs: Vec<Set>) -> Vec<Vec<Set>> {
        if needs.len() < 2 {
            return Vec::from_iter(needs.into_iter().map(|need| vec![need]));
        }
        let mut wanted = needs.concat();
        normalize(&mut wanted);
        let mut parents = Vec::from_iter(0..wanted.len());
        let root = |parents: &mut [usize], t: &TransitionId| {
            let mut at = wanted.binary_search(t).ok()?;
            while parents[at] != at {
                parents[at] = parents[parents[at]];
                at = parents[at];
            }
            Some(at)
        };
        for set in needs.iter().chain(&self.rivals) {
            self.steps += 2 + 2 * set.len();
            let mut first = None;
            for t in set {
                if let Some(own) = root(&mut parents, t) {
                    parents[own] = *first.get_or_insert(own);
                }
            }
        }
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        for need in needs {
            parts
                .entry(root(&mut parents, &need[0]))
                .or_default()
                .push(need);
        }
        parts.into_values().collect()
    }
}
