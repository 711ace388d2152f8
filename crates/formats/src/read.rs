//! The ways in: bytes to a game, to a strategy, and to a refutation.

use std::ops::Range;

use petrisynth_net::{
    ClassId, ExpandError, GoalId, Limit, Lint, PtNet, Refutation, SymPlaceId, SymProcessId,
    SymTransitionId, SymmetricNet, TransitionId,
};

use crate::decode::decode;
use crate::diagnostic::{Fault, ReadError, ReadErrorKind, Result, Warning};
use crate::draft::Role;
use crate::format::Format;
use crate::hlpg::Settings;
use crate::options::{ReadOptions, check_overrides};
use crate::reading::{Reading, Spans, past};
use crate::source::{Source, Span};
use crate::{apt, hlpg, json, pnml};

/// A net that was read, with what its file says about it.
#[derive(Clone, Debug)]
pub struct Document {
    net: SymmetricNet,
    format: Format,
    settings: Settings,
    warnings: Vec<Warning>,
    source: Source,
    spans: Spans,
}

impl Document {
    /// The net. A P/T net is one with no classes.
    pub fn net(&self) -> &SymmetricNet {
        &self.net
    }

    /// The net alone.
    pub fn into_net(self) -> SymmetricNet {
        self.net
    }

    /// The format that the content showed.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The parameters in the order of the file, with the values that they took.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = (&str, i64)> {
        self.settings
            .parameters
            .iter()
            .map(|(name, value)| (name.as_str(), *value))
    }

    /// The names of the warnings that the file allows, each with its span. Unknown names are kept.
    pub fn allowed(&self) -> impl ExactSizeIterator<Item = (&str, Range<usize>)> {
        let allowed = self.settings.allowed.iter();
        allowed.map(|(name, span)| (name.as_str(), span.range()))
    }

    /// Whether the file allows the warnings of this name.
    pub fn allows(&self, name: &str) -> bool {
        self.settings.allows(name)
    }

    /// What was guessed, ignored or dropped and is not allowed, in the order of the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The text that all spans index.
    pub fn source_text(&self) -> &Source {
        &self.source
    }

    /// Where a class of the net is declared; `None` if the net has no such class.
    pub fn class_span(&self, class: ClassId) -> Option<Range<usize>> {
        nth(&self.spans.classes, class.index())
    }

    /// Where a place of the net is declared; `None` if the net has no such place.
    pub fn place_span(&self, place: SymPlaceId) -> Option<Range<usize>> {
        nth(&self.spans.places, place.index())
    }

    /// Where a goal of the net is stated; `None` if the net has no such goal, or the file states it
    /// in no one place.
    pub fn goal_span(&self, goal: GoalId) -> Option<Range<usize>> {
        nth(&self.spans.goals, goal.index())
    }

    /// Where a transition of the net is declared; `None` if the net has no such transition.
    pub fn transition_span(&self, transition: SymTransitionId) -> Option<Range<usize>> {
        nth(&self.spans.transitions, transition.index())
    }

    /// Where a process of the net is first declared; `None` if the net has no such process.
    pub fn process_span(&self, process: SymProcessId) -> Option<Range<usize>> {
        nth(&self.spans.processes, process.index())
    }

    /// What to point at for a refusal to expand the net, if one part of the file is to blame.
    pub fn error_span(&self, error: &ExpandError) -> Option<Range<usize>> {
        match *error {
            ExpandError::PlaceTooLarge { place, .. } | ExpandError::Overflow { place, .. } => {
                self.place_span(place)
            }
            ExpandError::TransitionTooLarge { transition, .. }
            | ExpandError::MixedAction { transition, .. }
            | ExpandError::TwoTokens {
                transition: Some(transition),
                ..
            } => self.transition_span(transition),
            ExpandError::GoalTooLarge { goal, .. } => self.goal_span(goal),
            ExpandError::ProcessTooLarge { process, .. }
            | ExpandError::EmptyProcess { process, .. }
            | ExpandError::SharedPlace { process, .. }
            | ExpandError::TwoTokens { process, .. } => self.process_span(process),
            _ => None,
        }
    }

    /// What to point at for a lint of the net, if it is about one part of the file.
    pub fn lint_span(&self, lint: Lint) -> Option<Range<usize>> {
        match lint {
            Lint::NeverMarked(place) | Lint::OutsideProcess(place) => self.place_span(place),
            Lint::NoMode(t) | Lint::HiddenWithoutProcess(t) | Lint::NeedlessFairness(t) => {
                self.transition_span(t)
            }
            Lint::EmptyGoal(goal) => self.goal_span(goal),
            Lint::BrokenSymmetry(colour) => self.class_span(self.net.class_of(colour)),
            _ => None,
        }
    }
}

fn nth(spans: &[Span], index: usize) -> Option<Range<usize>> {
    spans.get(index).map(|span| span.range())
}

/// Reads a game or a net. The content tells its format and its encoding.
///
/// # Errors
///
/// At the first thing that is malformed, unsupported or past a limit, and if `options` override a
/// parameter that the file does not have.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document, ReadError> {
    let ((net, spans, settings), format, source, mut warnings) =
        run(bytes, options, |format, reading| {
            if format != Format::Hlpg {
                check_overrides(&options.parameters, &[])?;
            }
            let draft = match format {
                Format::Hlpg => {
                    let read = hlpg::read(reading, &options.parameters);
                    return read.map_err(|fault| hlpg::tina(reading.source).unwrap_or(fault));
                }
                Format::Pnml => {
                    return pnml::read(reading)
                        .map(|(net, spans)| (net, spans, Settings::default()));
                }
                Format::Apt => apt::parse(reading)?,
                Format::Json => json::parse(reading.source)?,
            };
            let (net, spans) = draft.build(Role::Game, reading)?;
            Ok((SymmetricNet::from(&net), spans, Settings::default()))
        })?;
    warnings.retain(|warning| !settings.allows(warning.kind().name()));
    Ok(Document {
        net,
        format,
        settings,
        warnings,
        source,
        spans,
    })
}

/// Reads a strategy, which is a labelled P/T net, from APT, PNML or JSON.
///
/// Every node is kept, with its label if it has one: whether the net is a strategy of some game is
/// for the checker to say. Of the options, only the limits count.
///
/// # Errors
///
/// As [`read`], and if the net has colours or is `.hlpg`. [`read`] reads a high-level strategy.
pub fn read_strategy(bytes: &[u8], options: &ReadOptions) -> Result<PtNet, ReadError> {
    let read = run(bytes, options, |format, reading| match format {
        Format::Apt => Ok(apt::parse(reading)?.build(Role::Strategy, reading)?.0),
        Format::Json => Ok(json::parse(reading.source)?
            .build(Role::Strategy, reading)?
            .0),
        Format::Pnml => pnml::read_strategy(reading),
        Format::Hlpg => {
            let message = "a P/T strategy must be APT, PNML or JSON, and this is none of them";
            Err(Fault::new(ReadErrorKind::Unsupported, None, message)
                .help("a .hlpg strategy has colours: read it as a net, and take its P/T net"))
        }
    });
    read.map(|(net, ..)| net)
}

/// Whether the bytes are JSON whose field `format` says that they are a refutation.
pub fn is_refutation(bytes: &[u8]) -> bool {
    decode(bytes).is_ok_and(|(source, _)| json::is_refutation(&source))
}

/// Reads a refutation, whose plays are transitions of `game`.
///
/// Whether they can fire, and whether they refute the game, is for the checker to say. Of the
/// options, only the limits count.
///
/// ```
/// use petrisynth_formats::{ReadOptions, is_refutation, parse_refutation};
/// use petrisynth_net::PtNetBuilder;
///
/// let mut builder = PtNetBuilder::new("call");
/// let ring = builder.add_transition("ring");
/// let text = br#"{"format": "petrisynth-refutation", "version": 1, "plays": [["ring"]]}"#;
/// assert!(is_refutation(text));
/// assert_eq!(parse_refutation(text, &builder.build()?, &ReadOptions::new())?.plays(), [[ring]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the file is malformed, is no refutation or is past a limit; and with
/// [`ReadErrorKind::OtherGame`] at the first name that the game does not have.
pub fn parse_refutation(
    bytes: &[u8],
    game: &PtNet,
    options: &ReadOptions,
) -> Result<Refutation, ReadError> {
    let read = run(bytes, options, |format, reading| match format {
        Format::Json => json::parse_refutation(reading.source, game),
        _ => Err(Fault::new(
            ReadErrorKind::Unsupported,
            None,
            "a refutation must be JSON",
        )),
    });
    read.map(|(plays, ..)| Refutation::new(plays))
}

/// The plays of [`parse_refutation`].
///
/// # Errors
///
/// As that function.
pub fn read_refutation(
    bytes: &[u8],
    game: &PtNet,
    options: &ReadOptions,
) -> Result<Vec<Vec<TransitionId>>, ReadError> {
    Ok(parse_refutation(bytes, game, options)?.plays().to_vec())
}

/// Decodes the bytes, and lets `reader` read the text.
fn run<T>(
    bytes: &[u8],
    options: &ReadOptions,
    reader: impl FnOnce(Format, &mut Reading<'_>) -> Result<T>,
) -> Result<(T, Format, Source, Vec<Warning>), ReadError> {
    let limits = &options.limits;
    if bytes.len() as u64 > limits.input_bytes {
        return Err(past(Limit::InputBytes(limits.input_bytes), None, "the file").into_error(None));
    }
    let (source, warnings) = decode(bytes)?;
    let mut reading = Reading {
        source: &source,
        limits,
        warnings,
    };
    let result = Format::of(&source).and_then(|format| Ok((reader(format, &mut reading)?, format)));
    let (value, format) = result.map_err(|fault| fault.into_error(Some(&source)))?;
    let warnings = reading.warnings.finish();
    Ok((value, format, source, warnings))
}
