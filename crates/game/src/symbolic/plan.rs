//! From a solution of the game to a plan: the walk of the paper's section 4.2.
//!
//! The paper walks the tree of the system's strategy, and keeps at each node some cuts, each with a
//! valid assignment. Here a walk keeps the decision set that the assignment gives. The three cases
//! are the paper's: one assignment serves for a ⊤-resolution and for a firing of the system, and a
//! move of the environment is followed in all its instances. A walk ends at the next rest, with the
//! symmetry that leads from that rest's first valid assignment to its own. The translation of the
//! plan composes these symmetries, and makes the cuts.

use petrisynth_buchi::{Arena, NodeId, Player, Solution};
use petrisynth_canon::{Canonicalizer, State, Symmetry};
use petrisynth_decision::{CommitmentSet, DecisionSet, Plan, PlanBuilder, Round, Rules};
use petrisynth_net::{Control, Meter, Phase, RepresentedNet, Stopped, TransitionId};

use super::concrete::{canonical, step_into};
use super::game::SymbolicGame;

const FOREIGN: &str = "the game is of this net, and the solution of this game";

impl SymbolicGame {
    /// The system's winning strategy in `solution` as a plan, or `None` if the environment wins.
    ///
    /// `petrisynth-strategy` translates the plan into a net. That net need not be a strategy of the
    /// Petri game, since the paper's game misses the races that only another order of firing shows.
    /// Give it to the checker.
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached.
    ///
    /// # Panics
    ///
    /// If the game turns out not to be of `net`, or the solution not of this game.
    pub fn plan(
        &self,
        net: &RepresentedNet,
        solution: &Solution,
        control: &Control,
    ) -> Result<Option<Plan>, Stopped> {
        if solution.winner(self.initial()) == Player::Environment {
            return Ok(None);
        }
        let mut walker = Walker {
            game: self,
            net,
            solution,
            meter: Meter::new(control, Phase::Translating),
            plan: PlanBuilder::new(net),
        };
        let opening = walker.round(None, Rules::Paper.initial(net.pt()).expect(FOREIGN))?;
        while let Some(rest) = walker.plan.pending() {
            // A terminating node may still carry ⊤, and wins by allowing nothing.
            let set = walker
                .first_instance(rest)
                .resolved_with(|_| CommitmentSet::new());
            let mut rounds = Vec::new();
            for (step, next) in Rules::Paper.successors(net.pt(), &set) {
                rounds.push(walker.round(step.firing(), next.expect(FOREIGN))?);
            }
            walker.plan.add_stage(set, rounds);
            walker.meter.add_nodes(1);
        }
        Ok(Some(walker.plan.build(opening).expect(FOREIGN)))
    }
}

struct Walker<'a> {
    game: &'a SymbolicGame,
    net: &'a RepresentedNet,
    solution: &'a Solution,
    meter: Meter<'a>,
    plan: PlanBuilder<'a, NodeId>,
}

impl Walker<'_> {
    /// The round in which the environment's move, if there is one, has led to `set`.
    fn round(
        &mut self,
        first: Option<TransitionId>,
        mut set: DecisionSet,
    ) -> Result<Round, Stopped> {
        let mut firings = Vec::from_iter(first);
        let mut node = self.game.find(&canonical(self.net, &set)).expect(FOREIGN);
        while !self.game.is_accepting(node) {
            node = self.solution.choice(node).expect(FOREIGN);
            let (firing, next) =
                step_into(self.net, &set, self.game.representation(node), &self.meter)?;
            firings.extend(firing);
            set = next;
        }
        self.meter.check()?;
        let symmetry = symmetry_between(self.net, &self.first_instance(node), &set);
        Ok(Round::new(firings, self.plan.stage_id(node), symmetry))
    }

    /// The decision set that the node's first valid assignment gives.
    fn first_instance(&self, node: NodeId) -> DecisionSet {
        let representation = self.game.representation(node);
        let assignment = representation.dynamic().assignment();
        (representation.instantiate(self.net, &assignment)).expect("the assignment is valid")
    }
}

/// A symmetry that takes one decision set to another of its orbit.
fn symmetry_between(net: &RepresentedNet, from: &DecisionSet, to: &DecisionSet) -> Symmetry {
    let (mut canonicalizer, mut state) = (Canonicalizer::new(net.signature()), State::new());
    let mut to_canonical = |set: &DecisionSet| {
        set.describe(net, &mut state);
        canonicalizer.canonicalize(&state).symmetry().clone()
    };
    to_canonical(from).then(&to_canonical(to).inverse())
}
