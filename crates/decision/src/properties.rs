//! The five properties of a decision set, as the paper defines them. The paper has no goals, so
//! none of them says whether a node is won or lost: [`Rules::status`](crate::Rules::status) does.

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use crate::set::DecisionSet;

impl DecisionSet {
    /// No token carries ⊤, and each enabled transition needs the environment.
    pub fn is_environment_dependent(&self, net: &PtNet) -> bool {
        !self.has_top() && self.enabled(net).iter().all(|&t| !net.is_system_only(t))
    }

    /// A token lies on a bad place, be it the system's or the environment's.
    pub fn contains_bad_place(&self, net: &PtNet) -> bool {
        self.bad_place(net).is_some()
    }

    /// No token carries ⊤, and the tokens refuse all that the marking enables, which is something.
    pub fn is_deadlock(&self, net: &PtNet) -> bool {
        !self.has_top() && !self.is_terminating(net) && self.enabled(net).is_empty()
    }

    /// The underlying marking enables nothing.
    pub fn is_terminating(&self, net: &PtNet) -> bool {
        self.marking_enabled(net).is_empty()
    }

    /// Two enabled transitions share a system place in their presets.
    pub fn is_nondeterministic(&self, net: &PtNet) -> bool {
        conflict(net, &self.enabled(net)).is_some()
    }

    pub(crate) fn bad_place(&self, net: &PtNet) -> Option<PlaceId> {
        self.places().find(|&place| net.is_bad(place))
    }
}

/// The first two of `transitions` that share a system place in their presets.
pub(crate) fn conflict(
    net: &PtNet,
    transitions: &[TransitionId],
) -> Option<(TransitionId, TransitionId)> {
    let mut takers = std::collections::BTreeMap::new();
    for &transition in transitions {
        for &(place, _) in net
            .preset(transition)
            .iter()
            .filter(|(p, _)| !net.is_env(*p))
        {
            if let Some(earlier) = takers.insert(place, transition) {
                return Some((earlier, transition));
            }
        }
    }
    None
}
