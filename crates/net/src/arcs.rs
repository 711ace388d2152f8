//! Reads the arcs of a preset, a postset, a goal or a marking: places in order, each with a count.

use crate::id::PlaceId;

/// The places.
#[inline]
pub fn places(arcs: &[(PlaceId, u32)]) -> impl ExactSizeIterator<Item = PlaceId> + Clone + '_ {
    arcs.iter().map(|&(place, _)| place)
}

/// The count for a place, which is 0 if it has no arc.
#[inline]
pub fn tokens_on(arcs: &[(PlaceId, u32)], place: PlaceId) -> u32 {
    let at = arcs.binary_search_by_key(&place, |&(place, _)| place);
    at.map_or(0, |at| arcs[at].1)
}

/// Whether the place has an arc.
#[inline]
pub fn touches(arcs: &[(PlaceId, u32)], place: PlaceId) -> bool {
    tokens_on(arcs, place) > 0
}

/// Whether a safe marking can hold all these tokens.
#[inline]
pub fn is_set(arcs: &[(PlaceId, u32)]) -> bool {
    arcs.iter().all(|&(_, count)| count == 1)
}
