//! Merges copies of a place that behave alike.
//!
//! A partition of the copies will do if those of a class copy the same place and allow the same
//! transitions, and if the classes that a firing takes determine the classes that it makes. The net
//! of the classes then has the same plays. Tokens that never meet put no demand on the partition, so
//! the coarsest is hard to find. We start from the coarsest conceivable, and split where it fails.

use std::hash::Hash;

use ahash::RandomState;
use indexmap::{IndexMap, IndexSet};
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};
use smallvec::SmallVec;

/// The numbers of some copies.
type Copies = SmallVec<[u32; 4]>;

/// A transition of a strategy net.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Firing {
    pub(super) transition: TransitionId,
    pub(super) inputs: Copies,
    pub(super) outputs: Copies,
}

/// Gives the places that the classes copy, and the firings between the classes. Classes are numbered
/// in the order of their first members.
pub(super) fn merge(
    game: &PtNet,
    places: &[PlaceId],
    firings: &[Firing],
    meter: &Meter<'_>,
) -> Result<(Vec<PlaceId>, Vec<Firing>), Stopped> {
    let mut allowed = vec![Vec::new(); places.len()];
    for firing in firings {
        let copies = firing.inputs.iter().map(|&copy| copy as usize);
        for copy in copies.filter(|&copy| !game.is_env(places[copy])) {
            allowed[copy].push(firing.transition);
        }
    }
    let (mut classes, mut count) = classify(places.iter().zip(allowed.into_iter().map(as_set)));
    loop {
        meter.spend(40 * firings.len() + 15 * places.len())?;
        let rename = |copies: &Copies| copies.iter().map(|&copy| classes[copy as usize]).collect();
        let image = |firing: &Firing| Firing {
            transition: firing.transition,
            inputs: rename(&firing.inputs),
            outputs: rename(&firing.outputs),
        };
        let mut images = IndexSet::<_, RandomState>::default();
        let numbers: Vec<_> = (firings.iter().map(|f| images.insert_full(image(f)).0)).collect();
        let mut results = IndexMap::<_, usize, RandomState>::default();
        for image in &images {
            *results
                .entry((image.transition, &image.inputs))
                .or_default() += 1;
        }
        if results.len() == images.len() {
            let mut originals = vec![PlaceId::new(0); count];
            for (&class, &place) in classes.iter().zip(places) {
                originals[class as usize] = place;
            }
            return Ok((originals, images.into_iter().collect()));
        }

        // Copies are told apart by the ambiguous firings that they take part in.
        let mut ambiguous = vec![Vec::new(); places.len()];
        for (firing, &number) in firings.iter().zip(&numbers) {
            if results[&(firing.transition, &images[number].inputs)] > 1 {
                (firing.inputs.iter()).for_each(|&copy| ambiguous[copy as usize].push(number));
            }
        }
        let ambiguous: Vec<_> = ambiguous.into_iter().map(as_set).collect();
        let mut finer = classify(classes.iter().zip(&ambiguous));
        if finer.1 == count {
            // All take part in the same ones, as for the parity of two bits. So each stands alone.
            let alone = |copy: usize| (!ambiguous[copy].is_empty()).then_some(copy);
            finer = classify(classes.iter().zip((0..places.len()).map(alone)));
        }
        debug_assert!(finer.1 > count);
        (classes, count) = finer;
    }
}

fn as_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// Gives equal keys equal numbers, and counts the different ones.
fn classify<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> (Vec<u32>, usize) {
    let mut seen = IndexSet::<K, RandomState>::default();
    let numbers = keys.map(|key| seen.insert_full(key).0 as u32).collect();
    (numbers, seen.len())
}
