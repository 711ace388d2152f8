//! The invariant of a vertex: the sum of the hashes of its facts, with cells in place of vertices.
//!
//! Sums commute, so neither the names of the vertices nor the order of the facts reach the result.
//! A fact is *live* while it has two open vertices. After that it has nothing more to tell.

use super::hash::{absorb, advance, finish, pair};
use super::partition::is_open;
use crate::state::Fact;
use crate::{Colour, State};

/// How many rounds go over all live facts. Most problems are stable by then, and those that are
/// not repay an index of the facts.
pub(super) const SWEEPS: usize = 5;

/// How far back in a tuple a repeated vertex is noticed.
const REPEAT_WINDOW: usize = 3;

/// Spreads all facts, and lists those that are live.
///
/// The tables are generic, so that for arrays the checks of indices are against a constant.
#[inline(never)]
pub(super) fn first_sweep(
    facts: &State,
    live: &mut Vec<Fact>,
    labels: &(impl AsRef<[u32]> + ?Sized),
    sums: &mut (impl AsMut<[u64]> + ?Sized),
) {
    // With equal lengths, one check of an index serves both tables.
    let (colours, labels) = (&facts.colours[..], labels.as_ref());
    let sums = &mut sums.as_mut()[..labels.len()];
    live.clear();
    for fact in &facts.facts {
        if spread(fact.tag, &colours[fact.range()], labels, sums) {
            live.push(*fact);
        }
    }
}

/// Spreads the live facts, and keeps those that stay live.
#[inline(never)]
pub(super) fn sweep(
    live: &mut Vec<Fact>,
    colours: &[Colour],
    labels: &(impl AsRef<[u32]> + ?Sized),
    sums: &mut (impl AsMut<[u64]> + ?Sized),
) {
    let labels = labels.as_ref();
    let sums = &mut sums.as_mut()[..labels.len()];
    let (facts, mut kept) = (&mut live[..], 0);
    for index in 0..facts.len() {
        let fact = facts[index];
        if spread(fact.tag, &colours[fact.range()], labels, sums) {
            facts[kept] = fact;
            kept += 1;
        }
    }
    live.truncate(kept);
}

/// Adds the hash of a fact to the sums of its vertices, and tells whether it is live.
#[inline(always)]
pub(super) fn spread(tag: u64, tuple: &[Colour], labels: &[u32], sums: &mut [u64]) -> bool {
    let mut add = |vertex: Colour, hash: u64| {
        sums[vertex.index()] = sums[vertex.index()].wrapping_add(hash);
    };
    match *tuple {
        [] => false,
        [a] => {
            add(a, finish(absorb(tag, 0)));
            false
        }
        [a, b] => {
            let (first, second) = (labels[a.index()], labels[b.index()]);
            let hash = finish(absorb(
                tag,
                pair(first + 1, if a == b { u32::MAX } else { second }),
            ));
            add(a, hash);
            add(b, advance(hash));
            a != b && is_open(first & second)
        }
        [a, b, c] => {
            let [first, second, third] = [a, b, c].map(|vertex| labels[vertex.index()]);
            let repeats = u32::from(a == b) | u32::from(a == c) << 1 | u32::from(b == c) << 2;
            let hash = finish(absorb(
                absorb(tag, pair(first, second)),
                pair(third, repeats),
            ));
            add(a, hash);
            add(b, advance(hash));
            add(c, advance(advance(hash)));
            is_open(first & second | third & (first | second))
        }
        _ => spread_long(tag, tuple, labels, sums),
    }
}

/// The loops are unrolled for the lengths that are still common.
#[inline(never)]
fn spread_long(tag: u64, tuple: &[Colour], labels: &[u32], sums: &mut [u64]) -> bool {
    let sums = &mut sums[..labels.len()];
    match *tuple {
        [a, b, c, d] => spread_any(tag, &[a, b, c, d], labels, sums),
        [a, b, c, d, e] => spread_any(tag, &[a, b, c, d, e], labels, sums),
        _ => spread_any(tag, tuple, labels, sums),
    }
}

#[inline(always)]
fn spread_any(tag: u64, tuple: &[Colour], labels: &[u32], sums: &mut [u64]) -> bool {
    let (mut hash, mut open) = (tag, 0);
    let mut recent = [None; REPEAT_WINDOW];
    for &vertex in tuple {
        let repeats = recent.iter().fold(0, |bits, &other| {
            bits << 1 | u32::from(other == Some(vertex))
        });
        recent = [Some(vertex), recent[0], recent[1]];
        let label = labels[vertex.index()];
        hash = absorb(hash, pair(label, repeats));
        open += usize::from(is_open(label));
    }
    hash = finish(hash);
    for vertex in tuple {
        sums[vertex.index()] = sums[vertex.index()].wrapping_add(hash);
        hash = advance(hash);
    }
    open > 1
}
