//! The data of a described fact: a string of bytes that becomes the fact's tag.
//!
//! Nearly all texts have at most seven bytes. Such a text is one word and is its own tag. A longer
//! one is a chain of words, and its tag is its rank among the long texts of the same value.

use std::ops::Range;

use crate::State;

/// A word holds a 1 and then its bytes, so it is full from this value on.
const FULL: u64 = 1 << 56;

/// The tag of the least long text.
const FIRST_LONG_TAG: u64 = 0xff << 56;

/// A string of bytes. Copying it is cheap, and the copies grow apart.
#[derive(Clone, Copy)]
pub(super) struct Text {
    /// The last bytes.
    word: u64,
    /// Where the text before those is in `Texts::prefixes`.
    prefix: usize,
}

impl Text {
    pub(super) const EMPTY: Self = Self {
        word: 1,
        prefix: usize::MAX,
    };

    /// The bytes of the last word and then their count, so that words compare as their bytes do.
    fn sortable_word(self) -> u64 {
        let bits = self.word.ilog2();
        self.word << (u64::BITS - bits) | u64::from(bits)
    }
}

/// The memory behind the long texts of one value.
#[derive(Default)]
pub(super) struct Texts {
    prefixes: Vec<Text>,
    /// Each fact with a long text, and where that is in `words`.
    long: Vec<(usize, Range<usize>)>,
    words: Vec<u64>,
}

impl Texts {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.prefixes.clear();
        self.long.clear();
        self.words.clear();
    }

    /// The text followed by an integer, at seven bits to a byte.
    #[inline(always)]
    pub(super) fn append(&mut self, text: Text, integer: u64) -> Text {
        if integer < 0x80 && text.word < FULL {
            Text {
                word: text.word << 8 | integer,
                ..text
            }
        } else {
            self.append_bytes(text, integer)
        }
    }

    #[cold]
    fn append_bytes(&mut self, mut text: Text, mut integer: u64) -> Text {
        loop {
            if text.word >= FULL {
                self.prefixes.push(text);
                text = Text {
                    prefix: self.prefixes.len() - 1,
                    ..Text::EMPTY
                };
            }
            let goes_on = integer >= 0x80;
            text.word = text.word << 8 | u64::from(goes_on) << 7 | integer & 0x7f;
            if !goes_on {
                return text;
            }
            integer >>= 7;
        }
    }

    /// The tag for a fact with this text. That of a long text is left to [`Self::rank`].
    #[inline(always)]
    pub(super) fn tag(&mut self, text: Text, fact: usize) -> u64 {
        if text.prefix != Text::EMPTY.prefix {
            self.note_long(text, fact);
        }
        text.word
    }

    fn note_long(&mut self, mut text: Text, fact: usize) {
        let start = self.words.len();
        self.words.push(text.sortable_word());
        while let Some(&prefix) = self.prefixes.get(text.prefix) {
            text = prefix;
            self.words.push(text.sortable_word());
        }
        self.words[start..].reverse();
        self.long.push((fact, start..self.words.len()));
    }

    /// Gives the facts with long texts their tags.
    #[inline]
    pub(super) fn rank(&mut self, state: &mut State) {
        if self.long.is_empty() {
            return;
        }
        let words = |(_, range): &(usize, Range<usize>)| &self.words[range.clone()];
        self.long.sort_unstable_by_key(words);
        let runs = self.long.chunk_by(|a, b| words(a).iter().eq(words(b)));
        for (tag, alike) in (FIRST_LONG_TAG..).zip(runs) {
            for &(fact, _) in alike {
                state.facts[fact].tag = tag;
            }
        }
    }
}
