//! Finds the modes of a transition or a goal by backtracking over its variables.
//!
//! The guard is split into conjuncts, and each is tested as soon as one of its variables is bound.
//! A variable that an equality determines is solved for, not searched. Variables outside the guard
//! come last, so that counting can multiply by their classes. All variables are unbound between
//! two searches.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::binding::{Binding, shifted};
use super::error::{ExpandError, Owner};
use crate::meter::Meter;
use crate::{Colour, ColourTerm, Comparison, Guard, Limit, VariableId};

/// A part of the guard that must have the value `wanted`.
#[derive(Clone, Copy)]
struct Conjunct<'a> {
    guard: &'a Guard,
    wanted: bool,
    /// The steps that a test may take.
    cost: usize,
}

/// `unknown` has the colour of `known`.
#[derive(Clone, Copy)]
struct Equation {
    unknown: ColourTerm,
    known: ColourTerm,
}

struct Step<'a> {
    variable: VariableId,
    equation: Option<Equation>,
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

fn split<'a>(guard: &'a Guard, wanted: bool, conjuncts: &mut Vec<Conjunct<'a>>) {
    match (guard, wanted) {
        (Guard::Not(inner), _) => split(inner, !wanted, conjuncts),
        (Guard::And(parts), true) | (Guard::Or(parts), false) => {
            parts.iter().for_each(|part| split(part, wanted, conjuncts));
        }
        (Guard::And(parts) | Guard::Or(parts), _) if parts.len() == 1 => {
            split(&parts[0], wanted, conjuncts)
        }
        _ => conjuncts.push(Conjunct {
            guard,
            wanted,
            cost: guard.subguards().count(),
        }),
    }
}

impl Conjunct<'_> {
    /// An equality, read in both directions.
    fn equations(self) -> impl Iterator<Item = Equation> {
        let sides = match (self.guard, self.wanted) {
            (&Guard::Compare(left, Comparison::Equal, right), true)
            | (&Guard::Compare(left, Comparison::NotEqual, right), false) => {
                Some([(left, right), (right, left)])
            }
            _ => None,
        };
        sides
            .into_iter()
            .flatten()
            .map(|(unknown, known)| Equation { unknown, known })
    }

    fn fails(self, binding: &Binding) -> bool {
        binding.decide(self.guard) == Some(!self.wanted)
    }
}

impl<'a> ModeSearch<'a> {
    pub(super) fn new(binding: &Binding<'a>, owner: Owner) -> Self {
        let rule = owner.rule(binding.net);
        let mut conjuncts = Vec::new();
        split(&rule.guard, true, &mut conjuncts);
        let satisfiable = !conjuncts.iter().any(|conjunct| conjunct.fails(binding));
        conjuncts.sort_by_key(|conjunct| conjunct.cost);

        // What becomes solvable once a variable is bound; under `None`, what is so at once.
        let mut solvable = BTreeMap::<_, Vec<_>>::new();
        let mut tests = BTreeMap::<_, Vec<_>>::new();
        let mut in_guard = Vec::new();
        for &conjunct in &conjuncts {
            for equation in conjunct.equations() {
                solvable
                    .entry(equation.known.variable())
                    .or_default()
                    .push(equation);
            }
            for variable in BTreeSet::from_iter(
                conjunct
                    .guard
                    .colour_terms()
                    .filter_map(ColourTerm::variable),
            ) {
                in_guard.push(variable);
                tests.entry(variable).or_default().push(conjunct);
            }
        }

        let guarded = tests.len();
        let mut unordered = in_guard.iter().chain(&rule.variables);
        let mut equations = solvable.remove(&None).unwrap_or_default();
        let (mut steps, mut bound) = (Vec::new(), BTreeSet::new());
        loop {
            let equation = equations.pop();
            let variable = match equation {
                Some(Equation { unknown, .. }) => unknown.variable(),
                None => match unordered.next() {
                    Some(&variable) => Some(variable),
                    None => {
                        return Self {
                            owner,
                            satisfiable,
                            steps,
                            guarded,
                        };
                    }
                },
            };
            if let Some(variable) = variable.filter(|&variable| bound.insert(variable)) {
                equations.extend(solvable.remove(&Some(variable)).unwrap_or_default());
                steps.push(Step {
                    variable,
                    equation,
                    tests: tests.remove(&variable).unwrap_or_default(),
                });
            }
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
            .map(|step| binding.class(step.variable.into()).len() as u64);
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
        let class = binding.class(self.variable.into());
        let solve = |Equation { unknown, known }| {
            Some(shifted(binding.colour(known)?, -i64::from(unknown.shift), &class).index())
        };
        self.equation
            .and_then(solve)
            .map_or(class.clone(), |only| only..only + 1)
    }
}
