//! Finds the modes of a transition or a goal by backtracking over its variables.
//!
//! The guard is split into conjuncts, and each is tested as soon as one of its variables is bound.
//! A variable that an equality determines is solved for, not searched. Variables outside the guard
//! come last, so that counting can multiply by their classes. All variables are unbound between
//! two searches.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::binding::Binding;
use super::conjunct::{Conjunct, Equation, conjuncts};
use super::error::{ExpandError, Owner};
use crate::meter::Meter;
use crate::{Colour, Limit, VariableId};

struct Step<'a> {
    variable: VariableId,
    equation: Option<Equation<'a>>,
    tests: Vec<Conjunct<'a>>,
}

pub(super) struct ModeSearch<'a> {
    owner: Owner,
    /// False if the guard fails before any variable is bound.
    satisfiable: bool,
    steps: Vec<Step<'a>>,
    /// How many of the steps bind a variable of the guard.
    guarded: usize,
}

impl<'a> ModeSearch<'a> {
    pub(super) fn new(binding: &Binding<'a>, owner: Owner) -> Self {
        let rule = owner.rule(binding.net);
        let conjuncts = conjuncts(binding.net, rule);
        let satisfiable = !conjuncts.iter().any(|conjunct| conjunct.fails(binding));

        // The equations that need each variable, and those that can be solved already.
        let (mut waiting, mut solvable) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        let mut tests = BTreeMap::<_, Vec<_>>::new();
        let (mut in_guard, mut computed) = (Vec::new(), BTreeSet::new());
        for &conjunct in &conjuncts {
            for equation in conjunct.equations() {
                let needs = equation.needs();
                solvable.extend(needs.is_empty().then_some(equation));
                computed.extend(equation.is_one_way().then_some(equation.unknown));
                for variable in needs {
                    waiting.entry(variable).or_default().push(equation);
                }
            }
            for variable in conjunct.variables() {
                in_guard.push(variable);
                tests.entry(variable).or_default().push(conjunct);
            }
        }
        in_guard.sort_by_key(|variable| computed.contains(variable));

        let guarded = tests.len();
        let mut unordered = in_guard.iter().chain(&rule.variables);
        let (mut steps, mut bound) = (Vec::new(), BTreeSet::new());
        while let Some((variable, equation)) = (solvable.pop())
            .map(|equation| (equation.unknown, Some(equation)))
            .or_else(|| Some((*unordered.next()?, None)))
        {
            if bound.insert(variable) {
                let is_ready = |other: &Equation| other.needs().iter().all(|x| bound.contains(x));
                solvable.extend(
                    waiting
                        .remove(&variable)
                        .into_iter()
                        .flatten()
                        .filter(is_ready),
                );
                steps.push(Step {
                    variable,
                    equation,
                    tests: tests.remove(&variable).unwrap_or_default(),
                });
            }
        }
        Self {
            owner,
            satisfiable,
            steps,
            guarded,
        }
    }

    /// The number of modes, or some number above `enough` if there are more than that.
    pub(super) fn count(
        &self,
        binding: &mut Binding,
        meter: &Meter,
        enough: u64,
    ) -> Result<u64, ExpandError> {
        let (guarded, free) = self.steps.split_at(self.guarded);
        let sizes = free
            .iter()
            .map(|step| binding.class(step.variable.into()).colours.len() as u64);
        let (factor, mut count) = (sizes.fold(1, u64::saturating_mul), 0u64);
        self.search(guarded, binding, meter, |_| {
            count = count.saturating_add(factor);
            count <= enough
        })?;
        Ok(count)
    }

    /// The modes, sorted and end to end.
    pub(super) fn modes(
        &self,
        binding: &mut Binding,
        meter: &Meter,
    ) -> Result<Vec<Colour>, ExpandError> {
        let variables = &self.owner.rule(binding.net).variables;
        let mut modes = Vec::new();
        self.search(&self.steps, binding, meter, |binding| {
            modes.extend(
                variables
                    .iter()
                    .filter_map(|&variable| binding.colour(variable.into())),
            );
            true
        })?;
        let rows = || modes.chunks(variables.len().max(1));
        if rows().is_sorted() {
            return Ok(modes);
        }
        let mut sorted: Vec<_> = rows().collect();
        sorted.sort();
        Ok(sorted.concat())
    }

    /// Shows `visit` each way to take `steps`, for as long as it returns true.
    fn search(
        &self,
        steps: &[Step],
        binding: &mut Binding,
        meter: &Meter,
        mut visit: impl FnMut(&Binding) -> bool,
    ) -> Result<(), ExpandError> {
        let limit = meter.limits().bindings;
        let mut tried = 0;
        let mut candidates: Vec<Range<usize>> = Vec::with_capacity(steps.len());
        let mut passed = self.satisfiable;
        loop {
            if passed {
                match steps.get(candidates.len()) {
                    Some(step) => candidates.push(step.candidates(binding)),
                    None if visit(binding) => {}
                    None => break,
                }
            }
            let Some(colour) = candidates
                .last_mut()
                .map(|untried| untried.next().map(Colour::new))
            else {
                break;
            };
            let step = &steps[candidates.len() - 1];
            binding.set(step.variable, colour);
            passed = colour.is_some();
            if !passed {
                candidates.pop();
                continue;
            }
            let mut cost = 0;
            passed = !step
                .tests
                .iter()
                .inspect(|test| cost += test.cost)
                .any(|test| test.fails(binding));
            meter.work(1 + cost)?;
            tried += cost as u64;
            if tried > limit {
                return Err(self.owner.past(binding.net, Limit::Bindings(limit)));
            }
        }
        steps
            .iter()
            .for_each(|step| binding.set(step.variable, None));
        Ok(())
    }
}

impl Step<'_> {
    fn candidates(&self, binding: &Binding) -> Range<usize> {
        match self.equation {
            Some(equation) => equation.solve(binding),
            None => binding.class(self.variable.into()).colours.clone(),
        }
    }
}
