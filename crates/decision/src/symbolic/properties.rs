//! The five properties, decided on a representation. Each holds of it exactly when it holds of the
//! decision sets that it represents.

use std::collections::BTreeSet;

use petrisynth_net::RepresentedNet;

use super::representation::Representation;
use super::view::View;
use crate::facts::Tag;

impl Representation {
    /// Whether some token has yet to choose.
    pub fn has_top(&self) -> bool {
        self.tags().any(|tag| matches!(tag, Tag::Top(_)))
    }

    /// No token carries ⊤, and each enabled symbolic mode needs the environment.
    pub fn is_environment_dependent(&self, net: &RepresentedNet) -> bool {
        let view = View::new(net, &self.0);
        !self.has_top()
            && self
                .enabled_in(net, &view)
                .all(|(_, t)| !net.pt().is_system_only(t))
    }

    /// A token lies on a bad place.
    pub fn contains_bad_place(&self, net: &RepresentedNet) -> bool {
        self.tags().any(|tag| net.symmetric().is_bad(tag.place()))
    }

    /// No token carries ⊤ and no symbolic mode is enabled, but one would be if all were allowed.
    pub fn is_deadlock(&self, net: &RepresentedNet) -> bool {
        let view = View::new(net, &self.0);
        !self.has_top() && self.enabled_in(net, &view).next().is_none() && !self.is_terminating(net)
    }

    /// No symbolic mode would be enabled even if all were allowed.
    pub fn is_terminating(&self, net: &RepresentedNet) -> bool {
        let view = View::new(net, &self.0);
        let mut transitions = self
            .candidates(net)
            .filter_map(|mode| view.transition(&mode));
        !transitions.any(|transition| view.marking_enables(transition))
    }

    /// Two enabled symbolic modes take the same system token, or one that takes a system token
    /// stands for several modes.
    pub fn is_nondeterministic(&self, net: &RepresentedNet) -> bool {
        let (view, pt) = (View::new(net, &self.0), net.pt());
        let mut taken = BTreeSet::new();
        self.enabled_in(net, &view).any(|(mode, transition)| {
            let system = pt
                .preset(transition)
                .iter()
                .filter(|&&(place, _)| !pt.is_env(place));
            let tokens: BTreeSet<_> = system.map(|&(place, _)| view.committed(place)).collect();
            let stands_for_several = || self.instance_count(&mode).to_u64() != Some(1);
            (!tokens.is_empty() && stands_for_several())
                || tokens.into_iter().any(|t| !taken.insert(t))
        })
    }

    fn tags(&self) -> impl Iterator<Item = Tag> {
        self.0.facts().map(|(tag, _)| Tag::decode(tag))
    }
}
