//! Finds the symmetries of a represented net, class by class.
//!
//! The syntax settles the common cases: a class whose colours the net never tells apart has all
//! permutations, or all rotations if it takes successors. Any other permutation is accepted only
//! after a test on the P/T net itself. The classes' groups are found with the other classes fixed,
//! so their product consists of automorphisms too.
//!
//! "Swapping `a` and `b` keeps the net" is an equivalence relation, and its blocks may be permuted
//! freely. A test of a swap looks only at the nodes that hold `a` or `b`.
//!
//! Actions, fairness and control need no test, since a mode's image has the same origin.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use petrisynth_canon::{Colour, ColourClass, Signature};

use super::expanded::Expanded;
use super::nodes::Nodes;
use crate::arcs::tokens_on;
use crate::flat::Rows;
use crate::hash::mix;
use crate::id::{PlaceId, ProcessId, ProgressId, TransitionId};
use crate::pt::net::PtNet;
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::usage::{Usage, usages};
use crate::{Meter, Stopped};

/// The most blocks with equal fingerprints that a colour is tried against. It keeps the search
/// linear; past it, symmetries may be missed, but none is made up.
const MAX_CANDIDATES: usize = 64;

pub(super) fn find(
    net: &SymmetricNet,
    expanded: &Expanded,
    meter: &Meter,
) -> Result<Signature, Stopped> {
    let (mut classes, progress_with) = (Vec::new(), progress_by_place(&expanded.pt));
    for (class, usage) in net.classes().zip(usages(net)) {
        let size = net.class_size(class);
        classes.push(if !usage.in_nodes || size == 1 {
            ColourClass::unordered(size).with_static_subclasses(0..size)
        } else if !usage.shifted && !usage.is_told_apart() {
            ColourClass::unordered(size)
        } else {
            ClassSearch {
                net: expanded,
                progress_with: progress_with.as_ref(),
                class: net.colour_range(class),
                meter,
            }
            .group(usage)?
        });
    }
    Ok(Signature::new(classes).expect("the builder admits only classes that a signature can have"))
}

/// The map that swaps two colours.
#[inline]
pub(crate) fn transposition(a: Colour, b: Colour) -> impl Fn(Colour) -> Colour + Copy {
    move |colour| match colour {
        _ if colour == a => b,
        _ if colour == b => a,
        _ => colour,
    }
}

/// For each place, the progress goals that name it, unless the net has none.
fn progress_by_place(pt: &PtNet) -> Option<Rows<ProgressId>> {
    let named = |goal| (pt.progress_goal(goal).places()).map(move |place| (place.index(), goal));
    (pt.progress_goals().len() > 0)
        .then(|| Rows::grouped(pt.place_count(), pt.progress_goals().flat_map(named)))
}

struct ClassSearch<'a, 'm> {
    net: &'a Expanded,
    progress_with: Option<&'a Rows<ProgressId>>,
    class: Range<usize>,
    meter: &'a Meter<'m>,
}

/// For each position in the class, the places, transitions and processes that hold its colour.
struct Holders {
    places: Rows<u32>,
    transitions: Rows<u32>,
    processes: Rows<u32>,
}

impl ClassSearch<'_, '_> {
    fn group(&mut self, usage: Usage) -> Result<ColourClass, Stopped> {
        let size = self.class.len();
        let step = if usage.is_told_apart() {
            self.least_rotation()?
        } else {
            1
        };
        let ring = ColourClass::cyclic(size)
            .with_static_subclasses((0..size).map(|position| position % step));
        let holders = Holders {
            places: self.holders(&self.net.places),
            transitions: self.holders(&self.net.transitions),
            processes: self.holders(&self.net.processes),
        };
        // If all colours are alike and the first can be swapped with none, then none can.
        if step == 1 && self.first_swap(&holders, 0, 1..size)?.is_none() {
            return Ok(ring);
        }
        let (blocks, permutations) = self.blocks(&holders)?;
        let rotations = (size / step) as u64;
        if rotations > permutations || (rotations == permutations && usage.shifted) {
            return Ok(ring);
        }
        Ok(ColourClass::unordered(size).with_static_subclasses(blocks))
    }

    /// The least turn of the class that keeps the net; its size, if only the identity does.
    fn least_rotation(&mut self) -> Result<usize, Stopped> {
        let class = self.class.clone();
        for step in (1..class.len()).filter(|step| class.len().is_multiple_of(*step)) {
            let turn = |colour: Colour| {
                if class.contains(&colour.index()) {
                    Colour::new(class.start + (colour.index() - class.start + step) % class.len())
                } else {
                    colour
                }
            };
            let places = 0..self.net.places.len();
            if self.keeps(places.clone(), 0..self.net.transitions.len(), turn)?
                && self.keeps_statements(places, 0..self.net.processes.len(), turn)?
            {
                return Ok(step);
            }
        }
        Ok(class.len())
    }

    /// The first position of each position's block, and the order of the group, up to `u64::MAX`.
    fn blocks(&mut self, holders: &Holders) -> Result<(Vec<usize>, u64), Stopped> {
        let mut candidates = BTreeMap::<u64, Vec<usize>>::new();
        let (mut blocks, mut sizes, mut order) = (Vec::new(), vec![0; self.class.len()], 1u64);
        for (position, fingerprint) in self.fingerprints()?.into_iter().enumerate() {
            let candidates = candidates.entry(fingerprint).or_default();
            let latest = candidates.iter().rev().take(MAX_CANDIDATES).copied();
            let block = self
                .first_swap(holders, position, latest)?
                .unwrap_or_else(|| {
                    candidates.push(position);
                    position
                });
            blocks.push(block);
            sizes[block] += 1;
            order = order.saturating_mul(sizes[block]);
        }
        Ok((blocks, order))
    }

    /// The first of `others` that can be swapped with `position`.
    fn first_swap(
        &mut self,
        holders: &Holders,
        position: usize,
        others: impl Iterator<Item = usize>,
    ) -> Result<Option<usize>, Stopped> {
        for other in others {
            let [a, b] = [position, other].map(|position| Colour::new(self.class.start + position));
            let swap = transposition(a, b);
            let all = [&holders.places, &holders.transitions, &holders.processes];
            let [places, transitions, processes] = all.map(|rows| {
                rows[position]
                    .iter()
                    .chain(&rows[other])
                    .map(|&node| node as usize)
            });
            if self.keeps(places.clone(), transitions, swap)?
                && self.keeps_statements(places, processes, swap)?
            {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    /// Whether a permutation of the colours is an automorphism, given all the nodes that it moves.
    ///
    /// It is enough that each arc and each forbidden combination has an image, since the map is
    /// injective and the net is finite.
    fn keeps(
        &mut self,
        moved_places: impl Iterator<Item = usize>,
        moved_transitions: impl Iterator<Item = usize>,
        map: impl Fn(Colour) -> Colour + Copy,
    ) -> Result<bool, Stopped> {
        let Expanded {
            pt,
            places,
            transitions,
            combinations,
            ..
        } = self.net;
        let place_image = |p: PlaceId| places.image(p.index(), map).map(PlaceId::new);
        let transition_image =
            |t: TransitionId| transitions.image(t.index(), map).map(TransitionId::new);

        for p in moved_places.map(PlaceId::new) {
            self.meter
                .work(1 + pt.consumers(p).len() + pt.producers(p).len())?;
            for &combination in pt.combinations_with(p) {
                self.meter.work(1 + pt.combination(combination).len())?;
                if combinations.image(combination, place_image).is_none() {
                    return Ok(false);
                }
            }
            let Some(q) = place_image(p) else {
                return Ok(false);
            };
            let keeps_arcs =
                |neighbours: &[TransitionId],
                 side: fn(&PtNet, TransitionId) -> &[(PlaceId, u32)]| {
                    let kept = |&t| {
                        transition_image(t)
                            .is_some_and(|u| tokens_on(side(pt, u), q) == tokens_on(side(pt, t), p))
                    };
                    neighbours.iter().all(kept)
                };
            if pt.initial_tokens(p) != pt.initial_tokens(q)
                || pt.is_transient(p) != pt.is_transient(q)
                || !keeps_arcs(pt.consumers(p), PtNet::preset)
                || !keeps_arcs(pt.producers(p), PtNet::postset)
            {
                return Ok(false);
            }
        }
        for t in moved_transitions.map(TransitionId::new) {
            self.meter
                .work(1 + pt.preset(t).len() + pt.postset(t).len())?;
            let Some(u) = transition_image(t) else {
                return Ok(false);
            };
            let keeps_arcs = |arcs: &[(PlaceId, u32)], images| {
                arcs.iter()
                    .all(|&(p, w)| place_image(p).is_some_and(|q| tokens_on(images, q) == w))
            };
            if !keeps_arcs(pt.preset(t), pt.preset(u)) || !keeps_arcs(pt.postset(t), pt.postset(u))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether an automorphism of the graph keeps the processes and the progress goals too, given
    /// all the places and processes that it moves.
    fn keeps_statements(
        &mut self,
        moved_places: impl Iterator<Item = usize>,
        moved_processes: impl Iterator<Item = usize>,
        map: impl Fn(Colour) -> Colour + Copy,
    ) -> Result<bool, Stopped> {
        let (net, pt) = (self.net, &self.net.pt);
        if !pt.has_processes() && self.progress_with.is_none() {
            return Ok(true);
        }
        let image = |p: PlaceId| net.places.image(p.index(), map).map_or(p, PlaceId::new);
        let owner_image = |q: ProcessId| net.processes.image(q.index(), map).map(ProcessId::new);
        let owned = moved_processes.flat_map(|q| pt.process_places(ProcessId::new(q)));
        let mut goals = BTreeSet::<ProgressId>::new();
        for p in moved_places.map(PlaceId::new).chain(owned.copied()) {
            let naming = self.progress_with.map_or(&[][..], |rows| &rows[p.index()]);
            self.meter.work(1 + naming.len())?;
            goals.extend(naming);
            if pt.process_of(p).map(owner_image) != pt.process_of(image(p)).map(Some) {
                return Ok(false);
            }
        }
        for goal in goals.into_iter().map(|goal| pt.progress_goal(goal)) {
            self.meter.work(goal.places().count())?;
            if !net.progress.contains_key(&goal.map_places(image)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn position(&self, colour: Colour) -> Option<usize> {
        self.class
            .contains(&colour.index())
            .then(|| colour.index() - self.class.start)
    }

    fn holders(&self, nodes: &Nodes) -> Rows<u32> {
        let pairs = (0..nodes.len()).flat_map(|node| {
            let held = nodes
                .origin(node)
                .1
                .iter()
                .filter_map(|&colour| self.position(colour));
            held.map(move |position| (position, node as u32))
        });
        Rows::grouped(self.class.len(), pairs)
    }

    /// A hash for each position that no automorphism within the class changes.
    fn fingerprints(&mut self) -> Result<Vec<u64>, Stopped> {
        let pt = &self.net.pt;
        let outside_class = |nodes: &Nodes, node| {
            let (origin, tuple) = nodes.origin(node);
            let foreign = tuple
                .iter()
                .filter(|&&colour| self.position(colour).is_none());
            foreign.fold(mix(0, origin as u64), |hash, colour| {
                mix(hash, colour.index() as u64)
            })
        };
        let own_of_places: Vec<u64> = pt
            .places()
            .map(|p| {
                let own = [
                    pt.initial_tokens(p).into(),
                    pt.is_transient(p).into(),
                    pt.combinations_with(p).len() as u64,
                    (self.progress_with).map_or(0, |rows| rows[p.index()].len() as u64),
                    (pt.process_of(p)).map_or(0, |q| outside_class(&self.net.processes, q.index())),
                ];
                own.into_iter()
                    .fold(outside_class(&self.net.places, p.index()), mix)
            })
            .collect();
        let mut of_transitions: Vec<u64> = pt
            .transitions()
            .map(|t| outside_class(&self.net.transitions, t.index()))
            .collect();
        let mut of_places = own_of_places.clone();
        for (t, sum) in pt.transitions().zip(&mut of_transitions) {
            let own = *sum;
            for (side, arcs) in [pt.preset(t), pt.postset(t)].into_iter().enumerate() {
                self.meter.work(1 + arcs.len())?;
                for &(p, weight) in arcs {
                    let arc = mix(
                        mix(own, 2 * u64::from(weight) + side as u64),
                        own_of_places[p.index()],
                    );
                    *sum = sum.wrapping_add(arc);
                    of_places[p.index()] = of_places[p.index()].wrapping_add(arc);
                }
            }
        }

        let mut fingerprints = vec![0u64; self.class.len()];
        for (nodes, hashes) in [
            (&self.net.places, of_places),
            (&self.net.transitions, of_transitions),
        ] {
            for (node, hash) in hashes.into_iter().enumerate() {
                for (part, &colour) in nodes.origin(node).1.iter().enumerate() {
                    if let Some(position) = self.position(colour) {
                        fingerprints[position] =
                            fingerprints[position].wrapping_add(mix(hash, part as u64));
                    }
                }
            }
        }
        Ok(fingerprints)
    }
}
