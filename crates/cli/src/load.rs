//! From an input to a net, with what there is to say about it on the way.

use std::ops::Range;

use annotate_snippets::Level;
use petrisynth::formats::{self, Document, ReadError, ReadErrorKind, ReadOptions};
use petrisynth::net::words::counted;
use petrisynth::net::{ExpandError, Limit, Lint, Phase, RepresentedNet, SymmetricNet};

use crate::failure::{Failure, Stage, advice};
use crate::input::Input;
use crate::message::Message;
use crate::run::Run;
use crate::warning::{UNKNOWN_WARNING, names};

/// A generated file can repeat one slip thousands of times.
const MOST_WARNINGS: usize = 10;

/// A net as its file gives it.
pub(crate) struct File<'a> {
    run: &'a Run,
    input: &'a Input,
    options: ReadOptions,
    document: Document,
}

/// Reads the net that a command is about, and warns of what the reader has noticed.
pub(crate) fn file<'a>(run: &'a Run, input: &'a Input) -> Result<File<'a>, Failure> {
    let mut options = run.reading();
    for assignment in &run.flags().set {
        options = options
            .with_assignment(assignment)
            .map_err(|error| Message::diagnostic(Level::ERROR, error.diagnostic()))?;
    }
    let file = File::read(run, input, &bytes(run, input)?, &options)?;
    let warnings = file.document.warnings().iter().map(|warning| {
        let diagnostic = warning.diagnostic();
        let message = Message::diagnostic(Level::WARNING, diagnostic);
        (warning.kind().name(), diagnostic.span(), message)
    });
    let unknown = file
        .document
        .allowed()
        .filter(|(name, _)| !names().contains(name));
    let unknown = unknown.map(|(name, span)| {
        let message = Message::warning(format!("there is no warning `{name}`"));
        let help = format!("the warnings are {}", names().join(", "));
        (UNKNOWN_WARNING, Some(span), message.with_help(help))
    });
    file.warn(warnings.chain(unknown));
    Ok(file)
}

impl<'a> File<'a> {
    pub(crate) fn read(
        run: &'a Run,
        input: &'a Input,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<Self, Failure> {
        let document = formats::read(bytes, options).map_err(|error| refusal(input, &error))?;
        let options = options.clone();
        Ok(File {
            run,
            input,
            options,
            document,
        })
    }

    /// How it was read, with the parameters that the user has set.
    pub(crate) fn options(&self) -> &ReadOptions {
        &self.options
    }

    pub(crate) fn document(&self) -> &Document {
        &self.document
    }

    /// Whether it holds a high-level strategy, and not a game.
    pub(crate) fn is_strategy(&self) -> bool {
        self.symmetric().is_labelled()
    }

    /// The net's name, or else the file's.
    pub(crate) fn title(&self) -> String {
        match (self.symmetric().name(), self.input) {
            ("", Input::File(path)) => path.file_stem().unwrap_or_default().display().to_string(),
            (name, _) => name.to_owned(),
        }
    }

    pub(crate) fn symmetric(&self) -> &SymmetricNet {
        self.document.net()
    }

    /// The represented net, for a command that takes any net as a game.
    pub(crate) fn game(&self) -> Result<RepresentedNet, Failure> {
        self.represented(true)
    }

    /// The represented net, for a command that serves plain nets too.
    pub(crate) fn net(&self) -> Result<RepresentedNet, Failure> {
        self.represented(self.symmetric().is_game())
    }

    /// The represented net, without a look for slips.
    pub(crate) fn expand(&self) -> Result<RepresentedNet, Failure> {
        RepresentedNet::new(self.symmetric(), self.run.begin(Phase::Expanding))
            .map_err(|error| self.not_expanded(error))
    }

    /// Whether a flag or the file itself allows the warning of that name.
    pub(crate) fn allows(&self, warning: &str) -> bool {
        let mut flagged = self.run.flags().allow.iter();
        flagged.any(|name| name == warning) || self.document.allows(warning)
    }

    /// Prints the warnings that are not allowed. Each has a name, and perhaps a place in the file.
    pub(crate) fn warn(
        &self,
        warnings: impl IntoIterator<Item = (&'static str, Option<Range<usize>>, Message)>,
    ) {
        let mut warnings = warnings.into_iter().filter(|(name, ..)| !self.allows(name));
        for (name, span, message) in warnings.by_ref().take(MOST_WARNINGS) {
            debug_assert!(names().contains(&name), "`--allow` does not know `{name}`");
            let silencer = format!("`--allow {name}` silences this");
            self.run
                .say(&self.locate(message.with_note(silencer), span));
        }
        if let others @ 1.. = warnings.count() {
            let text = format!("and {}", counted(others, "other warning"));
            self.run.say(&Message::warning(text));
        }
    }

    fn represented(&self, is_game: bool) -> Result<RepresentedNet, Failure> {
        let net = self.expand()?;
        let mut lints = if self.is_strategy() {
            Vec::new()
        } else {
            net.lints()
        };
        lints.retain(|lint| is_game || !lint.needs_game());
        let warning = |lint: Lint| {
            let message = Message::warning(lint.display(self.symmetric()));
            (lint.name(), self.document.lint_span(lint), message)
        };
        self.warn(lints.into_iter().map(warning));
        Ok(net)
    }

    fn not_expanded(&self, error: ExpandError) -> Failure {
        let span = self.document.error_span(&error);
        let limit = match error {
            ExpandError::Stopped(stopped) => return stopped.into(),
            _ if error.is_wrong_declaration() => {
                return Failure::Refused(self.locate(Message::error(&error), span));
            }
            ExpandError::PlaceTooLarge { limit, .. }
            | ExpandError::TransitionTooLarge { limit, .. }
            | ExpandError::GoalTooLarge { limit, .. }
            | ExpandError::ProcessTooLarge { limit, .. } => Some(limit),
            _ => None,
        };
        let note = self
            .locate(Message::error(&error), span)
            .with_any_help(limit.map(advice));
        Failure::Stopped {
            reason: error.to_string(),
            note: Some(note),
        }
    }

    fn locate(&self, message: Message, span: Option<Range<usize>>) -> Message {
        message.at(self.input, Some(self.document.source_text()).zip(span))
    }
}

pub(crate) fn bytes(run: &Run, input: &Input) -> Result<Vec<u8>, Failure> {
    run.enter(match input {
        Input::Standard => Stage::Waiting,
        Input::File(_) => Stage::Reading,
    });
    let most = run.control().limits().input_bytes;
    let bytes = input.bytes(most).map_err(|cause| {
        Message::io(format_args!("cannot read `{input}`"), &cause).with_any_help(input.hint())
    })?;
    run.enter(Stage::Reading);
    let limit = Limit::InputBytes(most);
    bytes.ok_or_else(|| Failure::past(limit, format_args!("`{input}` is past {limit}")))
}

pub(crate) fn refusal(input: &Input, error: &ReadError) -> Failure {
    let diagnostic = error.diagnostic();
    let span = error.source_text().zip(diagnostic.span());
    let message = Message::diagnostic(Level::ERROR, diagnostic).at(input, span);
    match error.kind() {
        ReadErrorKind::Limit(limit) => Failure::Stopped {
            reason: diagnostic.message().to_owned(),
            note: Some(message.with_any_help(diagnostic.help().is_none().then(|| advice(limit)))),
        },
        _ => message.into(),
    }
}
