//! Makes a [`Plan`] from the rests that a solver has found.

use std::collections::BTreeMap;

use petrisynth_net::RepresentedNet;

use super::types::{Plan, Round, Stage, StageId};
use super::validate::InvalidPlan;
use crate::set::DecisionSet;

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
