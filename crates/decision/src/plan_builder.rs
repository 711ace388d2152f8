//! Makes a [`Plan`] from the rests that a solver has found, and tests that its rounds can be played.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{PlaceId, PtNet, RepresentedNet, Symmetry, TransitionId};

use crate::plan::{Plan, Round, Stage, StageId};
use crate::set::DecisionSet;

/// Why a [`Plan`] does not fit a net. A stage of `None` stands for the opening.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidPlan {
    /// A round leads to a stage that was never added.
    #[error("a round leads to stage {}, which was not added", .0.index())]
    MissingStage(StageId),
    /// The stage's decision set does not fit the net, or has a token that is still to decide.
    #[error("the decision set of stage {} is not a rest of the net", .0.index())]
    DecisionSet(StageId),
    /// The stage's rounds do not begin with just the moves that it allows the environment.
    #[error("stage {} does not answer each move of the environment once", .0.index())]
    Moves(StageId),
    /// A firing is not possible, or is the environment's where it should be the system's, or a
    /// cycle does not come back to its marking.
    #[error("a round cannot be played")]
    Firings(Option<StageId>),
    /// A round does not reach the marking of its target.
    #[error("a round does not end at its target")]
    Target(Option<StageId>),
    /// A round's symmetry is not one of the net's.
    #[error("the symmetry of a round is not one of the net's")]
    Symmetry(Option<StageId>),
}

/// Builds a [`Plan`] while walking a solved game, whose nodes are of type `N`.
///
/// Make the opening [`Round`], asking [`stage_id`](Self::stage_id) for its target. Then, as long
/// as there is a [`pending`](Self::pending) node, add its stage; its rounds may name further nodes.
#[derive(Clone, Debug)]
pub struct PlanBuilder<'a, N> {
    net: &'a RepresentedNet,
    ids: BTreeMap<N, StageId>,
    /// The nodes in the order of their ids. The first of them have their stages.
    nodes: Vec<N>,
    stages: Vec<Stage>,
}

impl<'a, N: Clone + Ord> PlanBuilder<'a, N> {
    /// A builder without stages.
    pub fn new(net: &'a RepresentedNet) -> Self {
        Self {
            net,
            ids: BTreeMap::new(),
            nodes: Vec::new(),
            stages: Vec::new(),
        }
    }

    /// The stage of a rest. A rest that is new becomes pending.
    pub fn stage_id(&mut self, node: N) -> StageId {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            StageId::new(self.nodes.len() - 1)
        })
    }

    /// The first node whose stage has an id but has not been added.
    pub fn pending(&self) -> Option<N> {
        self.nodes.get(self.stages.len()).cloned()
    }

    /// Adds the stage of the [`pending`](Self::pending) node. The rounds may come in any order.
    pub fn add_stage(&mut self, decision_set: DecisionSet, mut rounds: Vec<Round>) {
        rounds.sort_by_key(|round| round.firings().first().copied());
        self.stages.push(Stage::new(decision_set, rounds));
    }

    /// The finished plan.
    ///
    /// # Errors
    ///
    /// If [`Plan::validate`] finds fault with it.
    pub fn build(self, opening: Round) -> Result<Plan, InvalidPlan> {
        let plan = Plan::new(opening, self.stages);
        plan.validate(self.net).map(|()| plan)
    }
}

impl Plan {
    /// Tests that the plan can be played on the net: each move of the environment has a round, whose
    /// firings lead to its target. Whether the plan wins is for the checker to say, once it is a net.
    ///
    /// # Errors
    ///
    /// The first fault found.
    pub fn validate(&self, net: &RepresentedNet) -> Result<(), InvalidPlan> {
        let pt = net.pt();
        let stages = || (0..self.stage_count()).map(StageId::new);
        for id in stages() {
            let (set, rounds) = (self.stage(id).decision_set(), self.stage(id).rounds());
            if set.validate(pt).is_err() || set.has_top() {
                return Err(InvalidPlan::DecisionSet(id));
            }
            let answered = rounds.iter().map(|round| round.firings().first().copied());
            if !answered.eq(environment_moves(pt, set).into_iter().map(Some)) {
                return Err(InvalidPlan::Moves(id));
            }
        }
        let initial = pt.places().filter(|&place| pt.initial_tokens(place) > 0);
        self.validate_round(net, None, initial.collect(), self.opening())?;
        for id in stages() {
            let marking: BTreeSet<_> = self.stage(id).decision_set().places().collect();
            for round in self.stage(id).rounds() {
                self.validate_round(net, Some(id), marking.clone(), round)?;
            }
        }
        Ok(())
    }

    fn validate_round(
        &self,
        net: &RepresentedNet,
        from: Option<StageId>,
        mut marking: BTreeSet<PlaceId>,
        round: &Round,
    ) -> Result<(), InvalidPlan> {
        let pt = net.pt();
        let own = round.firings().iter().skip(usize::from(from.is_some()));
        let is_own = |&t: &TransitionId| t.index() < pt.transition_count() && pt.is_system_only(t);
        let can_be_played = own.chain(round.cycle()).all(is_own)
            && fire_all(pt, &mut marking, round.firings())
            && (round.cycle().is_empty() || {
                let mut again = marking.clone();
                fire_all(pt, &mut again, round.cycle()) && again == marking
            });
        if !can_be_played {
            return Err(InvalidPlan::Firings(from));
        } else if round.target().index() >= self.stage_count() {
            return Err(InvalidPlan::MissingStage(round.target()));
        } else if Symmetry::from_images(net.signature(), round.symmetry().images().iter().copied())
            .is_err()
        {
            return Err(InvalidPlan::Symmetry(from));
        }
        for &(place, _) in round.cycle().iter().flat_map(|&t| pt.preset(t)) {
            marking.remove(&place);
        }
        let mut target = self.stage(round.target()).decision_set().places();
        let arrives = target.all(|p| marking.remove(&net.permute_place(round.symmetry(), p)))
            && marking.iter().all(|&place| pt.consumers(place).is_empty());
        arrives.then_some(()).ok_or(InvalidPlan::Target(from))
    }
}

/// The transitions with an environment token that the decision set allows.
fn environment_moves(net: &PtNet, set: &DecisionSet) -> BTreeSet<TransitionId> {
    let environment = set.places().filter(|&place| net.is_env(place));
    let moves = environment.flat_map(|place| net.consumers(place)).copied();
    moves.filter(|&t| set.preset_allows(net, t)).collect()
}

/// Fires the transitions one after the other, and says whether each was enabled and safe.
fn fire_all(net: &PtNet, marking: &mut BTreeSet<PlaceId>, firings: &[TransitionId]) -> bool {
    firings.iter().all(|&t| {
        (net.preset(t).iter()).all(|(place, weight)| *weight == 1 && marking.remove(place))
            && (net.postset(t).iter()).all(|&(place, weight)| weight == 1 && marking.insert(place))
    })
}
