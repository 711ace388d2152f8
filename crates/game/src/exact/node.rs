//! A node of the game: a decision set, and whether a system loop runs beside it.

use petrisynth_decision::{DecisionSet, Defeat, Rules, Status};
use petrisynth_net::{PtNet, RepresentedNet, Symmetry, TransitionId};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node {
    /// The tokens that are still in play, which those of a system loop are not.
    pub(super) set: DecisionSet,
    /// Whether the system has entered a loop. Something can then always fire.
    pub(super) beside_loop: bool,
}

impl Node {
    pub(super) fn new(set: DecisionSet) -> Self {
        Self {
            set,
            beside_loop: false,
        }
    }

    /// A later node of the same play.
    pub(super) fn with_set(&self, set: DecisionSet) -> Self {
        Self { set, ..*self }
    }

    pub(super) fn permuted(&self, net: &RepresentedNet, symmetry: &Symmetry) -> Self {
        self.with_set(self.set.permuted(net, symmetry))
    }

    /// The status under the exact rules, except that there is no deadlock beside a loop. If the
    /// tokens allow nothing there, their part of the play is over.
    pub(super) fn status(&self, net: &PtNet) -> Status {
        let status = Rules::Exact.status(net, &self.set);
        let may_differ = matches!(
            status,
            Status::SystemEnabled | Status::Lost(Defeat::Deadlock)
        );
        if !(self.beside_loop && may_differ) {
            return status;
        }
        let enabled = self.enabled(net);
        if enabled.iter().any(|&t| net.is_system_only(t)) {
            Status::SystemEnabled
        } else if !enabled.is_empty() {
            Status::EnvironmentDependent
        } else if let Some(place) = self.set.places().find(|&place| net.is_transient(place)) {
            Status::Lost(Defeat::Starvation(place))
        } else {
            Status::Terminating
        }
    }

    /// The enabled transitions. One that has no arcs is always enabled, so it has become a part of
    /// the first loop.
    pub(super) fn enabled(&self, net: &PtNet) -> Vec<TransitionId> {
        let has_arcs = |t| !net.preset(t).is_empty() || !net.postset(t).is_empty();
        let mut enabled = self.set.enabled(net);
        enabled.retain(|&t| !self.beside_loop || has_arcs(t));
        enabled
    }
}
