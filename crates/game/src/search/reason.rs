//! Why a node is lost, in terms of the decisions made before it.
//!
//! **Meaning:** after the same firings, the node is lost whatever the waiting tokens have decided,
//! as long as the pinned permissions keep their values and the named transitions keep their watches.

use petrisynth_net::{PtNet, RepresentedNet, Symmetry, TransitionId};

use super::position::{Permission, Position};

#[derive(Clone, Debug, Default)]
pub(super) struct Reason {
    pub(super) pinned: Vec<Permission>,
    pub(super) watched: Vec<TransitionId>,
}

impl Reason {
    pub(super) fn pinning(permissions: impl IntoIterator<Item = Permission>) -> Self {
        Self {
            pinned: permissions.into_iter().collect(),
            watched: Vec::new(),
        }
    }

    /// All the decisions about one transition.
    pub(super) fn firing(net: &PtNet, t: TransitionId) -> Self {
        Self::pinning(net.preset(t).iter().map(|&(place, _)| (place, t)))
    }

    pub(super) fn race(net: &PtNet, t: TransitionId) -> Self {
        Self {
            watched: vec![t],
            ..Self::firing(net, t)
        }
    }

    /// The reason that is always right, and says nothing.
    pub(super) fn everything(net: &PtNet, position: &Position) -> Self {
        let decisions = |&place| net.consumers(place).iter().map(move |&t| (place, t));
        let races = position.watches.races.iter();
        Self {
            pinned: position.marking.iter().flat_map(decisions).collect(),
            watched: races.map(|race| race.transition).collect(),
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        self.pinned.extend(&other.pinned);
        self.watched.extend(&other.watched);
    }

    pub(super) fn permuted(&self, net: &RepresentedNet, symmetry: &Symmetry) -> Self {
        let transition = |&t: &TransitionId| net.permute_transition(symmetry, t);
        let permission = |(p, t): &Permission| (net.permute_place(symmetry, *p), transition(t));
        Self {
            pinned: self.pinned.iter().map(permission).collect(),
            watched: self.watched.iter().map(transition).collect(),
        }
    }

    /// Restates a reason for the position from which `firings` led to it. The watches that arose on
    /// the way rest on the permissions of the waiting tokens that left.
    pub(super) fn before(mut self, net: &PtNet, from: &Position, firings: &[TransitionId]) -> Self {
        self.tidy();
        if !self.watched.is_empty() {
            let departures = firings.iter().filter(|&&t| net.is_system_only(t));
            for &(place, _) in departures.flat_map(|&t| net.preset(t)) {
                let watched = |t: &TransitionId| self.watched.binary_search(t).is_ok();
                let granted = from.commitment(place).filter(watched);
                self.pinned.extend(granted.map(|t| (place, t)));
            }
        }
        self.pinned
            .retain(|&(place, _)| from.is_waiting(net, place));
        self.watched.retain(|&t| from.watches.concern(t));
        self.tidy();
        self
    }

    pub(super) fn tidy(&mut self) {
        self.pinned.sort_unstable();
        self.pinned.dedup();
        self.watched.sort_unstable();
        self.watched.dedup();
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.pinned) + size_of_val(&*self.watched)
    }
}
