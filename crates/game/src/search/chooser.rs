//! The commitment sets of the tokens that are about to wait, found by trial and learning.
//!
//! The first proposal grants everything. Each lost proposal leaves a clause over the permissions
//! that lost it, and a SAT solver finds a most permissive proposal that no clause rules out. A
//! clause that also rests on earlier decisions has a selector, so that when no proposal is left, the
//! solver's core says which of those decisions are to blame.
//!
//! A generous proposal is lost for few vetoes but perhaps for many permissions, and a long clause
//! rules out little. So once the search is not done quickly, every other proposal is a sparing one.

use std::collections::BTreeMap;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use petrisynth_net::{PtNet, Stopped};

use super::budget::Budget;
use super::position::{Permission, Position};
use super::reason::Reason;

/// A rough figure for what the solver keeps per literal of a clause.
const LITERAL_BYTES: usize = 64;

/// How many proposals are all generous.
const GENEROUS: usize = 8;

pub(super) struct Chooser {
    /// The permissions to decide, in ascending order, and the current proposal.
    open: Vec<Permission>,
    granted: Vec<bool>,
    /// Made on the first clause: most nodes never need one.
    clauses: Option<Box<Clauses>>,
    /// Set once no proposal is left.
    refuted: Option<Reason>,
}

#[derive(Default)]
struct Clauses {
    solver: BasicSolver,
    /// For sets of open permissions, by index, a literal that grants them all.
    literals: BTreeMap<Vec<usize>, Lit>,
    selectors: Vec<Lit>,
    premises: Vec<Reason>,
    /// The clauses that ask for something to be granted.
    demands: Vec<Demand>,
    proposals: usize,
    bytes: usize,
}

/// Refuse one of `granted`, or grant one of the sets in `refused`.
struct Demand {
    granted: Vec<usize>,
    refused: Vec<Vec<usize>>,
}

impl Clauses {
    /// Withdraws from a proposal the disputed permissions that no clause needs.
    fn spare(&self, proposal: &mut [bool]) {
        let generous = proposal.to_vec();
        (self.literals.keys().flatten()).for_each(|&at| proposal[at] = false);
        for Demand { granted, refused } in &self.demands {
            let within = |proposal: &[bool], set: &[usize]| set.iter().all(|&at| proposal[at]);
            if within(&generous, granted) && !refused.iter().any(|set| within(proposal, set)) {
                let set = refused.iter().find(|set| within(&generous, set));
                set.into_iter()
                    .flatten()
                    .for_each(|&at| proposal[at] = true);
            }
        }
    }

    fn granting(&mut self, permissions: &[usize]) -> Lit {
        if let Some(&known) = self.literals.get(permissions) {
            return known;
        }
        let literal = Lit::new(self.solver.new_var(lbool::TRUE, true), true);
        self.literals.insert(permissions.to_vec(), literal);
        self.bytes += 2 * LITERAL_BYTES;
        for &permission in permissions.iter().filter(|_| permissions.len() > 1) {
            let part = self.granting(&[permission]);
            self.add(vec![!literal, part]);
        }
        literal
    }

    fn add(&mut self, mut clause: Vec<Lit>) {
        self.bytes += clause.len() * LITERAL_BYTES;
        self.solver.add_clause_reuse(&mut clause);
    }
}

impl Chooser {
    pub(super) fn new(open: Vec<Permission>) -> Self {
        Self {
            granted: vec![true; open.len()],
            open,
            clauses: None,
            refuted: None,
        }
    }

    /// The permissions that the current proposal grants.
    pub(super) fn proposal(&self) -> impl Iterator<Item = Permission> {
        let values = self.open.iter().zip(&self.granted);
        values.filter_map(|(&permission, &granted)| granted.then_some(permission))
    }

    /// Rules out all proposals for the position's fresh tokens to which the reason applies, as it
    /// does to the current one.
    pub(super) fn reject(&mut self, net: &PtNet, position: &Position, mut reason: Reason) {
        let find = |permission| self.open.binary_search(&permission).ok();
        let granted = reason.granted.iter().filter_map(|&grant| find(grant));
        let granted: Vec<usize> = granted.filter(|&at| self.granted[at]).collect();
        let mut refused: Vec<Vec<usize>> = Vec::new();
        reason.vetoes.retain_mut(|veto| {
            let fresh = veto.places.iter().filter(|&&p| position.is_fresh(p));
            let own: Option<Vec<usize>> = fresh.map(|&p| find((p, veto.transition))).collect();
            // A token that cannot grant the permission makes the veto certain.
            let Some(own) = own else { return false };
            veto.places.retain(|&p| !position.is_fresh(p));
            let is_earlier = veto.stands(net, position);
            if !is_earlier && own.iter().any(|&at| !self.granted[at]) {
                refused.push(own);
            }
            is_earlier
        });
        let premise = reason.before(net, position, &[]);
        if granted.is_empty() && refused.is_empty() {
            self.refuted.get_or_insert(premise);
            return;
        }

        let clauses = self.clauses.get_or_insert_default();
        let mut clause: Vec<Lit> = granted.iter().map(|&at| !clauses.granting(&[at])).collect();
        clause.extend(refused.iter().map(|own| clauses.granting(own)));
        if !premise.is_empty() {
            let selector = Lit::new(clauses.solver.new_var_default(), true);
            clause.push(!selector);
            clauses.bytes += premise.bytes();
            clauses.selectors.push(selector);
            clauses.premises.push(premise);
        }
        clauses.add(clause);
        if !refused.is_empty() {
            clauses.demands.push(Demand { granted, refused });
        }
    }

    /// Moves on to a proposal that has not been ruled out, or says why there is none.
    pub(super) fn advance(&mut self, budget: &Budget<'_>) -> Result<Option<Reason>, Stopped> {
        if let (None, Some(clauses)) = (&self.refuted, &mut self.clauses) {
            let solver = &mut clauses.solver;
            solver.cb_mut().set_stop(budget.watchdog());
            let answer = solver.solve_limited(&clauses.selectors);
            if answer == lbool::UNDEF {
                return Err(budget.stopped());
            } else if answer == lbool::TRUE {
                for (permissions, &literal) in &clauses.literals {
                    if let [at] = permissions[..] {
                        self.granted[at] = solver.value_lit(literal) != lbool::FALSE;
                    }
                }
                clauses.proposals += 1;
                if clauses.proposals > GENEROUS && clauses.proposals % 2 == 1 {
                    clauses.spare(&mut self.granted);
                }
            } else {
                let mut reason = Reason::default();
                for (selector, premise) in clauses.selectors.iter().zip(&clauses.premises) {
                    if solver.unsat_core_contains_var(selector.var()) {
                        reason.absorb(premise.clone());
                    }
                }
                self.refuted = Some(reason);
            }
        }
        Ok(self.refuted.clone())
    }

    pub(super) fn bytes(&self) -> usize {
        let clauses = self
            .clauses
            .as_ref()
            .map_or(0, |clauses| 4096 + clauses.bytes);
        size_of_val(&*self.open) + size_of_val(&*self.granted) + clauses
    }
}
