//! Enabledness and firing, as the paper defines them. Nothing here looks at watches or goals.

use petrisynth_net::{ClassViolation, PtNet, TransitionId};

use crate::set::DecisionSet;
use crate::sorted::sorted;

/// Why a transition does not lead to a decision set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// The decision set does not enable the transition.
    #[error("the transition is not enabled")]
    NotEnabled,
    /// The firing leaves the class of games that decision sets describe.
    #[error("the firing leaves the class: {0}")]
    Outside(ClassViolation),
}

impl DecisionSet {
    /// Whether the underlying marking enables `transition`, whatever the tokens allow.
    pub fn marking_enables(&self, net: &PtNet, transition: TransitionId) -> bool {
        net.preset(transition)
            .iter()
            .all(|&(place, weight)| weight == 1 && self.is_marked(place))
    }

    /// The transitions that the underlying marking enables, in ascending order.
    pub fn marking_enabled(&self, net: &PtNet) -> Vec<TransitionId> {
        let sources = net.transitions().filter(|&t| net.preset(t).is_empty());
        let consumers = self
            .places()
            .flat_map(|place| net.consumers(place))
            .copied();
        sorted(
            sources
                .chain(consumers)
                .filter(|&t| self.marking_enables(net, t)),
        )
    }

    /// Whether `transition` is enabled: no token carries ⊤, and its whole preset allows it.
    pub fn enables(&self, net: &PtNet, transition: TransitionId) -> bool {
        !self.has_top() && self.preset_allows(net, transition)
    }

    /// The enabled transitions, in ascending order.
    pub fn enabled(&self, net: &PtNet) -> Vec<TransitionId> {
        self.enabled_among(net, &self.marking_enabled(net))
    }

    pub(crate) fn enabled_among(&self, net: &PtNet, among: &[TransitionId]) -> Vec<TransitionId> {
        let among = if self.has_top() { &[] } else { among };
        among
            .iter()
            .copied()
            .filter(|&t| self.preset_allows(net, t))
            .collect()
    }

    pub(crate) fn preset_allows(&self, net: &PtNet, transition: TransitionId) -> bool {
        let allows = |&(place, weight)| weight == 1 && self.allows(place, transition);
        net.preset(transition).iter().all(allows)
    }

    /// Fires `transition`: the system tokens that it makes carry ⊤.
    ///
    /// The result has no watches and no obligations; [`Rules::fire`](crate::Rules::fire) keeps them
    /// up.
    ///
    /// # Errors
    ///
    /// If `transition` is not enabled, or puts a second token on a place.
    pub fn fire(&self, net: &PtNet, transition: TransitionId) -> Result<Self, StepError> {
        if !self.enables(net, transition) {
            return Err(StepError::NotEnabled);
        }
        self.fire_enabled(net, transition)
            .map_err(StepError::Outside)
    }

    pub(crate) fn fire_enabled(
        &self,
        net: &PtNet,
        transition: TransitionId,
    ) -> Result<Self, ClassViolation> {
        self.replaced(
            net,
            net.preset(transition),
            net.postset(transition).iter().copied(),
        )
    }
}
