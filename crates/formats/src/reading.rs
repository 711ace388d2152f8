//! What every reader works with: the text, the limits, and the warnings so far.

use petrisynth_net::{Limit, Limits};

use crate::diagnostic::{Fault, ReadErrorKind, Result, Shown, WarningKind, Warnings};
use crate::source::{Source, Span};

pub(crate) struct Reading<'a> {
    pub(crate) source: &'a Source,
    pub(crate) limits: &'a Limits,
    pub(crate) warnings: Warnings,
}

impl Reading<'_> {
    pub(crate) fn dropped_transition(&mut self, name: &str, span: Span) {
        let message = format!("the transition {} has no arcs, and is dropped", Shown(name));
        self.warnings.push(
            WarningKind::IsolatedTransition,
            span,
            message,
            "connect or remove it",
        );
    }
}

/// Refuses `what` if its `size` is more than `bound`, the value of `limit`.
pub(crate) fn within(
    size: impl TryInto<u64>,
    bound: u64,
    limit: fn(u64) -> Limit,
    span: Span,
    what: &str,
) -> Result<()> {
    match size.try_into() {
        Ok(size) if size <= bound => Ok(()),
        _ => Err(past(limit(bound), Some(span), what)),
    }
}

/// Refuses a net with too many places, of which the last is declared at `span`.
pub(crate) fn admit_places(count: usize, limits: &Limits, span: Span) -> Result<()> {
    within(count, limits.places, Limit::Places, span, "the net")
}

/// As [`admit_places`], for transitions.
pub(crate) fn admit_transitions(count: usize, limits: &Limits, span: Span) -> Result<()> {
    within(
        count,
        limits.transitions,
        Limit::Transitions,
        span,
        "the net",
    )
}

pub(crate) fn past(limit: Limit, span: Option<Span>, what: &str) -> Fault {
    Fault::new(
        ReadErrorKind::Limit(limit),
        span,
        format!("{what} is past {limit}"),
    )
}

/// Refuses what is past a bound of the reader itself. The user did not set that, so the message says
/// what is too large, and names no limit.
pub(crate) fn past_fixed(kind: Limit, span: Span, message: String) -> Fault {
    Fault::new(ReadErrorKind::Limit(kind), Some(span), message).help("no setting allows more")
}

/// A number of tokens, as every format writes it.
pub(crate) fn parse_count(text: &str, span: Span) -> Result<u32> {
    text.trim().parse().map_err(|_| {
        let expected = format!("a whole number from 0 to {}", u32::MAX);
        Fault::malformed(span, format!("expected {expected}, found {}", Shown(text)))
    })
}

/// Where the nodes of a net are declared, by their indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spans {
    pub(crate) classes: Vec<Span>,
    pub(crate) places: Vec<Span>,
    pub(crate) transitions: Vec<Span>,
    pub(crate) goals: Vec<Span>,
    pub(crate) processes: Vec<Span>,
}

/// How much deeper a recursive reader may go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depth {
    now: u64,
    most: u64,
}

impl Depth {
    /// No setting of the limit goes past this, so that a stack of 2 MiB is always enough.
    const CEILING: u64 = 300;

    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            now: 0,
            most: Self::most(limits),
        }
    }

    pub(crate) fn most(limits: &Limits) -> u64 {
        limits.nesting.min(Self::CEILING)
    }

    pub(crate) fn deeper(self, span: Span) -> Result<Self> {
        if self.now < self.most {
            return Ok(Self {
                now: self.now + 1,
                ..self
            });
        }
        let limit = Limit::Nesting(self.most);
        Err(match self.most {
            Self::CEILING => past_fixed(
                limit,
                span,
                format!("this term is over {} levels deep", self.most),
            ),
            _ => past(limit, Some(span), "this term"),
        })
    }
}
