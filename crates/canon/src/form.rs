//! Forms: a renamed state as bytes, equal exactly when the bags of facts are.
//!
//! The facts are sorted by tag, then by a digest of the tuple, and then by the tuple. Each is
//! written as the step from the last tag, the length of its tuple and its colours, all as integers
//! of seven bits to a byte. People store forms, so none of this may change.

use crate::state::Fact;
use crate::{Colour, State};

/// The most bytes that an integer takes.
const LONGEST_INTEGER: usize = 10;

/// In place of a tuple's bytes: it has more than a word of them.
const TOO_LONG: u64 = u64::MAX;

#[derive(Default)]
pub(crate) struct Encoder {
    /// For each fact: its tag, its digest and its index, in one word if they fit.
    keys: Vec<u64>,
    wide_keys: Vec<u128>,
    /// For each fact, the bytes of its tuple from the length on, least significant first.
    tuples: Vec<u64>,
    /// Room for any form of the state. It only ever grows, so it need not be zeroed each time.
    bytes: Vec<u8>,
}

impl Encoder {
    /// Appends the form of the state with each colour renamed.
    pub(crate) fn encode(
        &mut self,
        state: &State,
        rename: impl Fn(Colour) -> u32 + Copy,
        form: &mut Vec<u8>,
    ) {
        let mut bytes = std::mem::take(&mut self.bytes);
        let length = self.encode_over(state, rename, &mut bytes);
        form.extend_from_slice(&bytes[..length]);
        self.bytes = bytes;
    }

    /// Writes that form over the start of `bytes`, which only ever grow, and returns its length.
    pub(crate) fn encode_over(
        &mut self,
        state: &State,
        rename: impl Fn(Colour) -> u32 + Copy,
        bytes: &mut Vec<u8>,
    ) -> usize {
        let (facts, colours) = (&state.facts[..], &state.colours[..]);
        grow(&mut self.keys, facts.len());
        grow(&mut self.tuples, facts.len());
        grow(bytes, LONGEST_INTEGER * (2 * facts.len() + colours.len()));
        let (keys, tuples) = (
            &mut self.keys[..facts.len()],
            &mut self.tuples[..facts.len()],
        );

        let layout = Layout::of(facts);
        summarize_all(facts, colours, rename, layout, keys, tuples);
        if layout.has_tags() {
            keys.sort_unstable();
        } else {
            sort_wide(keys, facts, &mut self.wide_keys);
        }
        if keys.windows(2).any(|pair| layout.is_tie(pair[0], pair[1])) {
            break_ties(keys, layout, state, rename);
        }
        write(state, rename, layout, keys, tuples, bytes)
    }
}

/// Gives each fact its key, and the bytes of its tuple.
#[inline(never)]
fn summarize_all(
    facts: &[Fact],
    colours: &[Colour],
    rename: impl Fn(Colour) -> u32 + Copy,
    layout: Layout,
    keys: &mut [u64],
    tuples: &mut [u64],
) {
    let (keys, tuples) = (&mut keys[..facts.len()], &mut tuples[..facts.len()]);
    for (index, fact) in facts.iter().enumerate() {
        let tuple = &colours[fact.range()];
        let (digest, bytes) = if let [a] = *tuple {
            summarize(&[a], rename)
        } else if let [a, b] = *tuple {
            summarize(&[a, b], rename)
        } else if let [a, b, c] = *tuple {
            summarize(&[a, b, c], rename)
        } else {
            summarize_long(tuple, rename)
        };
        (keys[index], tuples[index]) = (layout.key(fact.tag, digest, index), bytes);
    }
}

#[inline(never)]
fn summarize_long(tuple: &[Colour], rename: impl Fn(Colour) -> u32) -> (u32, u64) {
    match *tuple {
        [a, b, c, d] => summarize(&[a, b, c, d], rename),
        [a, b, c, d, e] => summarize(&[a, b, c, d, e], rename),
        _ => summarize(tuple, rename),
    }
}

/// The digest of a tuple, and its bytes in the form unless they are [`TOO_LONG`].
#[inline(always)]
fn summarize(tuple: &[Colour], rename: impl Fn(Colour) -> u32) -> (u32, u64) {
    let (mut digest, mut bytes, mut all) = (0u32, tuple.len() as u64, 0);
    for (position, &colour) in (1..).zip(tuple) {
        let colour = rename(colour);
        digest = digest.wrapping_mul(1031).wrapping_add(colour);
        bytes |= u64::from(colour) << (8 * (position % 8));
        all |= colour;
    }
    (
        digest,
        if tuple.len() < 8 && all < 0x80 {
            bytes
        } else {
            TOO_LONG
        },
    )
}

/// Sorts keys that have no room for the tags, and are still in the order of their facts.
fn sort_wide(keys: &mut [u64], facts: &[Fact], wide_keys: &mut Vec<u128>) {
    let wide = |(fact, &key): (&Fact, &u64)| u128::from(fact.tag) << 64 | u128::from(key);
    wide_keys.clear();
    wide_keys.extend(facts.iter().zip(&*keys).map(wide));
    wide_keys.sort_unstable();
    for (key, &wide) in keys.iter_mut().zip(&*wide_keys) {
        *key = wide as u64;
    }
}

/// Sorts the facts that have one tag and one digest by their tuples.
#[inline(never)]
fn break_ties(keys: &mut [u64], layout: Layout, state: &State, rename: impl Fn(Colour) -> u32) {
    let fact = |key: &u64| &state.facts[layout.index(*key)];
    let renamed = |key: &u64| state.tuple(fact(key)).iter().map(|&colour| rename(colour));
    let is_tie = |a: &u64, b: &u64| layout.is_tie(*a, *b) && fact(a).tag == fact(b).tag;
    for tied in keys.chunk_by_mut(is_tie).filter(|tied| tied.len() > 1) {
        tied.sort_unstable_by(|a, b| renamed(a).cmp(renamed(b)));
    }
}

/// Writes the facts in the order of their keys, and returns how many bytes that took.
#[inline(never)]
fn write(
    state: &State,
    rename: impl Fn(Colour) -> u32,
    layout: Layout,
    keys: &[u64],
    tuples: &[u64],
    bytes: &mut [u8],
) -> usize {
    let facts = &state.facts[..tuples.len()];
    let (mut end, mut last_tag) = (0, 0);
    for &key in keys {
        let (fact, tuple) = (&facts[layout.index(key)], tuples[layout.index(key)]);
        end = write_integer(bytes, end, fact.tag - last_tag);
        last_tag = fact.tag;
        if tuple == TOO_LONG {
            let tuple = state.tuple(fact);
            end = write_integer(bytes, end, tuple.len() as u64);
            for &colour in tuple {
                end = write_integer(bytes, end, rename(colour).into());
            }
        } else {
            bytes[end..end + 8].copy_from_slice(&tuple.to_le_bytes());
            end += 1 + usize::from(tuple as u8);
        }
    }
    end
}

/// Where the tag, the digest and the index of a fact are in its key.
///
/// A tag is mostly one small number, or one in each half of the word. So the leading zeros that
/// all tags have are left out of both halves, which keeps their order.
#[derive(Clone, Copy)]
struct Layout {
    /// The value of the digest's least bit. The index is below it, and the tag's low half above.
    digest: u64,
    /// What the halves of a tag are multiplied by; zeros if there is no room for them.
    low: u64,
    high: u64,
}

impl Layout {
    #[inline(always)]
    fn of(facts: &[Fact]) -> Self {
        let bits = |word: u64| (word | 1).ilog2() + 1;
        let tags = facts.iter().fold(0, |tags, fact| tags | fact.tag);
        let digest = bits(facts.len() as u64);
        let low = digest + u32::BITS;
        let high = low + bits(tags & u64::from(u32::MAX));
        let has_room = high + bits(tags >> 32) <= u64::BITS;
        let (low, high) = if has_room {
            (1 << low, 1 << high)
        } else {
            (0, 0)
        };
        Self {
            digest: 1 << digest,
            low,
            high,
        }
    }

    #[inline(always)]
    fn has_tags(self) -> bool {
        self.low != 0
    }

    #[inline(always)]
    fn key(self, tag: u64, digest: u32, index: usize) -> u64 {
        // Multiplying for the low half pushes the high one out of the word.
        (tag >> 32) * self.high
            + tag.wrapping_mul(self.low)
            + u64::from(digest) * self.digest
            + index as u64
    }

    #[inline(always)]
    fn index(self, key: u64) -> usize {
        (key & (self.digest - 1)) as usize
    }

    #[inline(always)]
    fn is_tie(self, a: u64, b: u64) -> bool {
        a ^ b < self.digest
    }
}

/// Appends an integer, at seven bits to a byte.
pub(crate) fn push_integer(form: &mut Vec<u8>, integer: u64) {
    let mut bytes = [0; LONGEST_INTEGER];
    let length = write_integer(&mut bytes, 0, integer);
    form.extend_from_slice(&bytes[..length]);
}

/// Writes an integer at a position, and returns the position after it.
#[inline(always)]
fn write_integer(bytes: &mut [u8], mut position: usize, mut integer: u64) -> usize {
    while integer >= 0x80 {
        bytes[position] = integer as u8 | 0x80;
        position += 1;
        integer >>= 7;
    }
    bytes[position] = integer as u8;
    position + 1
}

#[inline(always)]
fn grow<T: Copy + Default>(buffer: &mut Vec<T>, length: usize) {
    if buffer.len() < length {
        buffer.resize(length, T::default());
    }
}
