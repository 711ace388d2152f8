//! Why a node is lost, in terms of the decisions made before it.
//!
//! **Meaning:** after the same firings, the node is lost whatever the waiting tokens have decided,
//! as long as the listed permissions are granted, the vetoes hold, and the listed transitions keep
//! their watches.

use petrisynth_net::{PlaceId, PtNet, RepresentedNet, Symmetry, TransitionId};

use super::position::{Permission, Position, holds};

#[derive(Clone, Debug, Default)]
pub(super) struct Reason {
    pub(super) granted: Vec<Permission>,
    pub(super) vetoes: Vec<Veto>,
    pub(super) watched: Vec<TransitionId>,
}

/// At least one of the tokens on these places forbids the transition.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Veto {
    pub(super) transition: TransitionId,
    pub(super) places: Vec<PlaceId>,
}

impl Veto {
    /// The veto of the waiting tokens in the transition's preset.
    pub(super) fn against(net: &PtNet, position: &Position, transition: TransitionId) -> Self {
        let preset = net.preset(transition).iter().map(|arc| arc.0);
        Self {
            transition,
            places: preset.filter(|&p| position.is_waiting(net, p)).collect(),
        }
    }

    /// Whether it speaks of the position's waiting tokens, and holds there.
    pub(super) fn stands(&self, net: &PtNet, position: &Position) -> bool {
        let mut places = self.places.iter();
        places.clone().all(|&p| position.is_waiting(net, p))
            && places.any(|&p| !position.allows(net, p, self.transition))
    }
}

impl Reason {
    /// That all its tokens allow the transition.
    pub(super) fn firing(net: &PtNet, t: TransitionId) -> Self {
        Self {
            granted: net.preset(t).iter().map(|&(place, _)| (place, t)).collect(),
            ..Self::default()
        }
    }

    pub(super) fn race(net: &PtNet, t: TransitionId) -> Self {
        Self {
            watched: vec![t],
            ..Self::firing(net, t)
        }
    }

    /// The reason that is always right, and says nothing.
    pub(super) fn everything(net: &PtNet, position: &Position) -> Self {
        let waiting = position
            .marking
            .iter()
            .filter(|&&p| position.is_waiting(net, p));
        let decisions = waiting.flat_map(|&p| net.consumers(p).iter().map(move |&t| (p, t)));
        let refusals = decisions.filter(|&(p, t)| !position.allows(net, p, t));
        let veto = |(place, transition)| Veto {
            transition,
            places: vec![place],
        };
        let races = position.watches.races.iter();
        Self {
            granted: position.granted.clone(),
            vetoes: refusals.map(veto).collect(),
            watched: races.map(|race| race.transition).collect(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.granted.is_empty() && self.vetoes.is_empty() && self.watched.is_empty()
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.granted.extend(other.granted);
        self.vetoes.extend(other.vetoes);
        self.watched.extend(other.watched);
    }

    pub(super) fn permute(&mut self, net: &RepresentedNet, symmetry: &Symmetry) {
        let place = |p: &mut PlaceId| *p = net.permute_place(symmetry, *p);
        let transition = |t: &mut TransitionId| *t = net.permute_transition(symmetry, *t);
        for (p, t) in &mut self.granted {
            place(p);
            transition(t);
        }
        for veto in &mut self.vetoes {
            transition(&mut veto.transition);
            veto.places.iter_mut().for_each(place);
            veto.places.sort_unstable();
        }
        self.watched.iter_mut().for_each(transition);
    }

    /// Restates a reason for the position from which `firings` led to it. The watches that arose on
    /// the way rest on the permissions of the waiting tokens that left.
    ///
    /// What does not hold in `from` goes. It is about tokens that were made on the way and had no
    /// choice, or about transitions that had become impossible.
    pub(super) fn before(mut self, net: &PtNet, from: &Position, firings: &[TransitionId]) -> Self {
        self.watched.sort_unstable();
        self.watched.dedup();
        if !self.watched.is_empty() {
            let departures = firings.iter().filter(|&&t| net.is_system_only(t));
            for &(place, _) in departures.flat_map(|&t| net.preset(t)) {
                let rivals = from.commitment(place).filter(|&t| holds(&self.watched, t));
                self.granted.extend(rivals.map(|t| (place, t)));
            }
        }
        self.watched.retain(|&t| from.watches.concern(t));
        self.granted.retain(|&grant| holds(&from.granted, grant));
        self.granted.sort_unstable();
        self.granted.dedup();
        self.vetoes.retain(|veto| veto.stands(net, from));
        self.vetoes.sort_unstable();
        self.vetoes.dedup();
        self
    }

    pub(super) fn bytes(&self) -> usize {
        let vetoes = self
            .vetoes
            .iter()
            .map(|veto| 48 + size_of_val(&*veto.places));
        size_of_val(&*self.granted) + size_of_val(&*self.watched) + vetoes.sum::<usize>()
    }
}
