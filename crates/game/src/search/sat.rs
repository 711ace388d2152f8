//! Finds permissions that satisfy all clauses of a node, or the premises that rule them all out.
//!
//! A clause with a premise has a selector, so the solver's core says which earlier decisions are to
//! blame. A generous proposal is lost for few vetoes but perhaps for many permissions, and a long
//! clause rules out little. So once it is not done quickly, every other answer is a sparing one.

use std::collections::BTreeMap;

use petrisynth_net::{Meter, Stopped};
use petrisynth_sat::Lit;

use super::clause::Clause;
use super::commitment::Permission;
use super::reason::Reason;
use crate::tuning::search::GENEROUS_ANSWERS;

/// The value of each permission that some clause names.
pub(super) type Assignment = BTreeMap<Permission, bool>;

#[derive(Default)]
pub(super) struct Sat {
    solver: petrisynth_sat::Sat,
    /// For sets of permissions, a literal that grants them all.
    literals: BTreeMap<Vec<Permission>, Lit>,
    /// The selectors, and the clauses that they belong to.
    selectors: Vec<Lit>,
    selected: Vec<usize>,
    /// How many clauses the solver has been given, and how many answers it has found.
    loaded: usize,
    answers: usize,
}

impl Sat {
    /// The clauses must begin with those of the previous call.
    pub(super) fn solve(
        &mut self,
        clauses: &[Clause],
        meter: &Meter<'_>,
    ) -> Result<Result<Assignment, Reason>, Stopped> {
        for (at, clause) in clauses.iter().enumerate().skip(self.loaded) {
            self.load(at, clause);
        }
        self.loaded = clauses.len();

        if !self.solver.solve(&self.selectors, meter)? {
            let mut reason = Reason::default();
            for (selector, &at) in self.selectors.iter().zip(&self.selected) {
                if self.solver.blames(*selector) {
                    reason.absorb(clauses[at].premise.clone());
                }
            }
            return Ok(Err(reason));
        }

        let singles = self.literals.iter().filter(|(set, _)| set.len() == 1);
        let value = |(set, &lit): (&Vec<_>, &Lit)| (set[0], !self.solver.holds(!lit));
        let generous: Assignment = singles.map(value).collect();
        self.answers += 1;
        let is_sparing = self.answers > GENEROUS_ANSWERS && self.answers % 2 == 1;
        Ok(Ok(if is_sparing {
            spare(&generous, clauses)
        } else {
            generous
        }))
    }

    fn load(&mut self, at: usize, clause: &Clause) {
        let refusals = clause.granted.iter();
        let mut literals: Vec<Lit> = refusals.map(|&one| !self.granting(&[one])).collect();
        literals.extend(clause.refused.iter().map(|set| self.granting(set)));
        if !clause.premise.is_empty() {
            let selector = self.solver.variable();
            literals.push(!selector);
            self.selectors.push(selector);
            self.selected.push(at);
        }
        self.solver.add(literals);
    }

    fn granting(&mut self, permissions: &[Permission]) -> Lit {
        if let Some(&known) = self.literals.get(permissions) {
            return known;
        }
        let literal = self.solver.variable_preferring(true);
        self.literals.insert(permissions.to_vec(), literal);
        for &permission in permissions.iter().filter(|_| permissions.len() > 1) {
            let part = self.granting(&[permission]);
            self.solver.add([!literal, part]);
        }
        literal
    }
}

/// Withdraws from an answer the permissions that no clause needs.
fn spare(generous: &Assignment, clauses: &[Clause]) -> Assignment {
    let within = |answer: &Assignment, set: &[Permission]| set.iter().all(|one| answer[one]);
    let mut sparing: Assignment = generous.keys().map(|&one| (one, false)).collect();
    for Clause {
        granted, refused, ..
    } in clauses
    {
        if within(generous, granted) && !refused.iter().any(|set| within(&sparing, set)) {
            let set = refused.iter().find(|set| within(generous, set));
            sparing.extend(set.into_iter().flatten().map(|&one| (one, true)));
        }
    }
    sparing
}
