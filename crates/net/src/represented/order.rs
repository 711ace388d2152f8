//! The order in which the search for modes binds a rule's variables.
//!
//! A variable that an equation determines comes as soon as it can be solved for. Next come those
//! that share a pattern with a bound one, since few tokens fit there. Variables that nothing
//! constrains come last, so that counting can multiply by the sizes of their classes.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::conjunct::{Conjunct, Equation};
use super::pattern::Pattern;
use crate::id::VariableId;

/// The binding of one variable.
pub(super) struct Step<'a> {
    pub(super) variable: VariableId,
    pub(super) equation: Option<Equation<'a>>,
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

    // The equations that need each variable, and those that can be solved already.
    let (mut waiting, mut solvable) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    let (mut tests, mut computed) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new());
    for &conjunct in conjuncts {
        for equation in conjunct.equations() {
            let needs = equation.needs();
            solvable.extend(needs.is_empty().then_some(equation));
            computed.extend(equation.is_one_way().then_some(equation.unknown));
            for variable in needs {
                waiting.entry(variable).or_default().push(equation);
            }
        }
        for variable in conjunct.variables() {
            constrained.push(variable);
            tests.entry(variable).or_default().push(conjunct);
        }
    }
    constrained.sort_by_key(|variable| computed.contains(variable));

    let mut others = constrained.iter().chain(variables).copied();
    let mut linked = VecDeque::from_iter(patterns.iter().take(1).flat_map(Pattern::variables));
    let (mut steps, mut bound, mut entered) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    while let Some((variable, equation)) = (solvable.pop())
        .map(|equation| (equation.unknown, Some(equation)))
        .or_else(|| Some((linked.pop_front().or_else(|| others.next())?, None)))
    {
        if !bound.insert(variable) {
            continue;
        }
        let is_ready = |other: &Equation| other.needs().iter().all(|x| bound.contains(x));
        solvable.extend(
            waiting
                .remove(&variable)
                .into_iter()
                .flatten()
                .filter(is_ready),
        );
        let own = in_patterns.remove(&variable).unwrap_or_default();
        let fresh = own.iter().filter(|&&index| entered.insert(index));
        linked.extend(fresh.flat_map(|&index| patterns[index].variables()));
        steps.push(Step {
            variable,
            equation,
            tests: tests.remove(&variable).unwrap_or_default(),
            patterns: own,
        });
    }
    steps
}
