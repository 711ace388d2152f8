//! A play that a candidate loses, in the game's own terms, so that any learner can learn from it.

use ahash::AHashSet;
use petrisynth_net::arcs::places;
use petrisynth_net::{CombinationId, PlaceId, Play, PtNet, RepresentedNet, Symmetry, TransitionId};

/// A play of the game, and what goes wrong at its end or in its cycle.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Counterexample {
    pub(crate) play: Play,
    pub(crate) fault: Fault,
}

impl Counterexample {
    /// Its image under a symmetry of the game.
    pub(crate) fn permuted(&self, net: &RepresentedNet, symmetry: &Symmetry) -> Self {
        let place = |&place: &_| net.permute_place(symmetry, place);
        let transition = |&t: &_| net.permute_transition(symmetry, t);
        let fault = match &self.fault {
            Fault::Bad(bad) => Fault::Bad(place(bad)),
            &Fault::Forbidden(held) => Fault::Forbidden(net.permute_combination(symmetry, held)),
            Fault::Race(contested) => Fault::Race(place(contested)),
            Fault::Stuck {
                places,
                transitions,
            } => Fault::Stuck {
                places: places.iter().map(place).collect(),
                transitions: transitions.iter().map(transition).collect(),
            },
            Fault::Unsafe | Fault::Standstill | Fault::Starvation | Fault::SystemLoop => {
                self.fault.clone()
            }
        };
        let play = self.play.map(transition);
        Self { play, fault }
    }
}

/// What goes wrong in the last marking of a play.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fault {
    /// This bad place is marked.
    Bad(PlaceId),
    /// This forbidden combination is marked.
    Forbidden(CombinationId),
    /// The last firing puts a second token on a place, or into a process.
    Unsafe,
    /// Two transitions can fire that take the system token on this place.
    Race(PlaceId),
    /// Nothing can fire, although the game enables something, a transient place is marked, or an
    /// obligation is open.
    Standstill,
    /// The tokens on the places refuse the transitions, so none of them ever moves again. That loses,
    /// however the play goes on: one of the places is transient, or the play is bound to end in a
    /// deadlock.
    Stuck {
        places: Vec<PlaceId>,
        transitions: Vec<TransitionId>,
    },
    /// The cycle keeps a transient place marked or an obligation open. It is fair and maximal, because
    /// tokens refuse what would make it otherwise.
    Starvation,
    /// The firings of the cycle are all the system's.
    SystemLoop,
}

impl Fault {
    /// Whether the last marking itself loses, so that the play can stand in a refutation.
    pub(crate) fn is_losing_marking(&self) -> bool {
        matches!(
            self,
            Self::Bad(_) | Self::Forbidden(_) | Self::Race(_) | Self::Standstill
        )
    }
}

/// The firings of a safe play that cause the last state of the `wanted` places, be it a token or
/// none. They are a safe play too, and give those places the same tokens with the same pasts.
pub(crate) fn causes(
    net: &PtNet,
    play: &[TransitionId],
    wanted: impl IntoIterator<Item = PlaceId>,
) -> Vec<TransitionId> {
    let mut wanted: AHashSet<_> = wanted.into_iter().collect();
    let mut causes = Vec::new();
    for &t in play.iter().rev() {
        let touched = places(net.preset(t)).chain(places(net.postset(t)));
        if touched.clone().any(|place| wanted.contains(&place)) {
            wanted.extend(touched);
            causes.push(t);
        }
    }
    causes.reverse();
    causes
}
