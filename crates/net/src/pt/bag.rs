//! The normal form of a bag: sorted by key, each key once, and no count of zero.

use std::fmt::Display;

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
