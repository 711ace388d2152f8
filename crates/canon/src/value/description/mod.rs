//! Turning a nested value into a flat bag of facts, without loss.
//!
//! The data and colours of a value form one *row*. Each entry of a collection has a row of its own,
//! under a *path*: the collections that hold it and their keys. A key that itself holds a
//! collection cannot be part of a path, so an extra vertex stands for it. A path and a row make one
//! fact: their data is its tag, and their colours are its tuple.
//!
//! The colours of the unfinished fact lie at the end of the state's, where they will stay. A
//! collection sets them aside while its entries make their facts.

mod fit;

use std::fmt;

pub(crate) use fit::Constants;

use super::field::{Field, IdUse};
use super::text::{Text, Texts};
use crate::{Colour, Signature, State};

/// In a path, ends it. Otherwise the number of a collection follows, counted from 1 in its row.
const ROW: u64 = 0;

/// In a row or a key, stands for a colour of the tuple. A constant is its index and 1.
const COLOUR: u64 = 0;

/// What is being described.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Row,
    /// A key, in the hope that it can be part of a path.
    Key,
    /// A key that has turned out to hold a collection.
    NestedKey,
}

/// The fact that is being made.
#[derive(Clone, Copy)]
struct Draft {
    path: Text,
    /// The path, and what has been described since.
    text: Text,
    /// Where the tuple starts among the colours of the state.
    start: usize,
    /// How many of its colours belong to the path.
    path_colours: usize,
    /// How many collections the row has had.
    collections: u64,
}

/// A collection whose entries are being described.
#[derive(Clone, Copy)]
struct Collection {
    /// The fact that waits for it to end.
    outer: Draft,
    /// Where the tuple of that is set aside.
    aside: usize,
    /// The start of each entry's path.
    prefix: Text,
}

/// What a [`Symmetric`](crate::Symmetric) value describes itself to.
pub struct Description {
    signature: Signature,
    colour_count: usize,
    constants: Constants,
    draft: Draft,
    part: Part,
    /// The tuples of the drafts that wait for a collection to end.
    set_aside: Vec<Colour>,
    texts: Texts,
    extra_count: usize,
    /// Whether it makes facts without colours too. They have no bearing on symmetry.
    is_whole: bool,
    /// The innermost field around what is being described that has an adapter.
    field: Option<&'static Field>,
    /// Whether ids without a class may have been meant for another class than the first.
    doubts_ids: bool,
    /// The ids and indices without a class that it has met, if it is to note them.
    id_uses: Option<Vec<IdUse>>,
    state: State,
}

impl Description {
    /// The signature that the value must fit.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// Describes data that no symmetry changes.
    #[inline(always)]
    pub fn data(&mut self, value: u64) {
        self.texts.append(&mut self.draft.text, value);
    }

    /// Describes a colour.
    ///
    /// # Panics
    ///
    /// If the signature does not have it, and the canonicalizer is
    /// [strict](crate::Canonicalizer::strict).
    #[inline(always)]
    pub fn colour(&mut self, colour: Colour) {
        if colour.index() < self.colour_count {
            self.data(COLOUR);
            self.state.colours.push(colour);
        } else {
            self.constant(colour);
        }
    }

    /// Describes a collection whose order has no meaning, by a function for the key of an entry and
    /// one for its value. The keys must all be different.
    #[inline]
    pub fn entries_with<E>(
        &mut self,
        entries: impl IntoIterator<Item = E>,
        key: impl Fn(&E, &mut Self),
        value: impl Fn(&E, &mut Self),
    ) {
        let Some(collection) = self.open_collection() else {
            return;
        };
        for entry in entries {
            self.draft.start = self.start_tuple(&collection);
            self.draft.text = collection.prefix;
            self.part = Part::Key;
            key(&entry, self);
            if std::mem::replace(&mut self.part, Part::Row) == Part::Key {
                self.start_row();
            } else {
                self.start_row_of_extra_vertex(collection.outer);
                key(&entry, self);
            }
            value(&entry, self);
            self.finish_row();
        }
        self.close_collection(&collection);
    }

    /// Describes one value for each colour from `first` on. These must be the colours of a class,
    /// or all be constants.
    #[inline]
    pub(super) fn array<T>(&mut self, first: Colour, values: &[T], value: impl Fn(&T, &mut Self)) {
        if first.index() >= self.colour_count {
            return self.array_of_constants(first, values, &value);
        }
        let class = self.signature.class_range(first);
        if class.start != first.0 || class.len() != values.len() {
            self.misfit(first, values.len());
        }
        // This makes the facts that `entries_with` would. All keys have the same text.
        let Some(collection) = self.open_collection() else {
            return;
        };
        let mut text = collection.prefix;
        self.texts.append(&mut text, COLOUR);
        (self.draft.path, self.draft.path_colours) = (text, collection.outer.path_colours + 1);
        self.texts.append(&mut text, ROW);
        for (colour, item) in class.zip(values) {
            self.draft.start = self.start_tuple(&collection);
            (self.draft.text, self.draft.collections) = (text, 0);
            self.state.colours.push(Colour(colour));
            value(item, self);
            self.finish_row();
        }
        self.close_collection(&collection);
    }

    #[cold]
    fn array_of_constants<T>(
        &mut self,
        first: Colour,
        values: &[T],
        value: &dyn Fn(&T, &mut Self),
    ) {
        self.entries_with(
            (first.0..).zip(values),
            |&(colour, _), description| description.colour(Colour(colour)),
            |(_, item), description| value(item, description),
        );
    }

    pub(crate) fn new(signature: &Signature, constants: Constants) -> Self {
        Self {
            signature: signature.clone(),
            colour_count: signature.colour_count(),
            constants,
            draft: Draft::FIRST,
            part: Part::Row,
            set_aside: Vec::new(),
            texts: Texts::default(),
            extra_count: 0,
            is_whole: false,
            field: None,
            doubts_ids: constants == Constants::Refused && signature.class_count() > 1,
            id_uses: None,
            state: State::new(),
        }
    }

    /// A description that leaves out no data.
    pub(crate) fn whole(signature: &Signature) -> Self {
        Self {
            is_whole: true,
            ..Self::new(signature, Constants::Allowed)
        }
    }

    /// Appends what the tags of the last value stand for, where they do not speak for themselves.
    pub(super) fn write_long_texts(&self, bytes: &mut Vec<u8>) {
        self.texts.write_long(&self.state, bytes);
    }

    pub(crate) fn constants(&self) -> Constants {
        self.constants
    }

    /// A state with the symmetries of a value, and how many extra vertices it uses.
    ///
    /// Only states of symmetric values are comparable: tags are numbered afresh for each value, and
    /// facts without colours are left out.
    #[inline]
    pub(crate) fn of(&mut self, describe: impl FnOnce(&mut Self)) -> (&State, usize) {
        (self.draft, self.part, self.extra_count) = (Draft::FIRST, Part::Row, 0);
        self.field = None;
        self.set_aside.clear();
        self.texts.clear();
        self.state.clear();
        self.data(ROW);
        describe(self);
        self.finish_row();
        self.texts.rank(&mut self.state);
        (&self.state, self.extra_count)
    }

    /// Sets the draft aside for a collection, unless that is in a key, which then starts again.
    #[inline(always)]
    fn open_collection(&mut self) -> Option<Collection> {
        if self.part != Part::Row {
            self.part = Part::NestedKey;
            return None;
        }
        self.draft.collections += 1;
        let (outer, aside) = (self.draft, self.set_aside.len());
        if self.state.colours.len() > outer.start {
            self.set_tuple_aside();
        }
        let mut prefix = outer.path;
        self.texts.append(&mut prefix, 2 * outer.collections);
        Some(Collection {
            outer,
            aside,
            prefix,
        })
    }

    /// Starts the tuple of an entry with the colours of its path, and tells where.
    #[inline(always)]
    fn start_tuple(&mut self, collection: &Collection) -> usize {
        let start = self.state.colours.len();
        for index in 0..collection.outer.path_colours {
            self.state
                .colours
                .push(self.set_aside[collection.aside + index]);
        }
        start
    }

    #[inline(always)]
    fn close_collection(&mut self, collection: &Collection) {
        self.draft = Draft {
            start: self.state.colours.len(),
            ..collection.outer
        };
        if self.set_aside.len() > collection.aside {
            self.take_tuple_back(collection.aside);
        }
    }

    /// Takes what the draft holds for its path.
    #[inline(always)]
    fn start_row(&mut self) {
        self.draft.path = self.draft.text;
        self.draft.path_colours = self.state.colours.len() - self.draft.start;
        self.draft.collections = 0;
        self.data(ROW);
    }

    /// Starts an entry again, with a new vertex in place of its key.
    #[cold]
    fn start_row_of_extra_vertex(&mut self, outer: Draft) {
        let colours = &mut self.state.colours;
        colours.truncate(self.draft.start + outer.path_colours);
        colours.push(Colour::new(self.colour_count + self.extra_count));
        self.extra_count += 1;
        self.draft.text = outer.path;
        self.data(2 * outer.collections + 1);
        self.start_row();
    }

    #[inline(always)]
    fn finish_row(&mut self) {
        if self.state.colours.len() > self.draft.start || self.is_whole {
            let tag = self.texts.tag(self.draft.text, self.state.facts.len());
            self.state.finish_fact(tag, self.draft.start);
        }
    }

    #[inline]
    fn set_tuple_aside(&mut self) {
        // Tuples are short, and pushing beats a call to `memcpy`.
        for &colour in &self.state.colours[self.draft.start..] {
            self.set_aside.push(colour);
        }
        self.state.colours.truncate(self.draft.start);
    }

    #[inline]
    fn take_tuple_back(&mut self, aside: usize) {
        for &colour in &self.set_aside[aside..] {
            self.state.colours.push(colour);
        }
        self.set_aside.truncate(aside);
    }

    #[cold]
    fn constant(&mut self, colour: Colour) {
        self.admit(colour, self.place());
        self.data(u64::from(colour.0) + 1);
    }
}

impl Draft {
    const FIRST: Self = Self {
        path: Text::EMPTY,
        text: Text::EMPTY,
        start: 0,
        path_colours: 0,
        collections: 0,
    };
}

impl fmt::Debug for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Description").finish_non_exhaustive()
    }
}
