//! A strategy that a learner proposes, seen from outside: what tokens remember, and what they allow.

use std::rc::Rc;

use ahash::AHashMap;
use petrisynth_net::arcs::is_set;
use petrisynth_net::{Meter, PtNet, Stopped, Token, TransitionId};

use crate::cut::{Cut, Memories, Memory};
use crate::game::Game;
use crate::learner::Properties;

/// The two functions that make up a strategy. A memory depends only on the token's causal past, so
/// every such pair is a strategy of the game, though perhaps one that loses.
pub(crate) trait Behaviour {
    /// The memories of the tokens that a firing makes, from those of the tokens that it takes.
    fn remember(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories;

    /// Whether a system token allows a transition of its place's postset.
    fn allows(&self, token: Token, transition: TransitionId) -> bool;
}

/// A behaviour in its game.
pub(crate) struct Candidate<'a> {
    pub(crate) game: &'a Game<'a>,
    pub(crate) net: &'a PtNet,
    /// Whether all its plays are known to be finite.
    pub(crate) surely_ends: bool,
    /// Whether it has so few memories that its net can be built without unfolding it.
    pub(crate) is_small: bool,
    behaviour: &'a mut dyn Behaviour,
    allowed: AHashMap<Token, Rc<[TransitionId]>>,
}

impl<'a> Candidate<'a> {
    pub(crate) fn new(
        game: &'a Game<'a>,
        behaviour: &'a mut dyn Behaviour,
        properties: Properties,
    ) -> Self {
        Self {
            game,
            net: game.net,
            surely_ends: game.surely_ends || properties.always_ends,
            is_small: properties.is_small,
            behaviour,
            allowed: AHashMap::new(),
        }
    }

    pub(crate) fn remember(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        self.behaviour.remember(transition, inputs)
    }

    /// Whether the token allows the transition. The environment's tokens allow all, and every token
    /// allows what is uncontrollable.
    pub(crate) fn allows(&self, token: Token, transition: TransitionId) -> bool {
        !self.net.can_refuse(token.place(), transition)
            || self
                .behaviour
                .allows(token, self.net.decided_as(transition))
    }

    /// The transitions that the token allows, but for those that no safe marking enables.
    pub(crate) fn allowed(
        &mut self,
        token: Token,
        meter: &Meter<'_>,
    ) -> Result<Rc<[TransitionId]>, Stopped> {
        if let Some(known) = self.allowed.get(&token) {
            return Ok(known.clone());
        }
        let consumers = self.net.consumers(token.place());
        meter.spend(20 + consumers.len() * if self.net.is_env(token.place()) { 1 } else { 8 })?;
        let is_allowed = |&t: &_| self.allows(token, t) && is_set(self.net.preset(t));
        let allowed: Rc<[_]> = consumers.iter().copied().filter(is_allowed).collect();
        meter.allocate(64 + size_of_val(&*allowed));
        self.allowed.insert(token, allowed.clone());
        Ok(allowed)
    }

    /// Whether the game enables the transition, and all its tokens allow it.
    pub(crate) fn can_fire(&self, cut: &Cut, transition: TransitionId) -> bool {
        let preset = self.net.preset(transition);
        cut.covers(preset) && (cut.tokens_on(preset)).all(|token| self.allows(token, transition))
    }

    /// Fires an enabled transition, and tells whether the result is safe.
    pub(crate) fn fire(&mut self, cut: &mut Cut, transition: TransitionId) -> bool {
        cut.fire(self.net, transition, |inputs| {
            self.remember(transition, inputs)
        })
    }
}
