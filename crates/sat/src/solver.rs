//! The solver, its charges, and the few encodings that several crates need.

use std::fmt;

use ahash::AHashMap;
use batsat::callbacks::{AsyncInterrupt, AsyncInterruptHandle};
use batsat::{Solver, SolverInterface, SolverOpts, Theory, TheoryArg, lbool};
use petrisynth_run::{Meter, Stopped};

use crate::literal::Lit;

/// The operations that it takes to assign one variable, and to analyse one conflict.
const ASSIGNMENT_COST: usize = 12;
const CONFLICT_COST: usize = 400;

/// A growing set of clauses. A variable is false in a model unless the clauses gave a reason to
/// change it, so a model differs little from the one before.
pub struct Sat {
    solver: Solver<AsyncInterrupt>,
    truth: Lit,
    conjunctions: AHashMap<Box<[Lit]>, Lit>,
    clause: Vec<batsat::Lit>,
    literals: usize,
}

impl Sat {
    /// A solver without clauses.
    pub fn new() -> Self {
        let options = SolverOpts {
            min_learnts_lim: 2000,
            ..SolverOpts::default()
        };
        let mut solver = Solver::new(options, AsyncInterrupt::default());
        let truth = Lit::of(solver.new_var_default());
        solver.add_clause_reuse(&mut vec![truth.0]);
        Self {
            solver,
            truth,
            conjunctions: AHashMap::new(),
            clause: Vec::new(),
            literals: 0,
        }
    }

    /// The literal that always holds.
    pub fn truth(&self) -> Lit {
        self.truth
    }

    /// A new variable.
    pub fn variable(&mut self) -> Lit {
        Lit::of(self.solver.new_var_default())
    }

    /// A new variable, for which the solver always tries this value first.
    pub fn variable_preferring(&mut self, value: bool) -> Lit {
        Lit::of(self.solver.new_var(lbool::new(value), true))
    }

    /// A new variable that the solver never decides, and that may stay without a value. A model counts
    /// it as false then, so no clause may have two of them that are not negated.
    ///
    /// Only the consequences of a model cost work, however many such variables there are.
    pub fn consequence(&mut self) -> Lit {
        Lit::of(self.solver.new_var(lbool::UNDEF, false))
    }

    /// Demands that one of the literals holds.
    pub fn add(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(literals.into_iter().map(|lit| lit.0));
        self.literals += self.clause.len() + 2;
        self.solver.add_clause_reuse(&mut self.clause);
    }

    /// A literal that holds exactly if all of these do.
    pub fn all(&mut self, literals: &[Lit]) -> Lit {
        match *literals {
            [] => return self.truth,
            [only] => return only,
            _ => {}
        }
        if let Some(&known) = self.conjunctions.get(literals) {
            return known;
        }
        let all = self.variable();
        for &literal in literals {
            self.add([!all, literal]);
        }
        self.add(literals.iter().map(|&literal| !literal).chain([all]));
        self.conjunctions.insert(literals.into(), all);
        all
    }

    /// A literal that holds exactly if one of these does. It is one of them, or a constant, where it can be.
    pub fn any(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        let mut negations = Vec::from_iter(literals.into_iter().map(|literal| !literal));
        negations.retain(|&literal| literal != self.truth);
        negations.sort_unstable();
        negations.dedup();
        match negations.contains(&!self.truth) {
            true => self.truth,
            false => !self.all(&negations),
        }
    }

    /// A literal that is `then` if the condition holds, and else `otherwise`.
    pub fn either(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            return then;
        }
        let cases = [[!condition, !then], [condition, !otherwise]].map(|ways| !self.any(ways));
        self.any(cases)
    }

    /// Demands that at most one of the literals holds if `condition` does.
    pub fn at_most_one(&mut self, condition: Lit, literals: &[Lit]) {
        let Some((&first, rest)) = literals.split_first() else {
            return;
        };
        // This is true if one of the literals so far is.
        let mut some = first;
        for (index, &literal) in rest.iter().enumerate() {
            self.add([!condition, !some, !literal]);
            if index + 1 < rest.len() {
                let earlier = std::mem::replace(&mut some, self.variable());
                self.add([!earlier, some]);
                self.add([!literal, some]);
            }
        }
    }

    /// Demands, if `condition` holds, that the word of the pairs' first literals is lexicographically no
    /// less than that of their second ones.
    pub fn at_least(&mut self, condition: Lit, pairs: impl IntoIterator<Item = [Lit; 2]>) {
        // This is true if the words agree so far.
        let mut agree = condition;
        for [first, second] in pairs.into_iter().filter(|[first, second]| first != second) {
            let before = std::mem::replace(&mut agree, self.variable());
            self.add([!before, first, !second]);
            self.add([!before, first, agree]);
            self.add([!before, !second, agree]);
        }
    }

    /// New variables of which exactly one holds.
    pub fn one_of(&mut self, count: usize) -> Vec<Lit> {
        let variables = Vec::from_iter((0..count).map(|_| self.variable()));
        self.at_most_one(self.truth, &variables);
        self.add(variables.iter().copied());
        variables
    }

    /// Whether there is a model in which the assumptions hold.
    ///
    /// # Errors
    ///
    /// If the meter stops the call, or its turn is over. What has been learned is kept for the next.
    pub fn solve(&mut self, assumptions: &[Lit], meter: &Meter<'_>) -> Result<bool, Stopped> {
        let mut counter = Counter {
            meter,
            interrupt: self.solver.cb().get_handle(),
            stopped: None,
            levels: 0,
            assigned: usize::MAX,
            counted: 0,
        };
        let cost = |solver: &Solver<_>| {
            solver.num_propagations() as usize * ASSIGNMENT_COST
                + solver.num_conflicts() as usize * CONFLICT_COST
        };
        let before = cost(&self.solver);
        let assumptions = Vec::from_iter(assumptions.iter().map(|lit| lit.0));
        let answer = self.solver.solve_limited_th(&mut counter, &assumptions);
        let rest = (cost(&self.solver) - before).saturating_sub(counter.counted);
        meter.charge(rest + self.solver.num_vars() as usize / 4)?;
        match counter.stopped {
            Some(stopped) if answer == lbool::UNDEF => Err(stopped),
            _ => Ok(answer == lbool::TRUE),
        }
    }

    /// Whether the literal holds in the last model. One that is younger than the model does not.
    pub fn holds(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal.0) == lbool::TRUE
    }

    /// Whether the last call, which found no model, needed this assumption to show that.
    pub fn blames(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumption.0.var())
    }

    /// The number of literals that have been added, as a measure of the work of adding them.
    pub fn size(&self) -> usize {
        self.literals
    }

    /// An estimate of its memory, with the tables that name its variables.
    pub fn bytes(&self) -> usize {
        200 * self.solver.num_vars() as usize + 16 * self.literals
    }
}

impl Default for Sat {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Sat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut sat = f.debug_struct("Sat");
        sat.field("variables", &self.solver.num_vars());
        sat.field("literals", &self.literals)
            .finish_non_exhaustive()
    }
}

/// Counts the work of a running call, and interrupts it. The solver shows its assignment to a theory
/// before each decision, so this is a theory that never objects.
struct Counter<'w, 'a> {
    meter: &'w Meter<'a>,
    interrupt: AsyncInterruptHandle,
    stopped: Option<Stopped>,
    levels: usize,
    /// The number of assigned variables at the last decision.
    assigned: usize,
    counted: usize,
}

impl Counter<'_, '_> {
    fn count(&mut self, operations: usize) {
        self.counted += operations;
        match self.meter.spend(operations) {
            Err(stopped) if self.stopped.is_none() => {
                self.stopped = Some(stopped);
                self.interrupt.interrupt_async();
            }
            _ => {}
        }
    }
}

impl Theory for Counter<'_, '_> {
    fn partial_check(&mut self, state: &mut TheoryArg<'_>) {
        let assigned = state.model().len();
        let before = std::mem::replace(&mut self.assigned, assigned);
        self.count(assigned.saturating_sub(before) * ASSIGNMENT_COST);
    }

    fn final_check(&mut self, _: &mut TheoryArg<'_>) {}

    fn create_level(&mut self) {
        self.levels += 1;
    }

    fn pop_levels(&mut self, count: usize) {
        self.levels -= count;
        self.count(CONFLICT_COST);
    }

    fn n_levels(&self) -> usize {
        self.levels
    }

    fn explain_propagation(&mut self, _: batsat::Lit) -> &[batsat::Lit] {
        &[]
    }
}
