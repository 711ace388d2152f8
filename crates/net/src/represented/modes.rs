//! Finds the modes of a transition or a goal by backtracking over its variables.
//!
//! Each conjunct of the guard is tested as soon as one of its variables is bound. Given a set of
//! tokens, the search is also a join of the rule's patterns with it: a variable takes only the
//! colours that some fitting token has. All variables are unbound between two searches.

use std::cell::Cell;
use std::ops::Range;

use petrisynth_canon::Colour;

use super::binding::Binding;
use super::conjunct::conjuncts;
use super::error::{ExpandError, Owner};
use super::order::{Step, steps};
use super::pattern::Pattern;
use super::relation::Relation;
use super::tokens::TokenSet;
use crate::id::PlaceId;
use crate::{Limit, Meter};

/// The tokens that the patterns of a search must be among.
#[derive(Clone, Copy)]
pub(super) struct Among<'t> {
    pub(super) tokens: &'t TokenSet<'t>,
    /// If given, the first pattern must be this very token.
    pub(super) first: Option<PlaceId>,
}

pub(super) struct ModeSearch<'a> {
    owner: Owner,
    /// False if the guard fails before any variable is bound.
    satisfiable: bool,
    steps: Vec<Step<'a>>,
    patterns: Vec<Pattern>,
    /// It stands for the longest conjunct, if that is worth a table.
    relation: Option<Relation>,
    /// The bindings tried in all its searches, as the limit counts them.
    tried: Cell<u64>,
}

/// The modes of a rule, sorted and end to end.
pub(super) struct ModeList {
    pub(super) colours: Vec<Colour>,
    pub(super) count: usize,
    arity: usize,
}

impl ModeList {
    pub(super) fn iter(&self) -> impl Iterator<Item = &[Colour]> {
        (0..self.count).map(|at| &self.colours[at * self.arity..][..self.arity])
    }

    /// Keeps the modes that `keep` accepts, and stops at its first error.
    pub(super) fn try_retain(
        &mut self,
        mut keep: impl FnMut(&[Colour]) -> Result<bool, ExpandError>,
    ) -> Result<(), ExpandError> {
        let (arity, mut kept) = (self.arity, 0);
        for mode in (0..self.count).map(|at| at * arity..(at + 1) * arity) {
            if keep(&self.colours[mode.clone()])? {
                self.colours.copy_within(mode, kept * arity);
                kept += 1;
            }
        }
        self.count = kept;
        self.colours.truncate(kept * arity);
        Ok(())
    }
}

/// The colours that a variable has yet to take.
enum Untried {
    Range(Range<usize>),
    /// In descending order.
    Listed(Vec<Colour>),
}

impl Untried {
    fn listing(colours: impl Iterator<Item = Colour>) -> Self {
        let mut colours = Vec::from_iter(colours);
        colours.sort_unstable_by(|a, b| b.cmp(a));
        colours.dedup();
        Self::Listed(colours)
    }

    #[inline]
    fn next(&mut self) -> Option<Colour> {
        match self {
            Self::Range(range) => range.next().map(Colour::new),
            Self::Listed(colours) => colours.pop(),
        }
    }
}

impl<'a> ModeSearch<'a> {
    /// A search for the owner's modes. The patterns count wherever it is given tokens.
    pub(super) fn new(binding: &mut Binding<'a>, owner: Owner, patterns: Vec<Pattern>) -> Self {
        let rule = owner.rule(binding.net);
        let mut conjuncts = conjuncts(binding.net, rule);
        let mut relation = conjuncts
            .last()
            .and_then(|&last| Relation::of(last, binding));
        conjuncts.truncate(conjuncts.len() - usize::from(relation.is_some()));
        let steps = steps(binding, &rule.variables, &conjuncts, &patterns);
        if let Some(relation) = &mut relation {
            relation.arrange(steps.iter().map(|step| step.variable));
        }
        Self {
            owner,
            satisfiable: !conjuncts.iter().any(|one| one.test.fails(binding)),
            steps,
            relation,
            patterns,
            tried: Cell::new(0),
        }
    }

    /// The number of modes, or some number above `enough` if there are more than that.
    pub(super) fn count(
        &self,
        among: Option<Among>,
        binding: &mut Binding,
        meter: &Meter,
        enough: u64,
    ) -> Result<u64, ExpandError> {
        let is_bound = |step: &Step| !step.is_free() || self.table_of(step).is_some();
        let end = self
            .steps
            .iter()
            .rposition(is_bound)
            .map_or(0, |last| last + 1);
        let (constrained, free) = self.steps.split_at(end);
        let sizes = free
            .iter()
            .map(|step| binding.class(step.variable.into()).colours.len() as u64);
        let (factor, mut count) = (sizes.fold(1, u64::saturating_mul), 0u64);
        self.search(constrained, among, binding, meter, |_| {
            count = count.saturating_add(factor);
            count <= enough
        })?;
        Ok(count)
    }

    pub(super) fn modes(
        &self,
        among: Option<Among>,
        binding: &mut Binding,
        meter: &Meter,
    ) -> Result<ModeList, ExpandError> {
        let variables = &self.owner.rule(binding.net).variables;
        let mut modes = ModeList {
            colours: Vec::new(),
            count: 0,
            arity: variables.len(),
        };
        self.search(&self.steps, among, binding, meter, |binding| {
            (modes.colours).extend(variables.iter().filter_map(|&x| binding.colour(x.into())));
            modes.count += 1;
            true
        })?;
        if !modes.iter().is_sorted() {
            let mut sorted = Vec::from_iter(modes.iter());
            sorted.sort();
            modes.colours = sorted.concat();
        }
        Ok(modes)
    }

    /// Shows `visit` each way to take `steps`, for as long as it returns true.
    fn search(
        &self,
        steps: &[Step],
        among: Option<Among>,
        binding: &mut Binding,
        meter: &Meter,
        mut visit: impl FnMut(&Binding) -> bool,
    ) -> Result<(), ExpandError> {
        let limit = meter.limits().bindings;
        let mut untried: Vec<Untried> = Vec::with_capacity(steps.len());
        let mut cost = 0;
        let mut passed =
            self.satisfiable && self.all_fit(0..self.patterns.len(), among, binding, &mut cost);
        loop {
            meter.work(1 + cost)?;
            self.tried
                .set(self.tried.get() + std::mem::take(&mut cost) as u64);
            if self.tried.get() > limit {
                return Err(self.owner.past(binding.net, Limit::Bindings(limit)));
            }
            if passed {
                match steps.get(untried.len()) {
                    Some(step) => untried.push(self.colours(step, among, binding, &mut cost)),
                    None if visit(binding) => {}
                    None => break,
                }
            }
            let Some(colour) = untried.last_mut().map(Untried::next) else {
                break;
            };
            let step = &steps[untried.len() - 1];
            binding.set(step.variable, colour);
            if colour.is_none() {
                untried.pop();
                passed = false;
                continue;
            }
            let mut tests = step.tests.iter().inspect(|one| cost += one.cost);
            passed = !tests.any(|one| one.test.fails(binding))
                && self.all_fit(step.patterns.iter().copied(), among, binding, &mut cost);
        }
        steps
            .iter()
            .for_each(|step| binding.set(step.variable, None));
        Ok(())
    }

    fn table_of(&self, step: &Step) -> Option<&Relation> {
        self.relation
            .as_ref()
            .filter(|relation| relation.has(step.variable))
    }

    /// The colours to try for the step's variable.
    fn colours(
        &self,
        step: &Step,
        among: Option<Among>,
        binding: &Binding,
        cost: &mut usize,
    ) -> Untried {
        if let Some(relation) = self.table_of(step) {
            return Untried::listing(relation.next_colours(binding).inspect(|_| *cost += 1));
        }
        match &step.cases[..] {
            [] => {}
            [equation] => {
                let only = equation.solve(binding).map(Colour::index);
                return Untried::Range(only.map_or(0..0, |only| only..only + 1));
            }
            cases => {
                *cost += cases.len();
                return Untried::listing(cases.iter().filter_map(|case| case.solve(binding)));
            }
        }
        let narrowest = among.as_ref().and_then(|among| {
            let lists = (step.patterns.iter()).map(|&at| (at, self.candidates(at, among, binding)));
            Some((among.tokens, lists.min_by_key(|(_, list)| list.len())?))
        });
        let Some((tokens, (at, list))) = narrowest else {
            return Untried::Range(binding.class(step.variable.into()).colours.clone());
        };
        *cost += list.len();
        let pattern = &self.patterns[at];
        let fitting = list
            .iter()
            .filter(|&&token| tokens.fits(token, pattern, binding));
        Untried::listing(
            fitting.filter_map(|&token| tokens.colour_for(step.variable, token, pattern, binding)),
        )
    }

    /// Whether some token fits each of these patterns, as far as their variables are bound.
    #[inline]
    fn all_fit(
        &self,
        mut patterns: impl Iterator<Item = usize>,
        among: Option<Among>,
        binding: &Binding,
        cost: &mut usize,
    ) -> bool {
        let Some(among) = &among else { return true };
        patterns.all(|at| {
            let pattern = &self.patterns[at];
            *cost += 1;
            let is_fixed = at == 0 && among.first.is_some();
            if !is_fixed && let Some(is_there) = among.tokens.has(pattern, binding) {
                return is_there;
            }
            let mut list = self
                .candidates(at, among, binding)
                .iter()
                .inspect(|_| *cost += 1);
            list.any(|&token| among.tokens.fits(token, pattern, binding))
        })
    }

    fn candidates<'t>(&self, at: usize, among: &'t Among, binding: &Binding) -> &'t [PlaceId] {
        match (at, among.first) {
            (0, Some(_)) => among.first.as_slice(),
            _ => among.tokens.candidates(&self.patterns[at], binding),
        }
    }
}
