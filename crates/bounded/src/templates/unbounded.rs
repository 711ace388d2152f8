//! The template in which tokens remember all that they can know: their whole causal past, or all that
//! their process has seen.
//!
//! Its candidates are all the strategies there are. So when none is left, the game is lost, and the
//! counterexamples are the proof. No memory ever repeats, so an endless play teaches nothing, and only
//! a candidate whose plays all end can be confirmed.

use ahash::AHashMap;
use petrisynth_net::arcs::places;
use petrisynth_net::{PtNet, RepresentedNet, Signature, Symmetry, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::pasts::Pasts;
use super::{Setting, Templates};
use crate::cut::{BLANK, Memories, Memory};
use crate::learner::{Properties, Template};
use crate::options::SymmetryBreaking;
use crate::tuning::ORDERED_DECISIONS;

/// A variable for each token, named by its causal past, and each transition that it could allow.
pub(crate) struct Unbounded<'a> {
    net: &'a PtNet,
    pasts: Pasts,
    environment_forgets: bool,
    /// The game with its symmetries, if it has any, and when they are broken.
    symmetric: Option<(&'a RepresentedNet, SymmetryBreaking)>,
    /// The number of variables when they last were.
    ordered: usize,
    variables: AHashMap<(Token, TransitionId), Lit>,
}

impl<'a> Unbounded<'a> {
    pub(crate) fn new(net: &'a PtNet) -> Self {
        Self {
            net,
            pasts: Pasts::default(),
            environment_forgets: false,
            symmetric: None,
            ordered: 0,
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
        vec![Box::new(Self {
            symmetric: (!setting.net.signature().is_trivial())
                .then(|| (setting.net, setting.options.symmetry_breaking())),
            ..Self::new(setting.game.net)
        })]
    }

    /// The first decisions, in an order in which alike tokens and alike transitions stand together.
    fn first_decisions(&self) -> Vec<(Token, TransitionId)> {
        let depths = self.pasts.depths(self.net);
        let mut all = Vec::from_iter(self.variables.keys().copied());
        let depth = |token: Token| depths[token.memory() as usize];
        all.sort_unstable_by_key(|&(token, t)| (depth(token), token.place(), token.memory(), t));
        all.truncate(ORDERED_DECISIONS);
        all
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

    /// Of each orbit of strategies, one is greatest as a word of its first decisions. So it is no less
    /// than its image under any exchange of two colours.
    fn break_symmetries(&mut self, sat: &mut Sat, is_slow: bool) -> Option<Lit> {
        let (net, when) = self.symmetric?;
        let is_due =
            when == SymmetryBreaking::Always || when == SymmetryBreaking::WhenSlow && is_slow;
        if !is_due || self.variables.len() == self.ordered {
            return None;
        }
        let (decisions, order) = (self.first_decisions(), sat.variable());
        for exchange in exchanges(net.signature()) {
            let (mut images, mut pairs) = (AHashMap::new(), Vec::new());
            for &(token, t) in &decisions {
                let past = (self.pasts).image(net, &exchange, token.memory(), &mut images);
                let image = Token::new(net.permute_place(&exchange, token.place()), past);
                let question = self.net.decided_as(net.permute_transition(&exchange, t));
                pairs
                    .push([(token, t), (image, question)].map(|(x, t)| self.permission(sat, x, t)));
            }
            sat.at_least(order, pairs);
        }
        self.ordered = self.variables.len();
        Some(order)
    }

    fn bytes(&self) -> usize {
        self.pasts.bytes()
    }
}

/// The symmetries that exchange a colour with the next that is like it.
fn exchanges(signature: &Signature) -> impl Iterator<Item = Symmetry> {
    signature.colours().filter_map(move |colour| {
        let is_alike =
            |&other: &_| signature.static_subclass(other) == signature.static_subclass(colour);
        let later = signature
            .colours_of(signature.class_of(colour))
            .filter(|&other| other > colour);
        let mut images = Vec::from_iter(signature.colours());
        images.swap(colour.index(), later.into_iter().find(is_alike)?.index());
        Symmetry::from_images(signature, images).ok()
    })
}
