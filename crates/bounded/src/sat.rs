//! An incremental SAT solver whose work is counted, with the few encodings that the learners need.

use ahash::AHashMap;
use batsat::callbacks::{AsyncInterrupt, AsyncInterruptHandle};
use batsat::{Solver, SolverInterface, SolverOpts, Theory, TheoryArg, lbool};

pub(crate) use batsat::Lit;

use crate::work::{Pause, Work};

/// The operations that it takes to assign one variable, and to analyse one conflict.
const ASSIGNMENT_COST: usize = 12;
const CONFLICT_COST: usize = 400;

/// A growing set of clauses. A variable is false in a model unless the clauses gave a reason to
/// change it, so candidates allow little, and differ little from one round to the next.
pub(crate) struct Sat {
    solver: Solver<AsyncInterrupt>,
    truth: Lit,
    conjunctions: AHashMap<Box<[Lit]>, Lit>,
    clause: Vec<Lit>,
    literals: usize,
}

impl Sat {
    pub(crate) fn new() -> Self {
        let options = SolverOpts {
            min_learnts_lim: 2000,
            ..SolverOpts::default()
        };
        let mut solver = Solver::new(options, AsyncInterrupt::default());
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self {
            solver,
            truth,
            conjunctions: AHashMap::new(),
            clause: Vec::new(),
            literals: 0,
        }
    }

    /// The literal that always holds.
    pub(crate) fn truth(&self) -> Lit {
        self.truth
    }

    pub(crate) fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Demands that one of the literals holds.
    pub(crate) fn add(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(literals);
        self.literals += self.clause.len() + 2;
        self.solver.add_clause_reuse(&mut self.clause);
    }

    /// A literal that holds exactly if all of these do.
    pub(crate) fn all(&mut self, literals: &[Lit]) -> Lit {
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

    /// Demands that at most one of the literals holds if `condition` does.
    pub(crate) fn at_most_one(&mut self, condition: Lit, literals: &[Lit]) {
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

    /// Whether there is a model in which the assumptions hold.
    pub(crate) fn solve(&mut self, assumptions: &[Lit], work: &Work<'_>) -> Result<bool, Pause> {
        let mut counter = Counter {
            work,
            interrupt: self.solver.cb().get_handle(),
            pause: None,
            levels: 0,
            assigned: usize::MAX,
            counted: 0,
        };
        let cost = |solver: &Solver<_>| {
            solver.num_propagations() as usize * ASSIGNMENT_COST
                + solver.num_conflicts() as usize * CONFLICT_COST
        };
        let before = cost(&self.solver);
        let answer = self.solver.solve_limited_th(&mut counter, assumptions);
        let rest = (cost(&self.solver) - before).saturating_sub(counter.counted);
        work.charge(rest + self.solver.num_vars() as usize / 4)?;
        match counter.pause {
            Some(Pause::Stopped(stopped)) => Err(stopped.into()),
            _ if answer == lbool::UNDEF => Err(Pause::OutOfSteps),
            _ => Ok(answer == lbool::TRUE),
        }
    }

    /// Whether the literal holds in the last model. One that is younger than the model does not.
    pub(crate) fn holds(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    /// Whether the last call, which found no model, needed this assumption to show that.
    pub(crate) fn blames(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumption.var())
    }

    /// The number of literals that have been added, as a measure of the work of adding them.
    pub(crate) fn size(&self) -> usize {
        self.literals
    }

    /// An estimate of its memory, with the tables that name its variables.
    pub(crate) fn bytes(&self) -> usize {
        200 * self.solver.num_vars() as usize + 16 * self.literals
    }
}

/// Counts the work of a running call, and interrupts it. The solver shows its assignment to a theory
/// before each decision, so this is a theory that never objects.
struct Counter<'w, 'a> {
    work: &'w Work<'a>,
    interrupt: AsyncInterruptHandle,
    pause: Option<Pause>,
    levels: usize,
    /// The number of assigned variables at the last decision.
    assigned: usize,
    counted: usize,
}

impl Counter<'_, '_> {
    fn count(&mut self, operations: usize) {
        self.counted += operations;
        match self.work.spend(operations) {
            Err(pause) if self.pause.is_none() => {
                self.pause = Some(pause);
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

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        &[]
    }
}
