//! Errors and warnings as data.
//!
//! The readers raise a [`Fault`], which holds only a span. It becomes a [`Diagnostic`] with a line
//! and a column when it leaves the crate.

use std::fmt;
use std::ops::Range;

use petrisynth_net::Limit;

use crate::source::{Position, Source, Span};

/// A message about a file, with the place that it concerns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    help: Option<String>,
    at: Option<(Span, Position)>,
}

impl Diagnostic {
    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it, such as the name that was probably meant.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The bytes of the [`Source`] that it concerns, unless it concerns the whole file or an option.
    pub fn span(&self) -> Option<Range<usize>> {
        self.at.map(|(span, _)| span.range())
    }

    /// Where the [`span`](Self::span) starts.
    pub fn position(&self) -> Option<Position> {
        self.at.map(|(_, position)| position)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position() {
            write!(f, "{position}: ")?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

/// Why a file was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The bytes are not text, or not in the encoding that they claim.
    Encoding,
    /// The text breaks the rules of its format.
    Malformed,
    /// The file asks for something with another meaning, such as inhibitor arcs or a Büchi condition.
    Unsupported,
    /// A parameter override is malformed, or names no parameter of the file.
    Parameter,
    /// The file is past one of the [`Limits`](petrisynth_net::Limits).
    Limit(Limit),
    /// A refutation is well formed, but names a transition that the game does not have.
    OtherGame,
}

/// A refusal to read a file.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{diagnostic}")]
pub struct ReadError {
    kind: ReadErrorKind,
    diagnostic: Box<Diagnostic>,
    text: Option<Source>,
}

impl ReadError {
    /// The kind of cause.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The message and its position.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The text that the diagnostic's span indexes. It is there whenever the span is.
    pub fn source_text(&self) -> Option<&Source> {
        self.text.as_ref()
    }
}

/// What a reader assumed or left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The encoding was guessed, or is not the declared one.
    Encoding,
    /// The file has several nets, and only the first was read.
    SeveralNets,
    /// A transition with no arcs was dropped.
    IsolatedTransition,
    /// Something that may have been meant to matter was ignored, such as an attribute `Bad`.
    Ignored,
    /// Something is missing that nearly every file has, such as the initial marking.
    Incomplete,
}

impl WarningKind {
    /// The [names](Self::name) of all kinds.
    pub const NAMES: &[&str] = &[
        "encoding",
        "several-nets",
        "isolated-transition",
        "ignored",
        "incomplete",
    ];

    /// The name by which a user allows warnings of this kind, such as `isolated-transition`.
    pub fn name(self) -> &'static str {
        Self::NAMES[match self {
            Self::Encoding => 0,
            Self::SeveralNets => 1,
            Self::IsolatedTransition => 2,
            Self::Ignored => 3,
            Self::Incomplete => 4,
        }]
    }
}

/// Something that the author of a readable file should know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    diagnostic: Diagnostic,
}

impl Warning {
    /// The kind of cause.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The message and its position.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.fmt(f)
    }
}

/// The warnings of one reading.
#[derive(Debug)]
pub(crate) struct Warnings {
    source: Source,
    list: Vec<Warning>,
}

impl Warnings {
    pub(crate) fn new(source: &Source) -> Self {
        Self {
            source: source.clone(),
            list: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, kind: WarningKind, span: Span, message: String, help: &str) {
        let at = Some((span, self.source.position(span.start)));
        let diagnostic = Diagnostic {
            message,
            help: Some(help.to_owned()),
            at,
        };
        self.list.push(Warning { kind, diagnostic });
    }

    /// Warns of something that may have been meant to matter.
    pub(crate) fn ignored(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.push(WarningKind::Ignored, span, message.into(), help);
    }

    /// The warnings in the order of the file.
    pub(crate) fn finish(mut self) -> Vec<Warning> {
        self.list
            .sort_by_key(|warning| warning.diagnostic.position());
        self.list
    }
}

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

/// An error on its way out of a reader. It is one word, to keep the frames of recursion small.
#[derive(Debug)]
pub(crate) struct Fault(Box<Cause>);

#[derive(Debug)]
struct Cause {
    kind: ReadErrorKind,
    span: Option<Span>,
    message: String,
    help: Option<String>,
}

impl Fault {
    pub(crate) fn new(kind: ReadErrorKind, span: Option<Span>, message: impl ToString) -> Self {
        // Messages of other crates repeat names as they are.
        let message = message.to_string().replace(char::is_control, " ");
        Self(Box::new(Cause {
            kind,
            span,
            message,
            help: None,
        }))
    }

    pub(crate) fn malformed(span: Span, message: impl ToString) -> Self {
        Self::new(ReadErrorKind::Malformed, Some(span), message)
    }

    pub(crate) fn unsupported(span: Span, message: impl ToString) -> Self {
        Self::new(ReadErrorKind::Unsupported, Some(span), message)
    }

    /// `found` is the offending text, or empty at the end of the file.
    pub(crate) fn expected(span: Span, expected: &str, found: &str) -> Self {
        match found {
            "" => Self::malformed(
                span,
                format!("expected {expected}, found the end of the file"),
            ),
            _ => Self::malformed(span, format!("expected {expected}, found {}", Shown(found))),
        }
    }

    /// Adds advice, unless there is some already.
    pub(crate) fn help(mut self, help: impl ToString) -> Self {
        self.0.help.get_or_insert_with(|| help.to_string());
        self
    }

    /// Adds the nearest known name as advice, if one is near.
    pub(crate) fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, known) {
            Some(near) => self.help(format!("did you mean {}?", Shown(near))),
            None => self,
        }
    }

    pub(crate) fn into_error(self, source: Option<&Source>) -> ReadError {
        let Cause {
            kind,
            span,
            message,
            help,
        } = *self.0;
        let at = span
            .zip(source)
            .map(|(span, source)| (span, source.position(span.start)));
        let diagnostic = Box::new(Diagnostic { message, help, at });
        ReadError {
            kind,
            diagnostic,
            text: source.cloned(),
        }
    }
}

/// The most characters of a user's text that a message repeats, or that are compared for nearness.
const LONGEST_SHOWN: usize = 64;

/// The known name that `name` most likely misspells. Ties go to the least, so that the order of
/// `known` does not matter.
fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    if length > LONGEST_SHOWN {
        return None;
    }
    let tolerance = (length + 1) / 3;
    let lower = name.to_lowercase();
    known
        .into_iter()
        .filter(|other| *other != name && other.chars().count().abs_diff(length) <= tolerance)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, other)| other)
}

/// A user's text inside a message: in backticks, on one line, short, and with no control codes.
pub(crate) struct Shown<'a>(pub(crate) &'a str);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("`")?;
        for (count, c) in self.0.chars().enumerate() {
            match c {
                _ if count == LONGEST_SHOWN => return f.write_str("…`"),
                _ if c == '"' || c == '\'' || c == '\\' || unicode_ident::is_xid_continue(c) => {
                    write!(f, "{c}")?;
                }
                _ => write!(f, "{}", c.escape_debug())?,
            }
        }
        f.write_str("`")
    }
}
