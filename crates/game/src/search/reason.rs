//! Why a node is lost, in terms of the decisions made before it.
//!
//! **Meaning:** every position of that kind with the same marking is lost, provided that its waiting
//! tokens grant the listed permissions and cast the listed vetoes, and that it has the node's watches
//! for the listed targets. What else its tokens have decided does not matter.
//!
//! Say a porter refuses to open door 1, and the environment knocks there. The reason is that one
//! veto. It refutes every commitment that refuses door 1, whatever it says of the other doors.

use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, PtNet, RepresentedNet, Symmetry, TransitionId};

use super::commitment::Permission;
use super::context::Context;
use super::position::{Failure, Position};
use super::token::Tokens;
use super::watch::Target;
use super::watches::Watches;
use crate::sets::{holds, is_subset, normalize};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Reason {
    pub(super) granted: Vec<Permission>,
    pub(super) vetoes: Vec<Veto>,
    pub(super) watched: Vec<Target>,
    /// Whether the loss may rest on any watch, not only on those for `watched`.
    pub(super) all_watched: bool,
}

/// At least one of the tokens on these places refuses the transition.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Veto {
    pub(super) transition: TransitionId,
    pub(super) places: Vec<PlaceId>,
}

impl Veto {
    /// The veto of the waiting tokens in the transition's preset.
    pub(super) fn against(net: &PtNet, tokens: &Tokens, transition: TransitionId) -> Self {
        let preset = places(net.preset(transition));
        Self {
            transition,
            places: preset.filter(|&place| tokens.is_waiting(place)).collect(),
        }
    }

    /// Whether it speaks of waiting tokens, and one of them casts it.
    pub(super) fn stands(&self, cx: &Context<'_>, tokens: &Tokens) -> bool {
        let mut places = self.places.iter();
        places.clone().all(|&place| tokens.is_waiting(place))
            && places.any(|&place| !cx.allows(tokens, place, self.transition))
    }
}

fn is_granted(cx: &Context<'_>, tokens: &Tokens, (place, t): Permission) -> bool {
    tokens.is_waiting(place) && cx.allows(tokens, place, t)
}

impl Reason {
    /// That all its tokens allow the transition.
    pub(super) fn firing(net: &PtNet, t: TransitionId) -> Self {
        Self {
            granted: places(net.preset(t)).map(|place| (place, t)).collect(),
            ..Self::default()
        }
    }

    pub(super) fn of_failure(net: &PtNet, failure: Failure) -> Self {
        let mut reason = Self::default();
        match failure {
            Failure::Forbidden => {}
            Failure::LeavesClass => reason.all_watched = true,
            Failure::Completed(target) => {
                if let Target::Race(t) = target {
                    reason = Self::firing(net, t);
                }
                reason.watched.push(target);
            }
        }
        reason
    }

    /// The reason that is always right, and says nothing: all that the waiting tokens have decided.
    pub(super) fn everything(cx: &Context<'_>, tokens: &Tokens) -> Self {
        let mut reason = Self {
            all_watched: true,
            ..Self::default()
        };
        for token in tokens.iter().filter(|token| token.is_waiting()) {
            for &transition in cx.pt.consumers(token.place) {
                if cx.commitments.allows(token.commitment, transition) {
                    reason.granted.push((token.place, transition));
                } else if cx.facts().is_live(transition) {
                    let places = vec![token.place];
                    reason.vetoes.push(Veto { transition, places });
                }
            }
        }
        reason
    }

    pub(super) fn is_empty(&self) -> bool {
        self.granted.is_empty() && self.vetoes.is_empty() && !self.needs_watches()
    }

    pub(super) fn needs_watches(&self) -> bool {
        self.all_watched || !self.watched.is_empty()
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.granted.extend(other.granted);
        self.vetoes.extend(other.vetoes);
        self.watched.extend(other.watched);
        self.all_watched |= other.all_watched;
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
        for target in &mut self.watched {
            match target {
                Target::Race(t) => transition(t),
                Target::Combination(c) => *c = net.permute_combination(symmetry, *c),
            }
        }
    }

    /// Restates a reason for the position from which `firings` led to it.
    ///
    /// The watches that arose on the way rest on the permissions of the waiting tokens that left, so
    /// these join the reason. What does not hold in `from` goes: it is about tokens that were made on
    /// the way and had no choice, or about transitions that had become impossible.
    pub(super) fn before(
        mut self,
        cx: &Context<'_>,
        from: &Position,
        firings: &[TransitionId],
    ) -> Self {
        normalize(&mut self.watched);
        if self.needs_watches() {
            let is_watched = |&t: &_| self.all_watched || holds(&self.watched, Target::Race(t));
            let departures = firings.iter().filter(|&&t| cx.index.is_system_only(t));
            let taken = departures.flat_map(|&t| places(cx.pt.preset(t)));
            for token in taken.filter_map(|place| from.tokens.on(place)) {
                let rivals = cx.allowed_by(token).filter(is_watched);
                self.granted.extend(rivals.map(|t| (token.place, t)));
            }
        }
        self.watched.retain(|&t| from.watches.concern(cx, t));
        self.all_watched &= !from.watches.is_empty();
        self.granted.retain(|&p| is_granted(cx, &from.tokens, p));
        self.vetoes.retain(|veto| veto.stands(cx, &from.tokens));
        normalize(&mut self.granted);
        normalize(&mut self.vetoes);
        self
    }

    /// Whether the waiting tokens have decided as the reason says.
    pub(super) fn decisions_hold(&self, cx: &Context<'_>, tokens: &Tokens) -> bool {
        self.granted.iter().all(|&p| is_granted(cx, tokens, p))
            && self.vetoes.iter().all(|veto| veto.stands(cx, tokens))
    }

    /// Whether `other` has a watch as strong as each of the lost node's `own` that the reason needs.
    pub(super) fn watches_hold(&self, cx: &Context<'_>, own: &Watches, other: &Watches) -> bool {
        if self.all_watched {
            return own.co_sets.iter().all(|w| other.co_sets.contains(w))
                && own.safety.iter().all(|w| other.safety.contains(w));
        }
        self.watched.iter().all(|&target| {
            let mut needed = own.co_sets.iter().filter(|w| w.concerns(cx, target));
            needed.all(|watch| {
                other.co_sets.iter().any(|twin| {
                    twin.gone.places().eq(watch.gone.places())
                        && twin.concerns(cx, target)
                        && is_subset(&twin.knowing.0, &watch.knowing.0)
                })
            })
        })
    }

    /// The number of its parts, as a measure of the work that it takes.
    pub(super) fn size(&self) -> usize {
        self.granted.len() + 4 * self.vetoes.len() + self.watched.len()
    }

    pub(super) fn bytes(&self) -> usize {
        let veto = |veto: &Veto| 2 * size_of::<Veto>() + size_of_val(&*veto.places);
        size_of::<Self>()
            + self.granted.capacity() * size_of::<Permission>()
            + size_of_val(&*self.watched)
            + self.vetoes.iter().map(veto).sum::<usize>()
    }
}
