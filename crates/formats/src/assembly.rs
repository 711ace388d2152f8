//! A symmetric net under construction, for the two readers of high-level nets.
//!
//! Whatever is added comes with its span, so every refusal of the builder gets a position.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use petrisynth_net::{
    ClassId, Colour, ColourTerm, Comparison, Condition, GoalId, GoalKind, Guard, Limit, Limits,
    Signature, SymPlaceId, SymProcessId, SymTransitionId, SymmetricNet, SymmetricNetBuilder,
    SymmetricNetError, Term, VariableId,
};

use crate::diagnostic::{Fault, ReadErrorKind, Result, Shown};
use crate::reading::{Depth, Spans, admit_places, admit_transitions, within};
use crate::source::Span;
use crate::symbols::Name;

/// About what it costs to keep and index one colour, beside its name.
const BYTES_PER_COLOUR: u64 = 64;

/// A term with its sort.
pub(crate) struct Sorted {
    pub(crate) term: Term,
    pub(crate) sort: Vec<ClassId>,
}

impl Sorted {
    pub(crate) fn new(term: impl Into<Term>, class: ClassId) -> Self {
        Self {
            term: term.into(),
            sort: vec![class],
        }
    }

    pub(crate) fn tuple(parts: Vec<Self>) -> Self {
        let sort = parts.iter().flat_map(|part| &part.sort).copied().collect();
        let terms: Vec<_> = parts.into_iter().map(|part| part.term).collect();
        Self {
            term: lone_or(terms, Term::Tuple),
            sort,
        }
    }

    pub(crate) fn times(self, factor: u32) -> Self {
        Self {
            term: factor * self.term,
            ..self
        }
    }
}

/// The only item, or else all of them joined.
pub(crate) fn lone_or<T>(items: Vec<T>, join: impl FnOnce(Vec<T>) -> T) -> T {
    <[T; 1]>::try_from(items).map_or_else(join, |[only]| only)
}

/// An arc of the transition that is being read. The tokens of other statements count as inputs.
pub(crate) struct Arc {
    pub(crate) place: SymPlaceId,
    pub(crate) is_input: bool,
    pub(crate) term: Term,
    pub(crate) span: Span,
}

pub(crate) struct Assembly<'a> {
    pub(crate) builder: SymmetricNetBuilder,
    limits: &'a Limits,
    spans: Spans,
    /// The name and the colours of each class.
    classes: Vec<(String, Range<usize>)>,
    place_sorts: Vec<Vec<ClassId>>,
    hidden: BTreeSet<VariableId>,
    /// The variables that the reader has made up, each with those that decide its colour.
    derived: BTreeMap<VariableId, BTreeSet<VariableId>>,
    /// The bytes that short notations, such as `c[100000]`, have stood for so far.
    expansion: u64,
}

impl<'a> Assembly<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Self {
        let capped = limits.clone().with_nesting(Depth::most(limits));
        Self {
            builder: SymmetricNetBuilder::default().with_limits(&capped),
            limits,
            spans: Spans::default(),
            classes: Vec::new(),
            place_sorts: Vec::new(),
            hidden: BTreeSet::new(),
            derived: BTreeMap::new(),
            expansion: 0,
        }
    }

    /// The numbers from `first` to `last`, as the ends of the names of colours, if the limits allow
    /// that many names with a prefix of this length.
    pub(crate) fn run(
        &mut self,
        prefix: &str,
        (first, last): (i64, i64),
        span: Span,
    ) -> Result<impl Iterator<Item = String> + use<>> {
        let count = (i128::from(last) - i128::from(first) + 1).max(0);
        let what = format!("a run of {count} colours");
        within(count, self.limits.class_size, Limit::ClassSize, span, &what)?;
        self.expand(
            (count as u64).saturating_mul(BYTES_PER_COLOUR + prefix.len() as u64),
            span,
        )?;
        let prefix = prefix.to_owned();
        Ok((first..=last).map(move |number| format!("{prefix}{number}")))
    }

    /// Accounts for `bytes` that the file does not spell out, so that a small file cannot
    /// stand for a huge one.
    pub(crate) fn expand(&mut self, bytes: u64, span: Span) -> Result<()> {
        self.expansion = self.expansion.saturating_add(bytes);
        let bound = self.limits.input_bytes.max(Limits::default().input_bytes);
        within(
            self.expansion,
            bound,
            Limit::InputBytes,
            span,
            "the file, written out in full,",
        )
    }

    pub(crate) fn add_class(
        &mut self,
        name: &Name<'_>,
        colours: &[impl AsRef<str>],
    ) -> Result<ClassId> {
        let class = self
            .builder
            .add_class(&*name.text, colours)
            .map_err(at(name.span))?;
        let start = self.classes.last().map_or(0, |(_, colours)| colours.end);
        self.classes
            .push((name.text.to_string(), start..start + colours.len()));
        self.spans.classes.push(name.span);
        Ok(class)
    }

    pub(crate) fn set_cyclic(&mut self, class: ClassId, span: Span) -> Result<()> {
        self.builder.set_cyclic(class).map(drop).map_err(at(span))
    }

    pub(crate) fn add_variable(
        &mut self,
        name: &str,
        class: ClassId,
        span: Span,
    ) -> Result<VariableId> {
        self.builder.add_variable(name, class).map_err(at(span))
    }

    pub(crate) fn class_name(&self, class: ClassId) -> &str {
        &self.classes[class.index()].0
    }

    pub(crate) fn colours(&self, class: ClassId) -> impl ExactSizeIterator<Item = Colour> + use<> {
        self.classes[class.index()].1.clone().map(Colour::new)
    }

    /// The colour at a position that the class has.
    pub(crate) fn colour(&self, class: ClassId, position: usize) -> Colour {
        Colour::new(self.classes[class.index()].1.start + position)
    }

    /// The colour that lies `shift` steps after `colour`, round its class.
    pub(crate) fn shifted(&self, class: ClassId, colour: Colour, shift: i32) -> Colour {
        let colours = &self.classes[class.index()].1;
        let position = (colour.index() - colours.start) as i64 + i64::from(shift);
        Colour::new(colours.start + position.rem_euclid(colours.len() as i64) as usize)
    }

    /// Refuses a successor or a predecessor in a class that is not cyclic. The builder takes one on
    /// an arc for `x + 1` if the class is one of numbers, but never in a guard.
    pub(crate) fn check_steps(&self, colour: ColourTerm, span: Span) -> Result<()> {
        (self.builder.check_guard(&Guard::equal(colour, colour))).map_err(at(span))
    }

    /// A sort for a message.
    pub(crate) fn show(&self, sort: &[ClassId]) -> String {
        let names: Vec<_> = sort.iter().map(|&class| self.class_name(class)).collect();
        match sort {
            [] => "a plain token".to_owned(),
            [_] => format!("a colour of {}", Shown(names[0])),
            _ => format!("a tuple of {}", Shown(&names.join(" * "))),
        }
    }

    pub(crate) fn expect_sort(
        &self,
        expected: &[ClassId],
        found: &[ClassId],
        span: Span,
    ) -> Result<()> {
        if expected == found {
            return Ok(());
        }
        let (expected, found) = (self.show(expected), self.show(found));
        Err(Fault::malformed(
            span,
            format!("expected {expected}, found {found}"),
        ))
    }

    pub(crate) fn add_place(
        &mut self,
        name: &Name<'_>,
        sort: &[ClassId],
        env: bool,
        bad: bool,
    ) -> Result<SymPlaceId> {
        admit_places(self.place_sorts.len() + 1, self.limits, name.span)?;
        let place = self
            .builder
            .add_place(&*name.text, sort)
            .map_err(at(name.span))?;
        let marked = self
            .builder
            .set_env(place, env)
            .and_then(|builder| builder.set_bad(place, bad));
        marked.map_err(at(name.span))?;
        self.place_sorts.push(sort.to_vec());
        self.spans.places.push(name.span);
        Ok(place)
    }

    pub(crate) fn place_sort(&self, place: SymPlaceId) -> &[ClassId] {
        &self.place_sorts[place.index()]
    }

    pub(crate) fn add_transition(
        &mut self,
        name: &Name<'_>,
        arcs: Vec<Arc>,
        guard: impl Into<Condition>,
        guard_span: Span,
    ) -> Result<SymTransitionId> {
        admit_transitions(self.spans.transitions.len() + 1, self.limits, name.span)?;
        let transition = self.builder.add_transition(&*name.text);
        self.spans.transitions.push(name.span);
        for arc in arcs {
            let added = match arc.is_input {
                true => self.builder.add_input(transition, arc.place, arc.term),
                false => self.builder.add_output(transition, arc.place, arc.term),
            };
            added.map_err(at(arc.span))?;
        }
        self.builder
            .add_condition(transition, guard.into())
            .map(|_| transition)
            .map_err(at(guard_span))
    }

    /// Adds the goal that is stated at `span`.
    pub(crate) fn add_goal(
        &mut self,
        kind: GoalKind,
        span: Span,
        tokens: Vec<Arc>,
        guard: impl Into<Condition>,
        guard_span: Span,
    ) -> Result<GoalId> {
        let goal = self.builder.add_goal(kind);
        self.spans.goals.push(span);
        for arc in tokens {
            (self.builder.add_goal_tokens(goal, arc.place, arc.term)).map_err(at(arc.span))?;
        }
        self.builder
            .add_goal_condition(goal, guard.into())
            .map(|_| goal)
            .map_err(at(guard_span))
    }

    pub(crate) fn add_alternative(
        &mut self,
        goal: GoalId,
        tokens: Vec<Arc>,
        span: Span,
    ) -> Result<()> {
        let span = tokens.first().map_or(span, |first| first.span);
        let tokens = tokens.into_iter().map(|arc| (arc.place, arc.term));
        (self.builder.add_goal_alternative(goal, tokens).map(drop)).map_err(at(span))
    }

    /// Puts the variable after `some`, and with it those of the latest rule that it decides.
    pub(crate) fn add_existential(
        &mut self,
        goal: GoalId,
        x: VariableId,
        span: Span,
    ) -> Result<()> {
        let decided = self.derived.iter().filter(|(_, from)| from.contains(&x));
        for variable in std::iter::once(x).chain(decided.map(|(&variable, _)| variable)) {
            (self.builder.add_goal_existential(goal, variable)).map_err(at(span))?;
        }
        Ok(())
    }

    pub(crate) fn add_process(
        &mut self,
        name: &Name<'_>,
        parameters: &[VariableId],
    ) -> Result<SymProcessId> {
        self.spans.processes.push(name.span);
        (self.builder.add_process(&*name.text, parameters)).map_err(at(name.span))
    }

    pub(crate) fn hide(&mut self, variable: VariableId, span: Span) -> Result<()> {
        self.hidden.insert(variable);
        (self.builder.set_hidden(variable, true).map(drop)).map_err(at(span))
    }

    /// Notes that the variable's colour follows from those of others. It is hidden if one of them is.
    pub(crate) fn derive(
        &mut self,
        variable: VariableId,
        from: impl IntoIterator<Item = VariableId>,
        span: Span,
    ) -> Result<()> {
        let mut sources = BTreeSet::new();
        for source in from {
            sources.insert(source);
            sources.extend(self.derived.get(&source).into_iter().flatten());
        }
        if sources.iter().any(|source| self.hidden.contains(source)) {
            self.hide(variable, span)?;
        }
        self.derived.insert(variable, sources);
        Ok(())
    }

    /// Forgets the made-up variables of earlier rules.
    pub(crate) fn start_rule(&mut self) {
        self.derived.clear();
    }

    pub(crate) fn finish(self) -> (SymmetricNet, Spans) {
        (self.builder.build(), self.spans)
    }
}

/// Gives a refusal of the builder its position.
pub(crate) fn at(span: Span) -> impl Fn(SymmetricNetError) -> Fault {
    move |error| {
        let kind = match error {
            SymmetricNetError::ClassTooLarge { limit, .. } | SymmetricNetError::TooDeep(limit) => {
                ReadErrorKind::Limit(limit)
            }
            SymmetricNetError::TooManyColours => {
                ReadErrorKind::Limit(Limit::ClassSize(Signature::MAX_COLOURS as u64))
            }
            _ => ReadErrorKind::Malformed,
        };
        Fault::new(kind, Some(span), error)
    }
}

/// Compares two tuples, given the comparisons of their parts and the ways to join those.
pub(crate) fn compare_tuples<T>(
    parts: Vec<T>,
    comparison: Comparison,
    all: fn(Vec<T>) -> T,
    any: fn(Vec<T>) -> T,
    span: Span,
) -> Result<T> {
    match comparison {
        Comparison::NotEqual => Ok(lone_or(parts, any)),
        _ if comparison == Comparison::Equal || parts.len() == 1 => Ok(lone_or(parts, all)),
        _ => Err(Fault::malformed(span, "tuples have no order").help("compare their parts")),
    }
}
