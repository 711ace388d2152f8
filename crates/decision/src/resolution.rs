//! ⊤-resolution, one result at a time. Each token with ⊤ is a digit of a counter that runs through
//! its commitment sets, so memory does not grow with the number of resolutions.

use petrisynth_net::{PtNet, TransitionId};

use crate::commitment::CommitmentSet;
use crate::set::DecisionSet;
use crate::subsets::Subsets;

impl DecisionSet {
    /// Every way to replace each ⊤ by a subset of its place's postset; none if there is no ⊤.
    pub fn resolutions(&self, net: &PtNet) -> Resolutions {
        Resolutions::new(net, self, |_| false)
    }
}

/// The ⊤-resolutions of a decision set, each exactly once, computed on demand.
#[derive(Clone, Debug)]
pub struct Resolutions {
    set: DecisionSet,
    /// One digit for each ⊤, in ascending order of places; empty once all have been given.
    digits: Vec<Digit>,
}

impl Resolutions {
    /// The resolutions in which a transition that is `exclusive` is only ever allowed alone.
    pub(crate) fn new(
        net: &PtNet,
        set: &DecisionSet,
        exclusive: impl Fn(TransitionId) -> bool,
    ) -> Self {
        let digits = (set.undecided()).map(|place| Digit::new(net.consumers(place), &exclusive));
        Self {
            set: set.clone(),
            digits: digits.collect(),
        }
    }
}

impl Iterator for Resolutions {
    type Item = DecisionSet;

    fn next(&mut self) -> Option<DecisionSet> {
        if self.digits.is_empty() {
            return None;
        }
        let mut choices = self.digits.iter().map(Digit::choice);
        let resolved = self
            .set
            .resolved_with(|_| choices.next().unwrap_or_default());
        if !self.digits.iter_mut().any(Digit::advance) {
            self.digits.clear();
        }
        Some(resolved)
    }
}

impl std::iter::FusedIterator for Resolutions {}

/// The choices of one token: each subset of `free`, then each of `exclusive` alone.
#[derive(Clone, Debug)]
struct Digit {
    free: Subsets<TransitionId>,
    exclusive: Vec<TransitionId>,
    /// The position in `exclusive`, once all subsets have been given.
    alone: Option<usize>,
}

impl Digit {
    fn new(postset: &[TransitionId], exclusive: impl Fn(TransitionId) -> bool) -> Self {
        let (exclusive, free): (Vec<_>, Vec<_>) = postset.iter().partition(|&&t| exclusive(t));
        Self {
            free: Subsets::new(free),
            exclusive,
            alone: None,
        }
    }

    fn choice(&self) -> CommitmentSet {
        let alone = self.alone.map(|position| self.exclusive[position]);
        self.free.chosen().copied().chain(alone).collect()
    }

    /// Moves to the next choice. After the last it returns to the first, and says `false`.
    fn advance(&mut self) -> bool {
        if self.alone.is_none() && self.free.advance() {
            return true;
        }
        let next = self.alone.map_or(0, |position| position + 1);
        self.alone = (next < self.exclusive.len()).then_some(next);
        self.alone.is_some()
    }
}
