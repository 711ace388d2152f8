//! The normal form of a bag: sorted by key, each key once, and no count of zero.

use std::fmt::Display;

use crate::flat::Rows;
use crate::id::PlaceId;

/// The bag of a goal that has these tokens.
pub(super) fn bag(tokens: impl IntoIterator<Item = (PlaceId, u32)>) -> Box<[(PlaceId, u32)]> {
    let mut bag = Vec::from_iter(tokens);
    // A sum that saturates is still more than any safe marking holds.
    _ = normalize(&mut bag);
    bag.into()
}

/// For each place, the ids of the bags that name it, in order.
pub(super) fn transpose<Id: Copy>(
    bags: &Rows<(PlaceId, u32)>,
    place_count: usize,
    id: impl Fn(usize) -> Id + Copy,
) -> Rows<Id> {
    let row = |at| bags[at].iter().map(move |(p, _)| (p.index(), id(at)));
    Rows::grouped(place_count, (0..bags.len()).flat_map(row))
}

/// A bag in the words of the language: `Green(r1), 2 * Queue`.
pub(crate) fn in_words<K: Copy, N: Display>(bag: &[(K, u32)], name: impl Fn(K) -> N) -> String {
    let spell = |&(key, count): &(K, u32)| match count {
        1 => name(key).to_string(),
        _ => format!("{count} * {}", name(key)),
    };
    Vec::from_iter(bag.iter().map(spell)).join(", ")
}

/// Sorts a bag by key, adds up repeated keys and drops zeros.
///
/// A sum that does not fit saturates, and the first such key is the error.
pub(crate) fn normalize<K: Copy + Ord>(bag: &mut Vec<(K, u32)>) -> Result<(), K> {
    let mut overflow = None;
    bag.retain(|&(_, count)| count > 0);
    bag.sort_unstable_by_key(|&(key, _)| key);
    bag.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 = kept.1.checked_add(next.1).unwrap_or_else(|| {
                overflow.get_or_insert(kept.0);
                u32::MAX
            });
        }
        same
    });
    overflow.map_or(Ok(()), Err)
}
