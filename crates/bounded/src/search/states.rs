//! Lists the states of a candidate one by one, breadth first.
//!
//! A *state* is a marking of the game, with a memory for each token and with what the run waits for. A
//! protocol of a few processes has a few thousand, and they cost far less than a prefix and runs. And
//! only among them can fair loops be found: a short one for each goal at once.

use ahash::{AHashSet, RandomState};
use indexmap::IndexSet;
use petrisynth_net::arcs::places;
use petrisynth_net::{Meter, PlaceId, Play, RunGraph, Stopped, Token, TransitionId};
use smallvec::SmallVec;

use super::findings::{Findings, Mistake};
use super::playout::{FIRING_COST, Playout};
use crate::candidate::Candidate;
use crate::counterexample::{Fault, causes};
use crate::cut::{BLANK, Memories, Memory, fingerprint};
use crate::markings::{Firing, MarkingId, Node, WaitsId};
use crate::tuning::FIRST_STATES;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    marking: MarkingId,
    waits: WaitsId,
    /// In the order of the marked places.
    memories: SmallVec<[Memory; 12]>,
}

pub(super) struct States<'s, 'a> {
    candidate: &'s mut Candidate<'a>,
    findings: &'s mut Findings,
    meter: &'s Meter<'s>,
    states: IndexSet<State, RandomState>,
    graph: RunGraph<'a>,
    /// The tokens that have been at fault in a standstill.
    blamed: AHashSet<Token>,
    /// The firings that can happen, each with the memories that it takes.
    firings: IndexSet<(TransitionId, Memories), RandomState>,
}

impl<'s, 'a> States<'s, 'a> {
    pub(super) fn new(
        candidate: &'s mut Candidate<'a>,
        findings: &'s mut Findings,
        meter: &'s Meter<'s>,
    ) -> Self {
        let start = State {
            marking: 0,
            waits: candidate.game.markings.next_waits(None, 0),
            memories: SmallVec::from_elem(BLANK, candidate.game.initial.len()),
        };
        Self {
            graph: RunGraph::new(candidate.net),
            candidate,
            findings,
            meter,
            states: IndexSet::from_iter([start]),
            blamed: AHashSet::new(),
            firings: IndexSet::default(),
        }
    }

    /// Goes through at most so many states. Once it has found a loss, it goes on for as long again, and
    /// at least for `price` steps in all. Tells whether it has seen them all.
    pub(super) fn search(&mut self, most: usize, price: u64) -> Result<bool, Stopped> {
        let (begin, mut end, mut due) = (self.meter.spent(), u64::MAX, FIRST_STATES);
        while let Some(number) = self.graph.next_node().filter(|&number| number < most) {
            self.expand(number)?;
            let is_last = self.graph.next_node().is_none();
            if (number == due || is_last) && self.findings.is_empty() {
                self.report_loops()?;
                due *= 2;
            }
            let spent = self.meter.spent() - begin;
            if spent >= end {
                break;
            } else if !self.findings.is_empty() {
                end = end.min(price.max(2 * spent));
            }
        }
        Ok(self.graph.next_node().is_none())
    }

    /// The firings that have been seen, each with the memories that it takes.
    pub(super) fn into_firings(self) -> Vec<(TransitionId, Memories)> {
        self.firings.into_iter().collect()
    }

    /// Gives the state its edges, or none if it loses.
    fn expand(&mut self, number: usize) -> Result<(), Stopped> {
        let (game, state) = (self.candidate.game, self.states[number].clone());
        let node = game
            .markings
            .node(state.marking, &game.sources, self.meter)?;
        self.meter.spend(6 + 2 * node.firings.len())?;
        let token = |at: &u32| Token::new(node.places[*at as usize], state.memories[*at as usize]);
        let mut allowed = SmallVec::<[&Firing; 8]>::new();
        for firing in &node.firings {
            let mut tokens = firing.inputs.iter().map(token);
            allowed.extend(
                tokens
                    .all(|token| self.candidate.allows(token, firing.transition))
                    .then_some(firing),
            );
        }
        let waits = game.markings.waits(state.waits);
        let mut edges = Vec::new();
        if let Some((fault, at)) = node.fault.clone().or_else(|| self.race(&node, &allowed)) {
            self.report_tokens(number, &node, fault, &at)?;
        } else if let Some(firing) = allowed.iter().find(|firing| firing.next.is_none()) {
            let play = [self.graph.play_to(number), vec![firing.transition]].concat();
            Playout::of(&play, self.candidate, self.findings, self.meter)?;
        } else if allowed.is_empty() && !(node.firings.is_empty() && waits.is_empty()) {
            let blocked = node
                .firings
                .iter()
                .flat_map(|firing| &firing.inputs)
                .map(token);
            let deciding = blocked.filter(|token| !game.net.is_env(token.place()));
            if deciding.filter(|&token| self.blamed.insert(token)).count() > 0
                || node.firings.is_empty()
            {
                let play = Playout::of(
                    &self.graph.play_to(number),
                    self.candidate,
                    self.findings,
                    self.meter,
                )?;
                play.map_or(Ok(()), |play| {
                    play.report_end(self.candidate, self.findings, self.meter)
                })?;
            }
        } else {
            self.meter
                .spend(allowed.len() * (8 + node.places.len() / 4))?;
            edges.extend(
                allowed
                    .iter()
                    .map(|firing| (firing.transition, self.follow(&state, firing))),
            );
        }
        self.meter
            .allocate(200 + 8 * node.places.len() + 16 * edges.len());
        self.graph.expand(&waits, edges.into());
        Ok(())
    }

    /// The number of the state after a safe firing.
    fn follow(&mut self, state: &State, firing: &Firing) -> usize {
        let inputs =
            Memories::from_iter(firing.inputs.iter().map(|&at| state.memories[at as usize]));
        let outputs = self.candidate.remember(firing.transition, &inputs);
        self.firings.insert((firing.transition, inputs));
        let memory = |&at: &u32| match (at as usize).checked_sub(state.memories.len()) {
            Some(output) => outputs[output],
            None => state.memories[at as usize],
        };
        let marking = firing.next.expect("the firing is safe");
        let next = State {
            marking,
            waits: self
                .candidate
                .game
                .markings
                .next_waits(Some(state.waits), marking),
            memories: firing.origins.iter().map(memory).collect(),
        };
        self.states.insert_full(next).0
    }

    /// A race between two of the firings, with the places that they take from.
    fn race(&self, node: &Node, allowed: &[&Firing]) -> Option<(Fault, Vec<PlaceId>)> {
        let net = self.candidate.net;
        let mut claims = SmallVec::<[(PlaceId, TransitionId); 8]>::new();
        for Firing {
            transition, inputs, ..
        } in allowed.iter().copied()
        {
            let taken = inputs.iter().map(|&at| node.places[at as usize]);
            for place in taken.filter(|&place| net.can_refuse(place, *transition)) {
                if let Some(&(_, rival)) = claims.iter().find(|claim| claim.0 == place) {
                    let at = [rival, *transition]
                        .into_iter()
                        .flat_map(|t| places(net.preset(t)));
                    return Some((Fault::Race(place), at.collect()));
                }
                claims.push((place, *transition));
            }
        }
        None
    }

    /// Reports a fault of the state's tokens on these places, with only the firings that cause them.
    fn report_tokens(
        &mut self,
        number: usize,
        node: &Node,
        fault: Fault,
        at: &[PlaceId],
    ) -> Result<(), Stopped> {
        let tokens = node.places.iter().zip(&self.states[number].memories);
        let culprits = tokens
            .filter(|(place, _)| at.contains(place))
            .map(|(&place, &memory)| Token::new(place, memory));
        let mistake = Mistake::Marked(fingerprint(culprits));
        if !self.findings.has(mistake) {
            let play = self.graph.play_to(number);
            self.meter.spend(FIRING_COST * play.len() / 2)?;
            let play = causes(self.candidate.net, &play, at.iter().copied());
            self.findings.add(mistake, Play::finite(play), fault);
        }
        Ok(())
    }

    fn report_loops(&mut self) -> Result<(), Stopped> {
        for (number, (_, play)) in self.graph.fair_loops(self.meter)?.into_iter().enumerate() {
            self.findings
                .add(Mistake::FairLoop(number), play, Fault::Starvation);
        }
        Ok(())
    }
}
