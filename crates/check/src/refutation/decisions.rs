//! The tokens of all plays, each named by its causal past, and their decisions as SAT variables.
//!
//! Two tokens are the same if they lie on one place and come from the same transition, fired with
//! the same tokens. A decision that no clause speaks of yet is a refusal.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;

use ahash::HashMap;
use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

/// The steps that one decision of the SAT solver counts for, with what follows from it.
const STEPS_PER_DECISION: usize = 100;
/// The steps that each literal of a new clause counts for, with the conflict that it is learnt from.
const STEPS_PER_LITERAL: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TokenId(usize);

/// A transition with the tokens that it takes, in the order of its preset.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Firing {
    pub(super) transition: TransitionId,
    pub(super) tokens: Vec<TokenId>,
}

/// Lets the meter stop the SAT solver.
struct Metered<'a> {
    meter: &'a Meter<'a>,
    /// The literals of the clauses that the meter has not heard of yet.
    literals: Cell<usize>,
    /// The solver asks more than once before it ends.
    stopped: OnceCell<Stopped>,
}

impl Callbacks for Metered<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: batsat::ClauseKind) {
        self.meter.allocate(32 + size_of_val(clause));
        *self.literals.get_mut() += clause.len();
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.meter.release(32 + size_of_val(clause));
    }

    fn stop(&self) -> bool {
        let steps = STEPS_PER_DECISION + STEPS_PER_LITERAL * self.literals.take();
        if let Err(stopped) = self.meter.work(steps) {
            _ = self.stopped.set(stopped);
        }
        self.stopped.get().is_some()
    }
}

pub(super) struct Decisions<'a> {
    game: &'a PtNet,
    meter: &'a Meter<'a>,
    solver: Solver<Metered<'a>>,
    /// For each token, whether it allows each transition. The environment's tokens have no entries.
    allows: Vec<BTreeMap<TransitionId, Lit>>,
    /// The first of the tokens that a firing makes, or else the initial marking. The number tells
    /// apart the firings of a transition that takes no tokens.
    first_tokens: HashMap<Option<(Firing, usize)>, TokenId>,
}

impl<'a> Decisions<'a> {
    pub(super) fn new(game: &'a PtNet, meter: &'a Meter<'a>) -> Self {
        Self {
            game,
            meter,
            solver: Solver::new(
                SolverOpts::default(),
                Metered {
                    meter,
                    literals: Cell::new(0),
                    stopped: OnceCell::new(),
                },
            ),
            allows: Vec::new(),
            first_tokens: HashMap::default(),
        }
    }

    /// The names of the tokens that come from `origin` and lie on `places`.
    pub(super) fn tokens<'p>(
        &mut self,
        origin: Option<(Firing, usize)>,
        places: &'p [(PlaceId, u32)],
    ) -> impl Iterator<Item = (PlaceId, TokenId)> + use<'p> {
        let TokenId(first) = *self.first_tokens.entry(origin).or_insert_with(|| {
            let first = self.allows.len();
            self.meter.allocate(160 + 48 * places.len());
            self.allows.resize_with(first + places.len(), BTreeMap::new);
            TokenId(first)
        });
        places
            .iter()
            .zip(first..)
            .map(|(arc, id)| (arc.0, TokenId(id)))
    }

    /// Looks for decisions that satisfy all clauses so far. Says whether there are any.
    pub(super) fn solve(&mut self) -> Result<bool, Stopped> {
        self.meter.check()?;
        let answer = self.solver.solve_limited(&[]);
        if let Some(stopped) = self.solver.cb_mut().stopped.take() {
            return Err(stopped);
        }
        assert!(answer != lbool::UNDEF, "only the meter stops the solver");
        Ok(answer == lbool::TRUE)
    }

    /// The transitions that a system token allows in the last solution, in order.
    pub(super) fn allowed(&self, token: TokenId) -> impl Iterator<Item = TransitionId> {
        let choices = self.allows[token.0].iter();
        choices
            .filter(|choice| self.is_true(*choice.1))
            .map(|choice| *choice.0)
    }

    /// Whether the token on `place` allows `t` in the last solution.
    pub(super) fn allows(&self, (place, token): (PlaceId, TokenId), t: TransitionId) -> bool {
        let choice = self.allows[token.0].get(&t);
        self.game.is_env(place) || choice.is_some_and(|&choice| self.is_true(choice))
    }

    /// Whether all its tokens allow the firing in the last solution.
    pub(super) fn is_allowed(&self, firing: &Firing) -> bool {
        (self.placed(firing)).all(|token| self.allows(token, firing.transition))
    }

    /// Requires that, if all of `firings` are allowed, so is one of `escapes`.
    pub(super) fn require<'f>(
        &mut self,
        firings: impl IntoIterator<Item = &'f Firing>,
        escapes: &[Firing],
    ) -> Result<(), Stopped> {
        let mut clause = Vec::new();
        for firing in firings {
            clause.extend(self.choices(firing).into_iter().map(|choice| !choice));
        }
        for escape in escapes {
            let choices = self.choices(escape);
            if let [only] = choices[..] {
                clause.push(only);
                continue;
            }
            let is_allowed = self.variable();
            for choice in choices {
                self.solver.add_clause_reuse(&mut vec![!is_allowed, choice]);
            }
            clause.push(is_allowed);
        }
        self.meter.work(8 * clause.len())?;
        self.solver.add_clause_reuse(&mut clause);
        Ok(())
    }

    fn placed<'f>(
        &self,
        firing: &'f Firing,
    ) -> impl Iterator<Item = (PlaceId, TokenId)> + use<'a, 'f> {
        let places = self.game.preset(firing.transition).iter().map(|arc| arc.0);
        places.zip(firing.tokens.iter().copied())
    }

    /// For each system token of the firing, whether it allows it.
    fn choices(&mut self, firing: &Firing) -> Vec<Lit> {
        let (game, t) = (self.game, firing.transition);
        let system = self.placed(firing).filter(|token| !game.is_env(token.0));
        let choice = |(_, TokenId(token))| {
            let known = self.allows[token].get(&t).copied();
            let choice = known.unwrap_or_else(|| self.variable());
            self.allows[token].insert(t, choice);
            choice
        };
        system.map(choice).collect()
    }

    fn variable(&mut self) -> Lit {
        self.meter.allocate(160);
        Lit::new(self.solver.new_var_default(), true)
    }

    fn is_true(&self, choice: Lit) -> bool {
        self.solver.value_lit(choice) == lbool::TRUE
    }
}
