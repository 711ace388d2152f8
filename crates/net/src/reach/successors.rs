//! Expands markings: what one thread does, without touching the store.
//!
//! `tokens` is always `marked` as a table of all places.

use std::ops::Range;

use petrisynth_canon::Count;

use super::codec;
use super::enabling::{Enabling, Marked};
use super::mode_trees::ModeTrees;
use super::representative::Representer;
use super::small_group::SmallGroup;
use super::store::{self, Orbit};
use super::twins::Twins;
use crate::class::ClassViolation;
use crate::flat::Rows;
use crate::id::{PlaceId, TransitionId};
use crate::represented::net::RepresentedNet;
use crate::{Limit, Meter, Stopped};

/// Copies of the markings of consecutive orbits.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) first: usize,
    pub(super) markings: Rows<u8>,
}

/// A firing that leads to a representative.
pub(super) struct Successor {
    pub(super) hash: u64,
    pub(super) system_only: bool,
}

/// What expanding some consecutive orbits found.
#[derive(Default)]
pub(super) struct Expansion {
    /// For each orbit, where its successors end.
    pub(super) ends: Vec<usize>,
    pub(super) successors: Vec<Successor>,
    /// The marking of each successor.
    pub(super) targets: Rows<u8>,
    pub(super) markings: Count,
    pub(super) firings: Count,
    /// The least violation that a marking shows, and the first orbit that shows it.
    pub(super) violation: Option<(ClassViolation, Orbit)>,
    /// The first orbit with two tokens on a place that is not bad.
    pub(super) breach: Option<Orbit>,
}

impl Expansion {
    pub(super) fn bytes(&self) -> usize {
        self.targets.bytes() + size_of_val(&self.successors[..]) + size_of_val(&self.ends[..])
    }
}

struct Loaded<'a> {
    marked: &'a [(PlaceId, u32)],
    tokens: &'a [u32],
}

impl Marked for Loaded<'_> {
    fn places(&self) -> impl ExactSizeIterator<Item = PlaceId> {
        self.marked.iter().map(|&(place, _)| place)
    }

    #[inline]
    fn tokens(&self, place: PlaceId) -> u32 {
        self.tokens[place.index()]
    }
}

/// Aligned so that those of different threads share no cache line.
#[repr(align(128))]
pub(super) struct Expander<'a> {
    net: &'a RepresentedNet,
    enabling: &'a Enabling<'a>,
    trees: Option<&'a ModeTrees>,
    representer: Representer<'a>,
    twins: Twins,
    marked: Vec<(PlaceId, u32)>,
    tokens: Vec<u32>,
    enabled: Vec<(TransitionId, u32)>,
    next: Vec<(PlaceId, u32)>,
    encoded: Vec<u8>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(
        net: &'a RepresentedNet,
        enabling: &'a Enabling<'a>,
        trees: Option<&'a ModeTrees>,
        group: Option<&'a SmallGroup>,
    ) -> Self {
        Self {
            net,
            enabling,
            trees,
            representer: Representer::new(net, group),
            twins: Twins::default(),
            marked: Vec::new(),
            tokens: vec![0; net.pt().place_count()],
            enabled: Vec::new(),
            next: Vec::new(),
            encoded: Vec::new(),
        }
    }

    /// Expands these markings of the batch.
    pub(super) fn expand(
        &mut self,
        batch: &Batch,
        range: Range<usize>,
        meter: Meter,
    ) -> Result<Expansion, Stopped> {
        let (mut expansion, held) = (Expansion::default(), meter.progress().bytes);
        for index in range {
            self.load(|marked| codec::decode(&batch.markings[index], marked));
            let found = ClassViolation::of(self.net.pt(), &self.marked)
                .map(|violation| (violation, (batch.first + index) as Orbit));
            expansion.violation = expansion.violation.into_iter().chain(found).min();
            if let (Some((_, orbit)), None) = (found, expansion.breach) {
                let is_breach = |&(place, count): &_| count > 1 && !self.net.pt().is_bad(place);
                expansion.breach = self.marked.iter().any(is_breach).then_some(orbit);
            }

            let (orbit_size, colour_orbits) = self.representer.orbit(&self.marked, &meter)?;
            self.twins
                .find(self.net, &colour_orbits, &self.marked, &self.tokens);
            self.list_enabled(&meter)?;
            expansion.firings += &orbit_size
                * self
                    .enabled
                    .iter()
                    .map(|&(_, ways)| u64::from(ways))
                    .sum::<u64>();
            expansion.markings += orbit_size;

            for at in 0..self.enabled.len() {
                let (transition, _) = self.enabled[at];
                self.encode_successor(transition, &meter)?;
                let system_only = self.net.pt().is_system_only(transition);
                expansion.successors.push(Successor {
                    hash: store::hash(&self.encoded),
                    system_only,
                });
                expansion
                    .targets
                    .push_with(|bytes| bytes.extend_from_slice(&self.encoded));
                meter.set_bytes(held + expansion.bytes() as u64);
            }
            expansion.ends.push(expansion.successors.len());
        }
        Ok(expansion)
    }

    /// A transition that leads from the marking into the orbit that `target` represents.
    pub(super) fn step_towards(
        &mut self,
        marking: &[(PlaceId, u32)],
        target: &[u8],
        system_only: bool,
        meter: &Meter,
    ) -> Result<TransitionId, Stopped> {
        self.load(|marked| marking.clone_into(marked));
        self.list_enabled(meter)?;
        self.enabled.sort_unstable();
        for at in 0..self.enabled.len() {
            let (transition, _) = self.enabled[at];
            if !system_only || self.net.pt().is_system_only(transition) {
                self.encode_successor(transition, meter)?;
                if self.encoded == target {
                    return Ok(transition);
                }
            }
        }
        unreachable!("all markings of an orbit lead to the same orbits")
    }

    fn load(&mut self, write: impl FnOnce(&mut Vec<(PlaceId, u32)>)) {
        self.marked
            .iter()
            .for_each(|(place, _)| self.tokens[place.index()] = 0);
        write(&mut self.marked);
        self.marked
            .iter()
            .for_each(|&(place, count)| self.tokens[place.index()] = count);
        self.representer.load(&self.marked);
        self.twins.clear();
    }

    fn list_enabled(&mut self, meter: &Meter) -> Result<(), Stopped> {
        let (marked, tokens, enabled) = (&self.marked[..], &self.tokens[..], &mut self.enabled);
        enabled.clear();
        let steps = match self.trees.filter(|_| self.twins.exist()) {
            Some(trees) => trees.enabled(marked, tokens, &mut self.twins, enabled),
            None => {
                (self.enabling).transitions(&Loaded { marked, tokens }, |t| enabled.push((t, 1)))
            }
        };
        meter.work(1 + steps)
    }

    /// Sets `encoded` to the representative of the marking after an enabled transition.
    fn encode_successor(&mut self, transition: TransitionId, meter: &Meter) -> Result<(), Stopped> {
        let (pt, next) = (self.net.pt(), &mut self.next);
        let (mut taken, mut put, mut rest) = (
            pt.preset(transition),
            pt.postset(transition),
            &self.marked[..],
        );
        next.clear();
        // A merge, so that an image under the identity needs no sorting.
        while let Some(place) = taken
            .iter()
            .take(1)
            .chain(put.first())
            .map(|&(place, _)| place)
            .min()
        {
            let (untouched, from_place) =
                rest.split_at(rest.partition_point(|&(other, _)| other < place));
            next.extend_from_slice(untouched);
            rest = from_place;
            let count = pop(&mut rest, place) - pop(&mut taken, place);
            let count = count
                .checked_add(pop(&mut put, place))
                .ok_or_else(|| meter.reached(Limit::Tokens))?;
            if count > 0 {
                next.push((place, count));
            }
        }
        next.extend_from_slice(rest);
        self.encoded.clear();
        self.representer
            .encode(next, Some(transition), &mut self.encoded, meter)
    }
}

/// Takes the count of `place` off the front of a sorted bag; 0 if it is not there.
#[inline]
fn pop(bag: &mut &[(PlaceId, u32)], place: PlaceId) -> u32 {
    match **bag {
        [(first, count), ref rest @ ..] if first == place => {
            *bag = rest;
            count
        }
        _ => 0,
    }
}
