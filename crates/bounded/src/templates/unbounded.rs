//! The template in which tokens remember all that they can know: their whole causal past, or all that
//! their process has seen.
//!
//! Its candidates are all the strategies there are. So when none is left, the game is lost, and the
//! counterexamples are the proof. No memory ever repeats, so an endless play teaches nothing, and only
//! a candidate whose plays all end can be confirmed.

use ahash::AHashMap;
use petrisynth_net::{PtNet, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::pasts::Pasts;
use super::{Setting, Templates};
use crate::cut::{BLANK, Memories, Memory, places};
use crate::learner::{Properties, Template};

/// A variable for each token, named by its causal past, and each transition that it could allow.
pub(crate) struct Unbounded<'a> {
    net: &'a PtNet,
    pasts: Pasts,
    environment_forgets: bool,
    variables: AHashMap<(Token, TransitionId), Lit>,
}

impl<'a> Unbounded<'a> {
    pub(crate) fn new(net: &'a PtNet) -> Self {
        Self {
            net,
            pasts: Pasts::default(),
            environment_forgets: false,
            variables: AHashMap::new(),
        }
    }

    /// One in which the environment's tokens remember nothing.
    pub(crate) fn with_forgetful_environment(net: &'a PtNet) -> Self {
        Self {
            environment_forgets: true,
            ..Self::new(net)
        }
    }

    pub(super) fn all(setting: Setting<'a>) -> Templates<'a> {
        vec![Box::new(Self::new(setting.game.net))]
    }
}

impl Template for Unbounded<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_complete: !self.environment_forgets,
            ..Properties::default()
        }
    }

    fn remember(&mut self, _: &Sat, transition: TransitionId, inputs: &[Memory]) -> Memories {
        let mut memories = self.pasts.known(self.net, transition, inputs);
        for (memory, place) in memories
            .iter_mut()
            .zip(places(self.net.postset(transition)))
        {
            if self.environment_forgets && self.net.is_env(place) {
                *memory = BLANK;
            }
        }
        memories
    }

    fn allows(&self, model: &Sat, token: Token, transition: TransitionId) -> bool {
        (self.variables.get(&(token, transition))).is_some_and(|&lit| model.holds(lit))
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        *(self.variables.entry((token, transition))).or_insert_with(|| sat.variable())
    }

    fn bytes(&self) -> usize {
        self.pasts.bytes()
    }
}
