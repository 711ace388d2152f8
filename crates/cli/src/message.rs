//! Errors, warnings and notes for standard error, with the line of source that they concern.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use petrisynth::formats::{Diagnostic, Position, Source};

use crate::input::Input;

/// The characters kept on each side of a span's start. A whole PNML file may be one line.
const REACH: usize = 400;

#[derive(Clone)]
pub(crate) struct Message {
    level: Box<Level<'static>>,
    text: Box<str>,
    help: Option<String>,
    note: Option<Box<str>>,
    file: Option<String>,
    excerpt: Option<Box<Excerpt>>,
}

#[derive(Clone)]
struct Excerpt {
    position: Position,
    line: String,
    marked: Range<usize>,
    /// Whether `line` lacks the start of the line in the file.
    clipped: bool,
}

impl Message {
    fn new(level: Level<'static>, text: impl ToString) -> Self {
        Message {
            level: Box::new(level),
            text: text.to_string().into(),
            help: None,
            note: None,
            file: None,
            excerpt: None,
        }
    }

    pub(crate) fn error(text: impl ToString) -> Self {
        Message::new(Level::ERROR, text)
    }

    pub(crate) fn warning(text: impl ToString) -> Self {
        Message::new(Level::WARNING, text)
    }

    pub(crate) fn note(text: impl ToString) -> Self {
        Message::new(Level::NOTE, text)
    }

    pub(crate) fn help(text: impl ToString) -> Self {
        Message::new(Level::HELP, text)
    }

    pub(crate) fn io(attempt: impl Display, cause: &io::Error) -> Self {
        let cause = cause.to_string();
        let words = cause
            .split_once(" (os error")
            .map_or(cause.as_str(), |(words, _)| words);
        Message::error(format!("{attempt}: {words}"))
    }

    pub(crate) fn diagnostic(level: Level<'static>, diagnostic: &Diagnostic) -> Self {
        Message::new(level, diagnostic.message()).with_any_help(diagnostic.help())
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        self.with_any_help(Some(help))
    }

    /// Adds advice, if there is any.
    pub(crate) fn with_any_help(mut self, help: Option<impl Into<String>>) -> Self {
        self.help = help.map(Into::into).or(self.help);
        self
    }

    pub(crate) fn with_note(mut self, note: String) -> Self {
        self.note = Some(note.into());
        self
    }

    /// Names the file, and shows the span if there is one.
    pub(crate) fn at(mut self, input: &Input, span: Option<(&Source, Range<usize>)>) -> Self {
        self.file = Some(input.to_string());
        self.excerpt = span.map(|(source, span)| Box::new(Excerpt::new(source, span)));
        self
    }

    /// Prints in colour on a terminal, unless `NO_COLOR` is set.
    pub(crate) fn print(&self) {
        let mut group = Group::with_title(self.level.clone().primary_title(&*self.text));
        if let Some(file) = &self.file {
            group = match &self.excerpt {
                Some(excerpt) => excerpt.show(file, group),
                None => group.element(Origin::path(file)),
            };
        }
        let group = group.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        let group = group.elements(self.note.iter().map(|note| Level::NOTE.message(&**note)));
        // If standard error is closed, there is nowhere left to complain.
        let _ = writeln!(
            anstream::stderr(),
            "{}",
            Renderer::styled().render(&[group])
        );
    }
}

impl Excerpt {
    fn new(source: &Source, span: Range<usize>) -> Self {
        let (before, after) = source.text().split_at(span.start);
        let back = before
            .char_indices()
            .rev()
            .take_while(|&(_, c)| c != '\n')
            .take(REACH);
        let start = back.last().map_or(before.len(), |(at, _)| at);
        let mut line = before[start..].to_owned();
        line.extend(after.chars().take_while(|&c| c != '\n').take(REACH));
        Excerpt {
            position: source.position(span.start),
            marked: span.start - start..(span.end - start).min(line.len()),
            clipped: start > 0 && !before[..start].ends_with('\n'),
            line,
        }
    }

    fn show<'a>(&'a self, file: &'a str, group: Group<'a>) -> Group<'a> {
        let Position { line, column } = self.position;
        let snippet = Snippet::source(&self.line)
            .line_start(line)
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        if self.clipped {
            group
                .element(Origin::path(file).line(line).char_column(column))
                .element(snippet)
        } else {
            group.element(snippet.path(file))
        }
    }
}
