//! Decoded text, and positions in it.
//!
//! Every span of this crate is a range of bytes of a [`Source`], on character boundaries.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Bytes between two remembered positions; it bounds the cost of one look-up.
const STRIDE: usize = 256;

/// A range of bytes of a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The least span that covers this one and another.
    pub(crate) fn to(self, last: Self) -> Self {
        Self::new(self.start.min(last.start), self.end.max(last.end))
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Position {
    const START: Self = Self { line: 1, column: 1 };

    fn after(mut self, bytes: &[u8]) -> Self {
        for &byte in bytes {
            match byte {
                b'\n' => (self.line, self.column) = (self.line + 1, 1),
                0x80..=0xBF => {}
                _ => self.column += 1,
            }
        }
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// The text of a file as the readers saw it: UTF-8 in NFC, with no byte-order mark, and with `\n` for
/// every line end. Spans index it. Clones share the text.
#[derive(Clone)]
pub struct Source(Arc<Shared>);

struct Shared {
    text: String,
    /// The position of every `STRIDE`th byte.
    marks: OnceLock<Vec<Position>>,
}

impl Source {
    pub(crate) fn new(text: String) -> Self {
        Self(Arc::new(Shared {
            text,
            marks: OnceLock::new(),
        }))
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The position of a byte of [`text`](Self::text); an offset past the end means the end.
    ///
    /// The first call reads the whole text. Later ones take constant time, however long the line.
    pub fn position(&self, offset: usize) -> Position {
        let bytes = self.text().as_bytes();
        let marks = self.0.marks.get_or_init(|| {
            let later = bytes.chunks(STRIDE).scan(Position::START, |at, chunk| {
                *at = at.after(chunk);
                Some(*at)
            });
            std::iter::once(Position::START).chain(later).collect()
        });
        let offset = offset.min(bytes.len());
        marks[offset / STRIDE].after(&bytes[offset - offset % STRIDE..offset])
    }

    /// The character at a position that another parser reported.
    pub(crate) fn span_at(&self, Position { line, column }: Position) -> Span {
        let text = self.text();
        let lines = text.split_inclusive('\n').take(line.saturating_sub(1));
        let line_start: usize = lines.map(str::len).sum();
        match text[line_start..]
            .char_indices()
            .nth(column.saturating_sub(1))
        {
            Some((at, c)) => Span::new(line_start + at, line_start + at + c.len_utf8()),
            None => self.end(),
        }
    }

    /// The span of a slice of the text.
    pub(crate) fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text().as_ptr().addr();
        Span::new(start, start + part.len())
    }

    /// The empty span after the last visible character.
    pub(crate) fn end(&self) -> Span {
        let end = self.text().trim_end().len();
        Span::new(end, end)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({} bytes)", self.text().len())
    }
}
