//! The order in which the search for modes binds a rule's variables.
//!
//! A variable that an equation determines comes as soon as it can be solved for. Next come those
//! that share a pattern with a bound one, since few tokens fit there, and then those that have a few
//! *cases*, as `u` has in `u == a + 1 or u == a - 1` once `a` is bound. Variables that nothing
//! constrains come last, so that counting can multiply by the sizes of their classes.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::binding::Binding;
use super::conjunct::{Conjunct, Equation};
use super::pattern::Pattern;
use crate::id::VariableId;

/// A conjunct that could be solved for more variables than these is only tested.
const MAX_UNKNOWNS: usize = 16;

/// The binding of one variable.
pub(super) struct Step<'a> {
    pub(super) variable: VariableId,
    /// Equations of which its colour must solve one, or none if it has to be searched for.
    pub(super) cases: Vec<Equation<'a>>,
    /// The conjuncts that have the variable.
    pub(super) tests: Vec<Conjunct<'a>>,
    /// The indices of the patterns that have it.
    pub(super) patterns: Vec<usize>,
}

impl Step<'_> {
    /// Whether each colour of the variable will do.
    pub(super) fn is_free(&self) -> bool {
        self.tests.is_empty() && self.patterns.is_empty()
    }
}

/// A step for each of the variables, starting from the first pattern if there is one.
pub(super) fn steps<'a>(
    binding: &Binding,
    variables: &[VariableId],
    conjuncts: &[Conjunct<'a>],
    patterns: &[Pattern],
) -> Vec<Step<'a>> {
    let (mut constrained, mut in_patterns) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for (index, pattern) in patterns.iter().enumerate() {
        for variable in BTreeSet::from_iter(pattern.variables()) {
            constrained.push(variable);
            in_patterns.entry(variable).or_default().push(index);
        }
    }

    let mut solver = Solver {
        binding,
        bound: BTreeSet::new(),
        determined: Vec::new(),
        narrowed: VecDeque::new(),
    };
    // The conjuncts that might be solved once a variable is bound, each with its unknowns.
    let (mut waiting, mut tests) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    let mut computed = BTreeSet::new();
    for &conjunct in conjuncts {
        let equations = conjunct.test.equations();
        let unknowns = BTreeSet::from_iter(equations.iter().map(|equation| equation.unknown));
        if unknowns.len() <= MAX_UNKNOWNS {
            solver.solve(conjunct, &unknowns);
            let one_way = equations.iter().filter(|equation| equation.is_one_way());
            computed.extend(one_way.map(|equation| equation.unknown));
            for variable in BTreeSet::from_iter(equations.iter().flat_map(|one| one.needs())) {
                let entry = (conjunct, unknowns.clone());
                waiting.entry(variable).or_default().push(entry);
            }
        }
        for variable in conjunct.test.variables() {
            constrained.push(variable);
            tests.entry(variable).or_default().push(conjunct);
        }
    }
    constrained.sort_by_key(|x| (computed.contains(x), !waiting.contains_key(x)));

    let mut others = constrained.iter().chain(variables).copied();
    let mut linked = VecDeque::from_iter(patterns.iter().take(1).flat_map(Pattern::variables));
    let (mut steps, mut entered) = (Vec::new(), BTreeSet::new());
    let searched = |variable| (variable, Vec::new());
    while let Some((variable, cases)) = (solver.determined.pop())
        .or_else(|| linked.pop_front().map(searched))
        .or_else(|| solver.narrowed.pop_front())
        .or_else(|| others.next().map(searched))
    {
        if !solver.bound.insert(variable) {
            continue;
        }
        for (conjunct, unknowns) in waiting.remove(&variable).into_iter().flatten() {
            solver.solve(conjunct, &unknowns);
        }
        let own = in_patterns.remove(&variable).unwrap_or_default();
        let fresh = own.iter().filter(|&&index| entered.insert(index));
        linked.extend(fresh.flat_map(|&index| patterns[index].variables()));
        steps.push(Step {
            variable,
            cases,
            tests: tests.remove(&variable).unwrap_or_default(),
            patterns: own,
        });
    }
    steps
}

/// Collects the variables that can be solved for, with their cases.
struct Solver<'b, 'a> {
    binding: &'b Binding<'b>,
    bound: BTreeSet<VariableId>,
    /// Those with one case.
    determined: Vec<(VariableId, Vec<Equation<'a>>)>,
    /// Those with several, but fewer than they have colours.
    narrowed: VecDeque<(VariableId, Vec<Equation<'a>>)>,
}

impl<'a> Solver<'_, 'a> {
    fn solve(&mut self, conjunct: Conjunct<'a>, unknowns: &BTreeSet<VariableId>) {
        for &unknown in unknowns.difference(&self.bound) {
            let is_usable = |equation: Equation| {
                equation.unknown == unknown
                    && equation.needs().iter().all(|x| self.bound.contains(x))
            };
            let colours = self.binding.class(unknown.into()).colours.len();
            match conjunct.test.cases(&is_usable) {
                Some(cases) if cases.len() == 1 => self.determined.push((unknown, cases)),
                Some(cases) if cases.len() < colours => self.narrowed.push_back((unknown, cases)),
                _ => {}
            }
        }
    }
}
