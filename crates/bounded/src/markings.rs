//! The markings of the game that have come up, with their firings. All candidates share them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ahash::{AHashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::arcs::places;
use petrisynth_net::{Marking, Meter, PlaceId, PtNet, Stopped, TransitionId, Wait};
use smallvec::SmallVec;

use crate::counterexample::Fault;

/// The number of a marking. The initial one is 0.
pub(crate) type MarkingId = u32;

/// The number of a list of waits.
pub(crate) type WaitsId = u32;

/// Positions in a list of tokens.
type Positions = SmallVec<[u32; 8]>;

/// A safe marking, and what can happen in it.
#[derive(Debug)]
pub(crate) struct Node {
    /// In order.
    pub(crate) places: Box<[PlaceId]>,
    /// Why it loses, with the places that are at fault. It then has no firings.
    pub(crate) fault: Option<(Fault, Vec<PlaceId>)>,
    pub(crate) firings: Box<[Firing]>,
}

#[derive(Debug)]
pub(crate) struct Firing {
    pub(crate) transition: TransitionId,
    /// The tokens that it takes, in the order of the preset.
    pub(crate) inputs: Positions,
    /// The next marking, unless that is not safe.
    pub(crate) next: Option<MarkingId>,
    /// The tokens of the next marking, in a list of the old ones and then the postset.
    pub(crate) origins: Positions,
}

#[derive(Debug)]
pub(crate) struct Markings<'a> {
    net: &'a PtNet,
    tables: Mutex<Tables>,
}

#[derive(Debug, Default)]
struct Tables {
    markings: IndexSet<Marking, RandomState>,
    nodes: Vec<Option<Arc<Node>>>,
    waits: IndexSet<Arc<[Wait]>, RandomState>,
    /// What a run waits for in a marking, by what it waited for in the one before.
    next_waits: AHashMap<(Option<WaitsId>, MarkingId), WaitsId>,
    bytes: usize,
}

impl<'a> Markings<'a> {
    pub(crate) fn new(net: &'a PtNet) -> Self {
        let tables = Mutex::default();
        Self { net, tables }
    }

    pub(crate) fn len(&self) -> usize {
        self.tables().markings.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.tables().bytes
    }

    /// The marking with this number. `sources` are the transitions that take no token.
    pub(crate) fn node(
        &self,
        id: MarkingId,
        sources: &[TransitionId],
        meter: &Meter<'_>,
    ) -> Result<Arc<Node>, Stopped> {
        let (net, mut tables) = (self.net, self.tables());
        if let Some(Some(known)) = tables.nodes.get(id as usize) {
            return Ok(known.clone());
        }
        let marking = tables.marking(net, id).clone();
        let (old, fault) = (
            Box::from_iter(places(marking.marked())),
            fault(net, &marking),
        );
        let enabled = marking.takers(net).chain(sources.iter().copied());
        let firing = |transition| {
            let mut next = marking.clone();
            let is_safe = next.fire(net, transition).is_ok() && next.is_safe();
            let position = |place| old.partition_point(|&p| p < place) as u32;
            let origin = |place| match places(net.postset(transition)).position(|p| p == place) {
                Some(output) => (old.len() + output) as u32,
                None => position(place),
            };
            Firing {
                transition,
                inputs: places(net.preset(transition)).map(position).collect(),
                origins: places(next.marked()).map(origin).collect(),
                next: is_safe.then(|| tables.markings.insert_full(next).0 as MarkingId),
            }
        };
        let firings = Box::from_iter(enabled.filter(|_| fault.is_none()).map(firing));
        tables.bytes += (1 + firings.len()) * (150 + 12 * old.len());
        meter.charge(marking.scan_cost(net) + firings.len() * (20 + 3 * old.len()))?;
        let node = Arc::new(Node {
            places: old,
            fault,
            firings,
        });
        let count = tables.markings.len();
        tables.nodes.resize(count, None);
        Ok(tables.nodes[id as usize].insert(node).clone())
    }

    /// What a run waits for in a marking, after the marking before or at the start.
    pub(crate) fn next_waits(&self, before: Option<WaitsId>, id: MarkingId) -> WaitsId {
        let (net, mut tables) = (self.net, self.tables());
        if let Some(&known) = tables.next_waits.get(&(before, id)) {
            return known;
        }
        let earlier = before.map(|before| tables.waits[before as usize].clone());
        let marking = tables.marking(net, id);
        let waits = net.waits(earlier.as_deref(), |bag| marking.holds(bag));
        let number = tables.waits.insert_full(waits.into()).0 as WaitsId;
        tables.next_waits.insert((before, id), number);
        tables.bytes += 40;
        number
    }

    pub(crate) fn waits(&self, id: WaitsId) -> Arc<[Wait]> {
        self.tables().waits[id as usize].clone()
    }

    fn tables(&self) -> MutexGuard<'_, Tables> {
        self.tables.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Tables {
    fn marking(&mut self, net: &PtNet, id: MarkingId) -> &Marking {
        if self.markings.is_empty() {
            self.markings.insert(net.initial_marking());
        }
        &self.markings[id as usize]
    }
}

fn fault(net: &PtNet, marking: &Marking) -> Option<(Fault, Vec<PlaceId>)> {
    places(marking.marked()).find_map(|place| {
        if net.is_bad(place) {
            return Some((Fault::Bad(place), vec![place]));
        }
        let mut combinations = net.combinations_with(place).iter();
        let &held = combinations.find(|&&c| marking.holds(net.combination(c)))?;
        Some((
            Fault::Forbidden(held),
            places(net.combination(held)).collect(),
        ))
    })
}
