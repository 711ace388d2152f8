//! The copies for system tokens that are still there when the system comes to rest.
//!
//! Such a token must allow each transition that it can come to leave by, and may allow any other
//! that it has committed to. Tokens share a copy where one set of transitions suits them all. No
//! copy allows more than any of its tokens has committed to, so sharing adds no firing to any play.

use std::collections::BTreeMap;

use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use super::rests::Rests;

/// Numbers the *slots*: the pairs of a rest and a place that is marked there.
struct Slots {
    first: Vec<usize>,
    places: Vec<PlaceId>,
}

impl Slots {
    fn of(rests: &Rests) -> Self {
        let (mut first, mut places) = (vec![0], Vec::new());
        for rest in 0..rests.count() {
            places.extend(rests.decision_set(rest).places());
            first.push(places.len());
        }
        Self { first, places }
    }

    fn at(&self, rest: usize) -> impl Iterator<Item = (usize, PlaceId)> {
        (self.first[rest]..self.first[rest + 1]).map(|slot| (slot, self.places[slot]))
    }

    fn find(&self, rest: usize, place: PlaceId) -> Option<usize> {
        let places = &self.places[self.first[rest]..self.first[rest + 1]];
        Some(self.first[rest] + places.binary_search(&place).ok()?)
    }
}

pub(super) struct Waiters {
    slots: Slots,
    /// For each slot, the copy of a token that was made in the round before.
    made: Vec<u32>,
    /// For each slot, all the copies that can lie there.
    present: Vec<Vec<u32>>,
}

/// The transitions that one copy has to allow, and those that it may.
struct Bounds {
    needed: Vec<TransitionId>,
    harmless: Vec<TransitionId>,
}

impl Waiters {
    pub(super) fn group(net: &PtNet, rests: &Rests, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let slots = Slots::of(rests);
        let count = slots.places.len();
        meter.reserve(128 * count as u64)?;
        // For each slot, the transitions by which its token can come to leave.
        let mut exits = vec![Vec::new(); count];
        // For each slot, whether some round makes its token.
        let mut is_new = vec![false; count];
        // The pairs of slots between which a token stays where it is.
        let mut stays = Vec::new();
        // For each place, the last round in which a token left it.
        let mut left_in = vec![usize::MAX; net.place_count()];
        for (index, round) in rests.rounds().iter().enumerate() {
            let before = |place| slots.find(round.source?, place);
            for &t in round.firings.iter().chain(&round.cycle) {
                meter.work(2 * net.preset(t).len())?;
                for &(place, _) in net.preset(t).iter().filter(|(p, _)| !net.is_env(*p)) {
                    let is_first = std::mem::replace(&mut left_in[place.index()], index) != index;
                    if let Some(slot) = before(place).filter(|_| is_first) {
                        unite(&mut exits[slot], &[t]);
                    }
                }
            }
            let known = stays.len();
            for (slot, place) in slots.at(round.target).filter(|(_, p)| !net.is_env(*p)) {
                match before(place).filter(|_| left_in[place.index()] != index) {
                    Some(earlier) => stays.push((earlier, slot)),
                    None => is_new[slot] = true,
                }
            }
            meter.allocate(3 * size_of_val(&stays[known..]));
            meter.work(10 * (1 + stays.len() - known))?;
        }
        let backwards = stays.iter().map(|&(earlier, later)| (later, earlier));
        propagate(&mut exits, backwards.collect(), meter)?;

        let mut copies: BTreeMap<PlaceId, Vec<Bounds>> = BTreeMap::new();
        let mut made = vec![0; count];
        let mut present = vec![Vec::new(); count];
        for rest in 0..rests.count() {
            for (slot, place) in slots.at(rest).filter(|&(slot, _)| is_new[slot]) {
                let copies = copies.entry(place).or_default();
                meter.work((1 + copies.len()) * (2 + exits[slot].len()))?;
                made[slot] = first_fit(copies, &exits[slot], rests.allowed(rest, place));
                present[slot].push(made[slot]);
            }
        }
        propagate(&mut present, stays, meter)?;
        Ok(Self {
            slots,
            made,
            present,
        })
    }

    /// The copy of a token that is made on the place and then waits at the rest.
    pub(super) fn made(&self, rest: usize, place: PlaceId) -> u32 {
        self.slots
            .find(rest, place)
            .map_or(0, |slot| self.made[slot])
    }

    /// The copies that can lie on the place at the rest.
    pub(super) fn present(&self, rest: usize, place: PlaceId) -> &[u32] {
        self.slots
            .find(rest, place)
            .map_or(&[], |slot| &self.present[slot])
    }
}

/// The first of a place's copies that can serve one more token, which may be a new one.
fn first_fit(copies: &mut Vec<Bounds>, needed: &[TransitionId], harmless: &[TransitionId]) -> u32 {
    let within =
        |a: &[TransitionId], b: &[TransitionId]| a.iter().all(|t| b.binary_search(t).is_ok());
    let fits = |copy: &Bounds| within(&copy.needed, harmless) && within(needed, &copy.harmless);
    let index = copies.iter().position(fits).unwrap_or_else(|| {
        copies.push(Bounds {
            needed: Vec::new(),
            harmless: harmless.to_vec(),
        });
        copies.len() - 1
    });
    unite(&mut copies[index].needed, needed);
    (copies[index].harmless).retain(|t| harmless.binary_search(t).is_ok());
    index as u32
}

/// Adds to a sorted set, and says how many of the items were new.
fn unite<T: Ord + Copy>(set: &mut Vec<T>, items: &[T]) -> usize {
    let before = set.len();
    for item in items {
        if let Err(at) = set.binary_search(item) {
            set.insert(at, *item);
        }
    }
    set.len() - before
}

/// Grows the sets until each holds all those from which an edge leads to it.
fn propagate<T: Ord + Copy>(
    sets: &mut [Vec<T>],
    mut edges: Vec<(usize, usize)>,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    edges.sort_unstable();
    edges.dedup();
    let mut changed: Vec<_> = (0..sets.len()).filter(|&at| !sets[at].is_empty()).collect();
    while let Some(from) = changed.pop() {
        let items = sets[from].clone();
        let onward = &edges[edges.partition_point(|edge| edge.0 < from)..];
        for &(_, to) in onward.iter().take_while(|edge| edge.0 == from) {
            let added = unite(&mut sets[to], &items);
            changed.extend((added > 0).then_some(to));
            meter.allocate(2 * added * size_of::<T>());
            meter.work(2 + items.len())?;
        }
    }
    Ok(())
}
