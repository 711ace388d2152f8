//! The template in which a process remembers the markings that it thinks possible.
//!
//! Its *belief* holds each marking that the game can be in after the actions and places that it has
//! seen, whatever the others do. Lost markings are left out, since a winning strategy never comes there.
//! For one process that only has to stay safe, no other memory is of any use. And a belief is often a
//! counter, which a search for machines would take very long to find.

use std::sync::Arc;

use ahash::{AHashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::{ActionId, Meter, PlaceId, ProcessId, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::{Setting, Templates};
use crate::cut::{BLANK, Memories, Memory, places};
use crate::game::Game;
use crate::learner::{Properties, Template};
use crate::markings::{MarkingId, Node};
use crate::tuning::BELIEVED_MARKINGS;

/// The memory of a process that thinks anything possible.
const IGNORANT: Memory = Memory::MAX;

pub(super) struct Beliefs<'a> {
    game: &'a Game<'a>,
    meter: &'a Meter<'a>,
    /// Sorted numbers of markings. A memory is a position in here plus one, or blank for the first belief.
    beliefs: IndexSet<Box<[MarkingId]>, RandomState>,
    updates: AHashMap<(Token, ActionId, PlaceId), Memory>,
    variables: AHashMap<(Token, TransitionId), Lit>,
    bytes: usize,
}

impl<'a> Beliefs<'a> {
    pub(super) fn all(Setting { game, meter, .. }: Setting<'a>) -> Templates<'a> {
        let template = || -> Box<dyn Template + 'a> {
            Box::new(Self {
                game,
                meter,
                beliefs: IndexSet::default(),
                updates: AHashMap::new(),
                variables: AHashMap::new(),
                bytes: 0,
            })
        };
        Vec::from_iter(game.net.has_processes().then(template))
    }

    /// The belief of a token after its action has led to the place, unless it is too large.
    fn update(&mut self, old: Token, action: ActionId, place: PlaceId) -> Option<Memory> {
        let (net, process) = (self.game.net, self.game.net.process_of(place)?);
        let before = match old.memory() {
            BLANK => self.closure(vec![0], process)?,
            memory => self.beliefs.get_index(memory as usize - 1)?.clone(),
        };
        let is_seen = |t| net.action_of(t) == action && places(net.postset(t)).any(|p| p == place);
        let mut after = Vec::new();
        for marking in before {
            after.extend(successors(&*self.node(marking)?, is_seen));
        }
        let belief = self.closure(after, process)?;
        self.bytes += 100 + size_of_val(&*belief);
        Some(self.beliefs.insert_full(belief).0 as Memory + 1)
    }

    /// The markings that these lead to without the process, but for the lost ones.
    fn closure(&self, start: Vec<MarkingId>, process: ProcessId) -> Option<Box<[MarkingId]>> {
        let net = self.game.net;
        let is_unseen = |t| {
            let mut touched = places(net.preset(t)).chain(places(net.postset(t)));
            touched.all(|place| net.process_of(place) != Some(process))
        };
        let (mut found, mut belief) = (IndexSet::<_, RandomState>::from_iter(start), Vec::new());
        for done in 0.. {
            let Some(&marking) = found.get_index(done) else {
                break;
            };
            let node = self.node(marking)?;
            belief.extend(node.fault.is_none().then_some(marking));
            found.extend(successors(&node, is_unseen));
        }
        belief.sort_unstable();
        Some(belief.into())
    }

    /// Gives `None` if there are too many markings, or the run is stopped.
    fn node(&self, marking: MarkingId) -> Option<Arc<Node>> {
        let Game {
            markings, sources, ..
        } = self.game;
        let node = (markings.len() < BELIEVED_MARKINGS)
            .then(|| markings.node(marking, sources, self.meter))?
            .ok()?;
        self.meter.charge(5 + 4 * node.firings.len()).ok()?;
        Some(node)
    }
}

/// The safe markings that the `chosen` firings lead to.
fn successors(
    node: &Node,
    chosen: impl Fn(TransitionId) -> bool,
) -> impl Iterator<Item = MarkingId> {
    (node.firings.iter())
        .filter_map(move |firing| firing.next.filter(|_| chosen(firing.transition)))
}

impl Template for Beliefs<'_> {
    fn properties(&self) -> Properties {
        Properties::default()
    }

    fn remember(&mut self, _: &Sat, transition: TransitionId, inputs: &[Memory]) -> Memories {
        let (net, action) = (self.game.net, self.game.net.action_of(transition));
        let memory = |place| {
            let Some(at) = net.predecessor(transition, place) else {
                return net.process_of(place).map_or(BLANK, |_| IGNORANT);
            };
            let old = Token::new(net.preset(transition)[at].0, inputs[at]);
            if let Some(&known) = self.updates.get(&(old, action, place)) {
                return known;
            }
            let memory = self.update(old, action, place).unwrap_or(IGNORANT);
            self.updates.insert((old, action, place), memory);
            memory
        };
        places(net.postset(transition)).map(memory).collect()
    }

    fn allows(&self, model: &Sat, token: Token, transition: TransitionId) -> bool {
        (self.variables.get(&(token, transition))).is_some_and(|&lit| model.holds(lit))
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        *(self.variables.entry((token, transition))).or_insert_with(|| sat.variable())
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
