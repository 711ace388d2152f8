//! Sets as sorted vectors, which is how the engines keep all of them.

use petrisynth_net::arcs::{places, touches};
use petrisynth_net::{PlaceId, PtNet, TransitionId};

pub(crate) fn holds<T: Ord>(set: &[T], item: T) -> bool {
    set.binary_search(&item).is_ok()
}

/// Says whether the item was new.
pub(crate) fn insert<T: Ord>(set: &mut Vec<T>, item: T) -> bool {
    let at = set.binary_search(&item);
    at.map_err(|at| set.insert(at, item)).is_err()
}

pub(crate) fn is_subset<T: Ord + Copy>(part: &[T], whole: &[T]) -> bool {
    part.len() <= whole.len() && part.iter().all(|&item| holds(whole, item))
}

/// Turns any vector into a set.
pub(crate) fn normalize<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}

/// The system's places in the transition's preset.
pub(crate) fn system_tokens(net: &PtNet, t: TransitionId) -> impl Iterator<Item = PlaceId> + Clone {
    places(net.preset(t)).filter(|&place| !net.is_env(place))
}

/// Whether a token on the place is gone after the transition, and not replaced.
pub(crate) fn empties(net: &PtNet, t: TransitionId, place: PlaceId) -> bool {
    touches(net.preset(t), place) && !touches(net.postset(t), place)
}

/// Scatters the bits of a number, in the same way on every machine.
pub(crate) fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word ^ word >> 32
}
