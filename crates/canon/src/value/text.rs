//! The data of a described fact: a string of bytes that becomes the fact's tag.
//!
//! A text of at most seven bytes is its own tag. The tag of a longer one is its rank among the long
//! texts of the same value. Nearly all texts fit in two words; the others are chains of such chunks.

use std::ops::Range;

use crate::State;
use crate::form::push_integer;

/// A chunk holds a 1 and then its bytes, so it has at most seven below `SHORT`, and fifteen from
/// `FULL` on.
const SHORT: u128 = 1 << 64;
const FULL: u128 = 1 << 120;

/// The tag of the least long text.
const FIRST_LONG_TAG: u64 = 0xff << 56;

/// A string of bytes. Copying it is cheap, and the copies grow apart.
#[derive(Clone, Copy)]
pub(super) struct Text {
    /// The last bytes.
    chunk: u128,
    /// Where the text before those is in `Texts::prefixes`.
    prefix: usize,
}

impl Text {
    pub(super) const EMPTY: Self = Self {
        chunk: 1,
        prefix: usize::MAX,
    };

    /// The bytes of the last chunk and then their count, so that chunks compare as their bytes do.
    #[inline(always)]
    fn sortable_chunk(self) -> u128 {
        let bits = self.chunk.ilog2();
        self.chunk << (u128::BITS - bits) | u128::from(bits)
    }
}

/// A fact with a long text.
struct Long {
    first_chunk: u128,
    /// Where the others are in `Texts::later_chunks`.
    later_chunks: Range<u32>,
    fact: usize,
}

/// The memory behind the long texts of one value.
#[derive(Default)]
pub(super) struct Texts {
    prefixes: Vec<Text>,
    long: Vec<Long>,
    later_chunks: Vec<u128>,
}

impl Texts {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.prefixes.clear();
        self.long.clear();
        self.later_chunks.clear();
    }

    /// Appends an integer to a text, at seven bits to a byte.
    #[inline(always)]
    pub(super) fn append(&mut self, text: &mut Text, integer: u64) {
        if integer < 0x80 && text.chunk < FULL {
            text.chunk = text.chunk << 8 | u128::from(integer);
        } else {
            text.chunk = self.append_bytes(text.chunk, &mut text.prefix, integer);
        }
    }

    /// Returns the last chunk, which so can stay in registers on the usual path.
    #[cold]
    #[inline(never)]
    fn append_bytes(&mut self, mut chunk: u128, prefix: &mut usize, mut integer: u64) -> u128 {
        loop {
            if chunk >= FULL {
                self.prefixes.push(Text {
                    chunk,
                    prefix: *prefix,
                });
                (chunk, *prefix) = (Text::EMPTY.chunk, self.prefixes.len() - 1);
            }
            let goes_on = integer >= 0x80;
            chunk = chunk << 8 | u128::from(goes_on) << 7 | u128::from(integer & 0x7f);
            if !goes_on {
                return chunk;
            }
            integer >>= 7;
        }
    }

    /// The tag for a fact with this text. That of a long text is left to [`Self::rank`].
    #[inline(always)]
    pub(super) fn tag(&mut self, text: Text, fact: usize) -> u64 {
        if text.prefix != Text::EMPTY.prefix {
            self.note_chain(text, fact);
        } else if text.chunk >= SHORT {
            self.long.push(Long {
                first_chunk: text.sortable_chunk(),
                later_chunks: 0..0,
                fact,
            });
        }
        text.chunk as u64
    }

    #[inline(never)]
    fn note_chain(&mut self, mut text: Text, fact: usize) {
        let start = self.later_chunks.len();
        while let Some(&prefix) = self.prefixes.get(text.prefix) {
            self.later_chunks.push(text.sortable_chunk());
            text = prefix;
        }
        self.later_chunks[start..].reverse();
        let end = u32::try_from(self.later_chunks.len()).expect("a value has under 60 GB of data");
        self.long.push(Long {
            first_chunk: text.sortable_chunk(),
            later_chunks: start as u32..end,
            fact,
        });
    }

    /// Gives the facts with long texts their tags.
    #[inline]
    pub(super) fn rank(&mut self, state: &mut State) {
        if !self.long.is_empty() {
            self.rank_long(state);
        }
    }

    /// Appends the long texts of a state that has been ranked, once each and in the order of their
    /// tags. Each starts with its number of chunks, and a 0 ends the list.
    pub(super) fn write_long(&self, state: &State, bytes: &mut Vec<u8>) {
        let tag = |long: &Long| state.facts[long.fact].tag;
        for equal in self.long.chunk_by(|a, b| tag(a) == tag(b)) {
            let Range { start, end } = equal[0].later_chunks;
            push_integer(bytes, u64::from(end - start) + 1);
            bytes.extend(equal[0].first_chunk.to_be_bytes());
            for chunk in &self.later_chunks[start as usize..end as usize] {
                bytes.extend(chunk.to_be_bytes());
            }
        }
        push_integer(bytes, 0);
    }

    fn rank_long(&mut self, state: &mut State) {
        let later_chunks = &self.later_chunks;
        if later_chunks.is_empty() {
            number(&mut self.long, |long| long.first_chunk, state);
        } else {
            let chunks = |long: &Long| {
                let Range { start, end } = long.later_chunks;
                (
                    long.first_chunk,
                    &later_chunks[start as usize..end as usize],
                )
            };
            number(&mut self.long, chunks, state);
        }
    }
}

/// Tags the facts by the order of their texts.
#[inline(always)]
fn number<K: Ord>(long: &mut [Long], text: impl Fn(&Long) -> K, state: &mut State) {
    long.sort_unstable_by_key(&text);
    let (mut tag, mut last) = (FIRST_LONG_TAG, &long[0]);
    for next in &*long {
        tag += u64::from(text(next) != text(last));
        state.facts[next.fact].tag = tag;
        last = next;
    }
}
