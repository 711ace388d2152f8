//! From an input to a net, with what there is to say about it on the way.

use std::ops::Range;

use annotate_snippets::Level;
use petrisynth::formats::{self, Document, ReadError, ReadErrorKind, ReadOptions};
use petrisynth::net::{ExpandError, Limit, Lint, Phase, PtNet, RepresentedNet, SymmetricNet};

use crate::args::Common;
use crate::failure::{Failure, Stage, advice};
use crate::input::Input;
use crate::message::Message;
use crate::quantity::counted;
use crate::run::Run;

/// A generated file can repeat one slip thousands of times.
const MOST_WARNINGS: usize = 10;

/// A net as its file gives it.
pub(crate) struct File<'a> {
    input: &'a Input,
    document: Document,
}

pub(crate) fn file<'a>(run: &Run, input: &'a Input, common: &Common) -> Result<File<'a>, Failure> {
    let mut options = ReadOptions::new().with_limits(run.control().limits());
    for assignment in &common.set {
        options = options
            .with_assignment(assignment)
            .map_err(|error| Message::diagnostic(Level::ERROR, error.diagnostic()))?;
    }
    let document = formats::read(&bytes(run, input)?, &options);
    let file = File {
        input,
        document: document.map_err(|error| refusal(input, &error))?,
    };
    warn(run, file.document.warnings(), |warning| {
        let diagnostic = warning.diagnostic();
        file.locate(
            Message::diagnostic(Level::WARNING, diagnostic),
            diagnostic.span(),
        )
    });
    Ok(file)
}

pub(crate) fn strategy(run: &Run, input: &Input) -> Result<PtNet, Failure> {
    let options = ReadOptions::new().with_limits(run.control().limits());
    formats::read_strategy(&bytes(run, input)?, &options).map_err(|error| refusal(input, &error))
}

impl File<'_> {
    pub(crate) fn symmetric(&self) -> &SymmetricNet {
        self.document.net()
    }

    /// The represented net, for a command that takes any net as a game.
    pub(crate) fn game(&self, run: &Run) -> Result<RepresentedNet, Failure> {
        self.represented(run, true)
    }

    /// The represented net, for a command that serves plain nets too.
    pub(crate) fn net(&self, run: &Run) -> Result<RepresentedNet, Failure> {
        self.represented(run, self.symmetric().is_game())
    }

    fn represented(&self, run: &Run, is_game: bool) -> Result<RepresentedNet, Failure> {
        let net = RepresentedNet::new(self.symmetric(), run.begin(Phase::Expanding))
            .map_err(|error| self.too_large(error))?;
        let mut lints = net.lints();
        lints.retain(|lint| is_game || !lint.needs_game());
        warn(run, &lints, |&lint| self.lint(lint));
        Ok(net)
    }

    fn lint(&self, lint: Lint) -> Message {
        let span = match lint {
            Lint::NeverMarked(place) => self.document.place_span(place),
            Lint::NoMode(transition) => self.document.transition_span(transition),
            Lint::BrokenSymmetry(colour) => {
                self.document.class_span(self.symmetric().class_of(colour))
            }
            _ => None,
        };
        self.locate(
            Message::new(Level::WARNING, lint.display(self.symmetric())),
            span,
        )
    }

    fn too_large(&self, error: ExpandError) -> Failure {
        let document = &self.document;
        let (span, limit) = match error {
            ExpandError::Stopped(stopped) => return stopped.into(),
            ExpandError::PlaceTooLarge { place, limit, .. } => {
                (document.place_span(place), Some(limit))
            }
            ExpandError::TransitionTooLarge {
                transition, limit, ..
            } => (document.transition_span(transition), Some(limit)),
            ExpandError::Overflow { place, .. } => (document.place_span(place), None),
            _ => (None, None),
        };
        let note = self
            .locate(Message::error(&error), span)
            .with_help(limit.map(advice));
        Failure::Stopped {
            reason: error.to_string(),
            note: Some(note),
        }
    }

    fn locate(&self, message: Message, span: Option<Range<usize>>) -> Message {
        message.at(self.input, Some(self.document.source_text()).zip(span))
    }
}

fn bytes(run: &Run, input: &Input) -> Result<Vec<u8>, Failure> {
    run.enter(match input {
        Input::Standard => Stage::Waiting,
        Input::File(_) => Stage::Reading,
    });
    let most = run.control().limits().input_bytes;
    let bytes = input.bytes(most).map_err(|cause| {
        Message::io(format_args!("cannot read `{input}`"), &cause).with_help(input.hint())
    })?;
    run.enter(Stage::Reading);
    let limit = Limit::InputBytes(most);
    bytes.ok_or_else(|| Failure::past(limit, format_args!("`{input}` is past {limit}")))
}

fn refusal(input: &Input, error: &ReadError) -> Failure {
    let diagnostic = error.diagnostic();
    let span = error.source_text().zip(diagnostic.span());
    let message = Message::diagnostic(Level::ERROR, diagnostic).at(input, span);
    match error.kind() {
        ReadErrorKind::Limit(limit) => Failure::Stopped {
            reason: diagnostic.message().to_owned(),
            note: Some(message.with_help(diagnostic.help().is_none().then(|| advice(limit)))),
        },
        _ => message.into(),
    }
}

fn warn<T>(run: &Run, causes: &[T], message: impl Fn(&T) -> Message) {
    let (shown, rest) = causes.split_at(causes.len().min(MOST_WARNINGS));
    shown.iter().for_each(|cause| run.say(&message(cause)));
    if !rest.is_empty() {
        run.say(&Message::new(
            Level::WARNING,
            format!("and {}", counted(rest.len(), "other warning")),
        ));
    }
}
