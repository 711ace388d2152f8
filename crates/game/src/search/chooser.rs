//! The commitment sets of the tokens that are about to wait, found by trial and learning.
//!
//! The first proposal grants everything. Each lost proposal leaves a clause over the permissions
//! that lost it, and a SAT solver finds a most permissive proposal that no clause rules out. A
//! clause that also rests on earlier decisions has a selector, so that when no proposal is left, the
//! solver's core says which of those decisions are to blame.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use petrisynth_net::Stopped;

use super::budget::Budget;
use super::position::Permission;
use super::reason::Reason;

/// A rough figure for what the solver keeps per variable or literal.
const SOLVER_BYTES: usize = 64;

pub(super) struct Chooser {
    /// The permissions to decide, in ascending order, and the current proposal.
    open: Vec<Permission>,
    granted: Vec<bool>,
    /// Made on the first clause: most nodes never need one.
    clauses: Option<Box<Clauses>>,
    /// Set once no proposal is left.
    refuted: Option<Reason>,
}

struct Clauses {
    solver: BasicSolver,
    literals: Vec<Option<Lit>>,
    selectors: Vec<Lit>,
    premises: Vec<Reason>,
    bytes: usize,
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

    pub(super) fn open(&self) -> &[Permission] {
        &self.open
    }

    /// The permissions that the current proposal grants.
    pub(super) fn proposal(&self) -> impl Iterator<Item = Permission> {
        let values = self.open.iter().zip(&self.granted);
        values.filter_map(|(&permission, &granted)| granted.then_some(permission))
    }

    /// Rules out all proposals that agree with the current one on what the reason pins.
    pub(super) fn reject(&mut self, mut reason: Reason) {
        let mut own = Vec::new();
        reason.pinned.retain(|permission| {
            let found = self.open.binary_search(permission);
            own.extend(found);
            found.is_err()
        });
        if own.is_empty() {
            self.refuted.get_or_insert(reason);
            return;
        }
        let clauses = self.clauses.get_or_insert_with(|| {
            Box::new(Clauses {
                solver: BasicSolver::default(),
                literals: vec![None; self.open.len()],
                selectors: Vec::new(),
                premises: Vec::new(),
                bytes: 64 * SOLVER_BYTES + self.open.len() * size_of::<Option<Lit>>(),
            })
        });
        let solver = &mut clauses.solver;
        let mut clause: Vec<Lit> = Vec::new();
        for at in own {
            let granting = *clauses.literals[at]
                .get_or_insert_with(|| Lit::new(solver.new_var(lbool::TRUE, true), true));
            clause.push(if self.granted[at] {
                !granting
            } else {
                granting
            });
        }
        clauses.bytes += (clause.len() + 2) * SOLVER_BYTES + reason.bytes();
        if !(reason.pinned.is_empty() && reason.watched.is_empty()) {
            let selector = Lit::new(solver.new_var_default(), true);
            clause.push(!selector);
            clauses.selectors.push(selector);
            clauses.premises.push(reason);
        }
        solver.add_clause_reuse(&mut clause);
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
                for (granted, literal) in self.granted.iter_mut().zip(&clauses.literals) {
                    *granted = literal.is_none_or(|l| solver.value_lit(l) != lbool::FALSE);
                }
            } else {
                let mut reason = Reason::default();
                for (selector, premise) in clauses.selectors.iter().zip(&clauses.premises) {
                    if solver.unsat_core_contains_var(selector.var()) {
                        reason.absorb(premise);
                    }
                }
                self.refuted = Some(reason);
            }
        }
        Ok(self.refuted.clone())
    }

    pub(super) fn bytes(&self) -> usize {
        self.open.len() * (size_of::<Permission>() + 1)
            + self.clauses.as_ref().map_or(0, |c| c.bytes)
    }
}
