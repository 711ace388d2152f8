//! A guess at a strategy: a memory, a vocabulary, and the situations in which a token says yes.
//!
//! A token's *situation* before a transition is all that it may decide by: its high-level place, the
//! high-level transition, the shape of its memory, and the vocabulary's answers about its own
//! colours, those that it remembers and those of the mode. So `Told(c1, c2)` before `a(c1, c2)` and
//! `Told(c3, c1)` before `a(c3, c1)` are in one situation, and one decision serves a whole orbit.

use ahash::AHashSet;
use petrisynth_net::{Colour, PlaceId, TransitionId};
use smallvec::SmallVec;

use super::memory::{Memory, Tokens, Value};
use super::play::system_places;
use super::vocabulary::Vocabulary;

pub(super) type Situation = Vec<u32>;

/// What the tokens can see.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) memory: Memory<'a>,
    pub(super) vocabulary: &'a Vocabulary<'a>,
}

impl View<'_> {
    pub(super) fn situation(&self, place: PlaceId, values: &[Value], t: TransitionId) -> Situation {
        let net = self.memory.game.net;
        let ((place, own), (t, mode)) = (net.place_origin(place), net.transition_origin(t));
        let mut situation = Vec::with_capacity(32);
        situation.extend([place.index() as u32, t.index() as u32]);
        situation.extend(values.iter().map(|value| match value {
            Value::Unknown => 0,
            Value::Colour(_) => 1,
            Value::Fired(witness) => 2 + witness.index() as u32,
        }));
        let remembered = values.iter().filter_map(|value| value.colour());
        let colours = own.iter().chain(mode).copied().chain(remembered);
        let colours: SmallVec<[Colour; 8]> = colours.collect();
        self.vocabulary.describe(&colours, &mut situation);
        situation
    }
}

pub(super) struct Guess<'a> {
    pub(super) view: View<'a>,
    pub(super) permitted: AHashSet<Situation>,
}

impl Guess<'_> {
    /// Whether a system token with these values allows the transition.
    pub(super) fn allows(&self, place: PlaceId, values: &[Value], t: TransitionId) -> bool {
        self.permitted
            .contains(&self.view.situation(place, values, t))
    }

    /// Whether all the system tokens of an enabled transition allow it.
    pub(super) fn fires(&self, tokens: &Tokens, t: TransitionId) -> bool {
        system_places(self.view.memory.game.pt, t).all(|p| self.allows(p, &tokens[&p], t))
    }
}
