//! What a process can infer from its view.
//!
//! Its *belief* holds each marking that the game can be in after the actions and places that it has
//! seen, whatever the others do. Lost markings are left out, since a winning strategy never comes there.
//! The first belief is blank. A process that starts late has it until then.

use std::sync::Arc;

use ahash::{AHashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::arcs::places;
use petrisynth_net::{ActionId, Meter, PlaceId, ProcessId, TransitionId};

use crate::cut::{BLANK, Memory};
use crate::game::Game;
use crate::markings::{MarkingId, Node};
use crate::tuning::BELIEVED_MARKINGS;

/// The belief of a process that thinks anything possible.
pub(super) const IGNORANT: Memory = Memory::MAX;

/// What a process believes after a step.
#[derive(Clone, Copy)]
pub(super) struct Update {
    pub(super) belief: Memory,
    /// Whether a marking has been left out.
    pub(super) may_be_lost: bool,
}

pub(super) struct Observer<'a> {
    game: &'a Game<'a>,
    meter: &'a Meter<'a>,
    /// Sorted numbers of markings. A belief other than the first is a position in here plus one.
    beliefs: IndexSet<Box<[MarkingId]>, RandomState>,
    updates: AHashMap<(Memory, ActionId, PlaceId), Update>,
    /// For each process, whether a firing can take its token for good.
    ends: Vec<bool>,
    is_exact: bool,
    bytes: usize,
}

impl<'a> Observer<'a> {
    pub(super) fn new(game: &'a Game<'a>, meter: &'a Meter<'a>) -> Self {
        let (net, mut ends) = (game.net, vec![false; game.net.processes().len()]);
        for t in net.transitions() {
            let processes = |arcs| places(arcs).filter_map(|place| net.process_of(place));
            for process in processes(net.preset(t)) {
                ends[process.index()] |= processes(net.postset(t)).all(|other| other != process);
            }
        }
        Self {
            game,
            meter,
            beliefs: IndexSet::default(),
            updates: AHashMap::new(),
            ends,
            is_exact: true,
            bytes: 0,
        }
    }

    /// Whether no belief so far is [`IGNORANT`].
    pub(super) fn is_exact(&self) -> bool {
        self.is_exact
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The belief after the action of a transition has led to a place of a process.
    pub(super) fn update(&mut self, old: Memory, t: TransitionId, to: PlaceId) -> Update {
        let key = (old, self.game.net.action_of(t), to);
        if let Some(&known) = self.updates.get(&key) {
            return known;
        }
        let update = self.infer(old, t, to).unwrap_or(Update {
            belief: IGNORANT,
            may_be_lost: false,
        });
        self.is_exact &= update.belief != IGNORANT;
        self.updates.insert(key, update);
        update
    }

    /// Gives `None` for a belief that is too large, and for a process that may be starting again.
    fn infer(&mut self, old: Memory, t: TransitionId, to: PlaceId) -> Option<Update> {
        let (net, process) = (self.game.net, self.game.net.process_of(to)?);
        if net.predecessor(t, to).is_none() && self.ends[process.index()] {
            return None;
        }
        let is_seen =
            |u| net.action_of(u) == net.action_of(t) && places(net.postset(u)).any(|p| p == to);
        let mut after = Vec::new();
        for marking in self.markings(old, process)? {
            after.extend(successors(&*self.node(marking)?, is_seen));
        }
        let (markings, may_be_lost) = self.closure(after, process)?;
        self.bytes += 100 + size_of_val(&*markings);
        let belief = self.beliefs.insert_full(markings).0 as Memory + 1;
        Some(Update {
            belief,
            may_be_lost,
        })
    }

    pub(super) fn markings(&self, belief: Memory, of: ProcessId) -> Option<Box<[MarkingId]>> {
        match belief {
            BLANK => Some(self.closure(vec![0], of)?.0),
            _ => self.beliefs.get_index(belief as usize - 1).cloned(),
        }
    }

    /// The markings that these lead to without the process and that are not lost, and whether one is.
    fn closure(&self, start: Vec<MarkingId>, of: ProcessId) -> Option<(Box<[MarkingId]>, bool)> {
        let net = self.game.net;
        let is_unseen = |t| {
            let mut touched = places(net.preset(t)).chain(places(net.postset(t)));
            touched.all(|place| net.process_of(place) != Some(of))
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
        let may_be_lost = belief.len() < found.len();
        Some((belief.into(), may_be_lost))
    }

    /// Gives `None` if there are too many markings, or the run is stopped.
    pub(super) fn node(&self, marking: MarkingId) -> Option<Arc<Node>> {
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
