//! Turning a nested value into a flat bag of facts, without loss.
//!
//! The data and colours of a value form one *row*. Each entry of a collection has a row of its own,
//! under a *path*: the collections that hold it and their keys. A key that itself holds a
//! collection cannot be part of a path, so an extra vertex stands for it. A path and a row make one
//! fact, whose bytes become its tag.

use std::fmt;
use std::ops::Range;

use super::Symmetric;
use crate::form::push_integer;
use crate::{Colour, State};

/// In a path, ends it. Otherwise a collection's slot follows, counted from 1.
const ROW: u8 = 0;

/// The tags from here on number the byte strings that are too long to be their own tags.
const FIRST_LONG_TAG: u64 = 0xff << 56;

#[derive(Default)]
struct Text {
    bytes: Vec<u8>,
    colours: Vec<Colour>,
}

type Length = (usize, usize);

impl Text {
    fn length(&self) -> Length {
        (self.bytes.len(), self.colours.len())
    }

    fn truncate(&mut self, (bytes, colours): Length) {
        self.bytes.truncate(bytes);
        self.colours.truncate(colours);
    }

    /// Moves here what `other` holds past a length.
    fn take_from(&mut self, other: &mut Text, length: Length) {
        self.bytes.extend_from_slice(&other.bytes[length.0..]);
        self.colours.extend_from_slice(&other.colours[length.1..]);
        other.truncate(length);
    }
}

/// What a [`Symmetric`] value describes itself to.
pub struct Description {
    colour_count: usize,
    path: Text,
    /// The unfinished rows, innermost last.
    rows: Text,
    /// How many collections the innermost row has had.
    slots: u64,
    /// While a key is being tried as part of a path: whether it has held a collection.
    key_is_nested: Option<bool>,
    extra_count: usize,
    state: State,
    /// The facts whose bytes do not fit in a tag, with where those are in `long_bytes`.
    long: Vec<(usize, Range<usize>)>,
    long_bytes: Vec<u8>,
}

impl Description {
    /// Describes data that no symmetry changes.
    #[inline]
    pub fn data(&mut self, value: u64) {
        push_integer(&mut self.rows.bytes, value);
    }

    /// Describes a colour.
    #[inline]
    pub fn colour(&mut self, colour: Colour) {
        if colour.index() < self.colour_count {
            self.data(0);
            self.rows.colours.push(colour);
        } else {
            self.data(u64::from(colour.0) + 1);
        }
    }

    /// Describes a collection whose order has no meaning. Its keys must all be different.
    pub fn entries<'a, K, V>(&mut self, entries: impl IntoIterator<Item = (&'a K, &'a V)>)
    where
        K: Symmetric + 'a,
        V: Symmetric + 'a,
    {
        self.collection(entries, |description, (key, value)| {
            description.entry(key, value)
        });
    }

    pub(super) fn collection<E>(
        &mut self,
        entries: impl IntoIterator<Item = E>,
        describe: impl Fn(&mut Self, E),
    ) {
        if self.key_is_nested.is_some() {
            self.key_is_nested = Some(true);
            return;
        }
        let slot = self.slots + 1;
        for entry in entries {
            self.slots = slot;
            describe(self, entry);
        }
        self.slots = slot;
    }

    /// Describes one entry of the collection whose slot is `self.slots`.
    pub(super) fn entry(&mut self, key: &impl Symmetric, value: &impl Symmetric) {
        let (path, row) = (self.path.length(), self.rows.length());
        self.key_is_nested = Some(false);
        key.describe(self);
        let is_nested = self.key_is_nested.take() == Some(true);
        push_integer(&mut self.path.bytes, 2 * self.slots + u64::from(is_nested));
        self.slots = 0;
        if is_nested {
            self.rows.truncate(row);
            self.path
                .colours
                .push(Colour::new(self.colour_count + self.extra_count));
            self.extra_count += 1;
            key.describe(self);
        } else {
            self.path.take_from(&mut self.rows, row);
        }
        value.describe(self);
        self.finish_row(row);
        self.path.truncate(path);
    }

    /// Makes a fact of the path and the innermost row, which starts at `row`. It spoils the path.
    fn finish_row(&mut self, row: Length) {
        self.path.bytes.push(ROW);
        self.path.take_from(&mut self.rows, row);
        let Text { bytes, colours } = &self.path;
        if colours.is_empty() {
            return;
        }
        let mut tag = 0;
        if bytes.len() < 8 {
            tag = bytes
                .iter()
                .fold(1, |tag, &byte| tag << 8 | u64::from(byte));
        } else {
            let start = self.long_bytes.len();
            self.long_bytes.extend_from_slice(bytes);
            self.long
                .push((self.state.fact_count(), start..self.long_bytes.len()));
        }
        self.state.insert(tag, colours);
    }

    pub(crate) fn new(colour_count: usize) -> Self {
        Self {
            colour_count,
            path: Text::default(),
            rows: Text::default(),
            slots: 0,
            key_is_nested: None,
            extra_count: 0,
            state: State::new(),
            long: Vec::new(),
            long_bytes: Vec::new(),
        }
    }

    /// A state with the symmetries of the value, and how many extra vertices it uses.
    ///
    /// Only states of symmetric values are comparable: tags are numbered afresh for each value, and
    /// facts without colours are left out.
    pub(crate) fn of(&mut self, value: &impl Symmetric) -> (&State, usize) {
        self.path.truncate((0, 0));
        self.rows.truncate((0, 0));
        (self.slots, self.key_is_nested, self.extra_count) = (0, None, 0);
        self.state.clear();
        self.long.clear();
        self.long_bytes.clear();
        value.describe(self);
        self.finish_row((0, 0));

        let bytes = |(_, range): &(usize, Range<usize>)| &self.long_bytes[range.clone()];
        self.long.sort_unstable_by_key(bytes);
        for (tag, alike) in (FIRST_LONG_TAG..).zip(self.long.chunk_by(|a, b| bytes(a) == bytes(b)))
        {
            for &(fact, _) in alike {
                self.state.facts[fact].tag = tag;
            }
        }
        (&self.state, self.extra_count)
    }
}

impl fmt::Debug for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Description").finish_non_exhaustive()
    }
}
