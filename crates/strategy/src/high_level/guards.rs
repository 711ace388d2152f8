//! Finds a short guard that accepts some bindings and rejects others.
//!
//! The guard is a disjunction of *cases*. A case starts as all the answers of one accepted binding,
//! and loses those that it does not need in order to keep the rejected ones out. What the guard says of
//! a binding in neither list is left open, which is what keeps it short.

use std::cmp::Reverse;

use petrisynth_net::{Comparison, Guard, Meter, Stopped};

use super::arcs::Binding;

/// For each question, its answer.
type Answers = Vec<bool>;

/// A guard, as the cases in which it holds. Each is a conjunction.
pub(super) type Cases = Vec<Vec<Guard>>;

/// Cases made of the questions and their negations, or none if they cannot tell the bindings apart.
/// It prefers the earlier questions.
pub(super) fn separate(
    questions: &[Guard],
    accepted: &[Binding<'_>],
    rejected: &[Binding<'_>],
    meter: &Meter<'_>,
) -> Result<Option<Cases>, Stopped> {
    let cost = questions.len() * (accepted.len() + rejected.len());
    meter.work(2 * cost)?;
    let answers = |&binding: &Binding<'_>| questions.iter().map(|q| answer(q, binding)).collect();
    let mut uncovered: Vec<Answers> = accepted.iter().map(answers).collect();
    let rejected: Vec<Answers> = rejected.iter().map(answers).collect();
    let mut whole = Vec::new();
    while let Some(model) = uncovered.first().cloned() {
        meter.work(cost)?;
        if rejected.contains(&model) {
            return Ok(None);
        }
        // The first order keeps `x != y` rather than `x == c1 and y == c2`, and the second keeps
        // `x == c1` rather than `x != c2 and x != c3`.
        let last_first: Vec<_> = (0..questions.len()).rev().collect();
        let mut denials_first = last_first.clone();
        denials_first.sort_by_key(|&at| model[at]);
        let covers =
            |case: &[usize], other: &Answers| case.iter().all(|&at| other[at] == model[at]);
        let mut cases =
            [last_first, denials_first].map(|order| shortened(order, &model, &rejected));
        cases.sort_by_key(|case| {
            let covered = uncovered.iter().filter(|other| covers(case, other));
            (Reverse(covered.count()), case.len())
        });
        uncovered.retain(|other| !covers(&cases[0], other));
        let literal = |&at: &usize| match model[at] {
            true => questions[at].clone(),
            false => negation(&questions[at]),
        };
        whole.push(cases[0].iter().map(literal).collect());
    }
    Ok(Some(whole))
}

/// Drops questions in the given order, as long as those that are left tell `model` from all the
/// rejected. Gives the rest in ascending order.
fn shortened(mut questions: Vec<usize>, model: &Answers, rejected: &[Answers]) -> Vec<usize> {
    let differences = |other: &Answers| {
        questions
            .iter()
            .filter(|&&at| other[at] != model[at])
            .count()
    };
    let mut counts: Vec<_> = rejected.iter().map(differences).collect();
    questions.retain(|&at| {
        let told_apart = || (0..rejected.len()).filter(|&other| rejected[other][at] != model[at]);
        let is_needed = told_apart().any(|other| counts[other] == 1);
        if !is_needed {
            told_apart().for_each(|other| counts[other] -= 1);
        }
        is_needed
    });
    questions.sort_unstable();
    questions
}

/// A question is one comparison or one test of membership.
fn answer(question: &Guard, binding: Binding<'_>) -> bool {
    match *question {
        Guard::Compare(left, comparison, right) => {
            comparison.holds(binding.colour(left), binding.colour(right))
        }
        Guard::Member(colour, subclass) => {
            (binding.net.subclass_colours(subclass)).contains(&binding.colour(colour))
        }
        _ => unreachable!("a question has no connectives"),
    }
}

fn negation(question: &Guard) -> Guard {
    match *question {
        Guard::Compare(left, Comparison::Equal, right) => Guard::not_equal(left, right),
        Guard::Compare(left, Comparison::Less, right) => {
            Guard::compare(left, Comparison::GreaterOrEqual, right)
        }
        Guard::Compare(left, Comparison::Greater, right) => {
            Guard::compare(left, Comparison::LessOrEqual, right)
        }
        _ => !question.clone(),
    }
}
