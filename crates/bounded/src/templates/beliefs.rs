//! The template in which a process remembers the markings that it thinks possible.
//!
//! A [belief](super::observer) is often a counter, which a search for machines would take very long to
//! find. And if only one process can refuse anything, what is safe depends on its belief alone, however
//! it came there. The solver then gets that as clauses, for each belief on a counterexample. Without goals
//! about progress no other memory is of any use, so the game is lost if no candidate is left.

use std::collections::BTreeSet;

use ahash::{AHashMap, AHashSet};
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, ProcessId, PtNet, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::observer::{IGNORANT, Observer};
use super::{Setting, Templates};
use crate::cut::{BLANK, Memories, Memory};
use crate::learner::{Properties, Template};

pub(super) struct Beliefs<'a> {
    net: &'a PtNet,
    observer: Observer<'a>,
    /// The process that has all the say, if one does.
    controller: Option<ProcessId>,
    variables: AHashMap<(Token, TransitionId), Lit>,
    /// For beliefs of the controller, a literal that holds if a play leads there.
    reached: AHashMap<Memory, Lit>,
    /// Those whose clauses are written.
    secured: AHashSet<Memory>,
}

impl<'a> Beliefs<'a> {
    pub(super) fn all(Setting { game, meter, .. }: Setting<'a>) -> Templates<'a> {
        let template = || -> Box<dyn Template + 'a> {
            Box::new(Self {
                net: game.net,
                observer: Observer::new(game, meter),
                controller: controller(game.net),
                variables: AHashMap::new(),
                reached: AHashMap::new(),
                secured: AHashSet::new(),
            })
        };
        Vec::from_iter(game.net.has_processes().then(template))
    }

    fn is_reached(&mut self, sat: &mut Sat, belief: Memory) -> Lit {
        let new = || {
            if belief == BLANK {
                sat.truth()
            } else {
                sat.variable()
            }
        };
        *self.reached.entry(belief).or_insert_with(new)
    }

    /// Demands that a belief of the controller is not reached, or has no race, no deadlock and no step
    /// to a loss.
    fn secure(&mut self, sat: &mut Sat, belief: Memory) -> Option<()> {
        let (net, controller) = (self.net, self.controller?);
        self.secured.insert(belief).then_some(())?;
        let own = |arcs| places(arcs).find(|&place| net.process_of(place) == Some(controller));
        let (is_reached, mut steps) = (self.is_reached(sat, belief), AHashSet::new());
        for marking in self.observer.markings(belief, controller)? {
            let (node, mut choices) = (self.observer.node(marking)?, Vec::new());
            for t in node.firings.iter().map(|firing| firing.transition) {
                let decider = own(net.preset(t)).filter(|&place| net.can_refuse(place, t));
                let choice = decider.map(|place| {
                    self.permission(sat, Token::new(place, belief), net.decided_as(t))
                });
                choices.extend(choice);
                if let Some(to) =
                    own(net.postset(t)).filter(|&to| steps.insert((net.action_of(t), to)))
                {
                    let after = self.observer.update(belief, t, to);
                    let goes_on = (!after.may_be_lost).then(|| self.is_reached(sat, after.belief));
                    sat.add(
                        [!is_reached]
                            .into_iter()
                            .chain(choice.map(|lit| !lit))
                            .chain(goes_on),
                    );
                }
            }
            sat.at_most_one(is_reached, &choices);
            if !choices.is_empty() && choices.len() == node.firings.len() {
                sat.add(choices.into_iter().chain([!is_reached]));
            }
        }
        Some(())
    }
}

fn controller(net: &PtNet) -> Option<ProcessId> {
    let decides = |&p: &PlaceId| net.consumers(p).iter().any(|&t| net.can_refuse(p, t));
    let deciders = BTreeSet::from_iter(net.places().filter(decides).map(|p| net.process_of(p)));
    *deciders.first().filter(|_| deciders.len() == 1)?
}

impl Template for Beliefs<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_favoured: self.controller.is_some(),
            ..Properties::default()
        }
    }

    fn prepare(&mut self, sat: &mut Sat) {
        self.secure(sat, BLANK);
    }

    fn remember(&mut self, _: &Sat, t: TransitionId, inputs: &[Memory]) -> Memories {
        let net = self.net;
        let memory = |place| match net.predecessor(t, place) {
            _ if net.process_of(place).is_none() => BLANK,
            Some(at) => self.observer.update(inputs[at], t, place).belief,
            None => self.observer.update(BLANK, t, place).belief,
        };
        places(net.postset(t)).map(memory).collect()
    }

    fn allows(&self, model: &Sat, token: Token, transition: TransitionId) -> bool {
        (self.variables.get(&(token, transition))).is_some_and(|&lit| model.holds(lit))
    }

    fn name(&mut self, sat: &mut Sat, t: TransitionId, inputs: &[Memory]) -> Memories {
        let (net, beliefs) = (self.net, self.remember(sat, t, inputs));
        for token in Token::on(net.postset(t), &beliefs) {
            if net.process_of(token.place()) == self.controller && token.memory() != IGNORANT {
                self.secure(sat, token.memory());
            }
        }
        beliefs
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        *(self.variables.entry((token, transition))).or_insert_with(|| sat.variable())
    }

    fn loses_nothing(&self) -> bool {
        self.controller.is_some() && self.observer.is_exact() && !self.net.has_liveness_goals()
    }

    fn bytes(&self) -> usize {
        self.observer.bytes()
    }
}
