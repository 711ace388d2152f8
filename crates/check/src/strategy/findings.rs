//! The broken conditions that a check has found so far, each once.

use petrisynth_net::{Play, TransitionId};

use super::violation::Violation;

/// A broken condition with its witness, not yet put into words.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// The condition.
    pub violation: Violation,
    /// In the strategy's transitions. It is empty if the flaw is in the labels or the arcs.
    pub play: Play,
}

pub(super) struct Findings {
    list: Vec<Finding>,
    most: usize,
}

impl Findings {
    /// Room for `most` findings, and for one at least.
    pub(super) fn new(most: usize) -> Self {
        Self {
            list: Vec::new(),
            most: most.max(1),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Whether the check should end. Nothing can be said of what follows an unsafe marking.
    pub(super) fn is_full(&self) -> bool {
        let is_unsafe = |last: &Finding| matches!(last.violation, Violation::Unsafe(_));
        self.list.len() >= self.most || self.list.last().is_some_and(is_unsafe)
    }

    /// Whether there is room for this violation, and it is not known yet.
    pub(super) fn wants(&self, violation: Violation) -> bool {
        !self.is_full() && self.list.iter().all(|known| known.violation != violation)
    }

    /// Records a violation that shows after a finite play, if it is wanted.
    pub(super) fn record(
        &mut self,
        violation: Violation,
        firings: impl FnOnce() -> Vec<TransitionId>,
    ) {
        if self.wants(violation) {
            let play = Play::finite(firings());
            self.push(Finding { violation, play });
        }
    }

    pub(super) fn push(&mut self, finding: Finding) {
        debug_assert!(self.wants(finding.violation));
        self.list.push(finding);
    }

    pub(super) fn into_list(self) -> Vec<Finding> {
        self.list
    }
}
