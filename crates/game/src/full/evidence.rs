//! Reading a plan or a play off the solved game.
//!
//! The arena keeps no labels, so the edges that matter are made again. A play runs through
//! representatives; its *frame* is the symmetry that takes the present representative to the
//! decision set that the play has really reached.

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;

use petrisynth_buchi::{Arena, NodeId};
use petrisynth_canon::Symmetry;
use petrisynth_decision::{Decision, DecisionSet, PlanBuilder, Rules, Step};
use petrisynth_net::{Control, Phase, Progress, RepresentedNet, Stopped, TransitionId};

use super::graph::{Graph, OUTSIDE, START};
use super::moves::Moves;
use super::resolutions::refusing;
use crate::{Move, Plan, Round};

pub(super) struct Guide<'a> {
    net: &'a RepresentedNet,
    graph: &'a Graph,
    /// Where the play goes from a node.
    choice: &'a dyn Fn(NodeId) -> Option<NodeId>,
    control: &'a Control,
    progress: Progress,
    moves: Moves<'a>,
    /// The chosen move of each node that has been asked for it.
    chosen: HashMap<NodeId, Arrow>,
}

/// An edge without its target's decision set.
#[derive(Clone)]
struct Arrow {
    step: Step,
    target: NodeId,
    /// Takes the target's representative to the decision set that the step reaches.
    back: Option<Symmetry>,
}

/// Where a play stands, and the transitions that it fired to get there.
struct Walk {
    node: NodeId,
    frame: Symmetry,
    firings: Vec<TransitionId>,
}

impl<'a> Guide<'a> {
    pub(super) fn new(
        net: &'a RepresentedNet,
        graph: &'a Graph,
        choice: &'a dyn Fn(NodeId) -> Option<NodeId>,
        control: &'a Control,
    ) -> Self {
        let (progress, moves) = (
            graph.progress(Phase::Solving),
            Moves::new(net, control, u64::MAX),
        );
        Self {
            net,
            graph,
            choice,
            control,
            progress,
            moves,
            chosen: HashMap::new(),
        }
    }

    /// The system's winning strategy. Its stages are the accepting nodes that it reaches.
    pub(super) fn plan(&mut self) -> Result<Plan, Stopped> {
        let mut plan = PlanBuilder::new(self.net);
        let opening = self.finish_round(self.walk_from(START), &mut plan)?;
        while let Some(node) = plan.pending() {
            let mut rounds = Vec::new();
            for arrow in self.arrows(node, None)? {
                let mut walk = self.walk_from(node);
                self.follow(&mut walk, &arrow);
                rounds.push(self.finish_round(walk, &mut plan)?);
            }
            // A terminating node may still carry ⊤, and wins by allowing nothing.
            plan.add_stage(refusing(&self.graph.decision_set(node)), rounds);
        }
        Ok(plan.build(opening).expect("a won game holds a plan"))
    }

    /// The play in which the environment wins as fast as it can, and the system as slowly loses.
    pub(super) fn losing_play(&mut self) -> Result<Vec<Move>, Stopped> {
        let mut walk = self.walk_from(START);
        let mut moves = Vec::new();
        let mut before = self.reached(&walk);
        while self.advance(&mut walk)? {
            let after = self.reached(&walk);
            moves.extend(walk.firings.drain(..).map(Move::Fire));
            for (place, _) in before.tokens().filter(|(_, d)| **d == Decision::Top) {
                let commitment = after.decision(place).and_then(Decision::commitment);
                let allowed = commitment.map_or(Vec::new(), |c| c.transitions().to_vec());
                moves.push(Move::Commit { place, allowed });
            }
            before = after;
        }
        Ok(moves)
    }

    /// The firings of a play that the system never loses, but that leaves the class: by a step, or
    /// by coming back to a marking before the environment has moved again.
    pub(super) fn way_out(&mut self) -> Result<Vec<TransitionId>, Stopped> {
        let mut walk = self.walk_from(START);
        let mut this_round = HashSet::new();
        while walk.node != OUTSIDE {
            let set = self.reached(&walk);
            if self.graph.arena().is_accepting(walk.node) {
                this_round.clear();
            } else if !set.has_top() && !this_round.insert(Vec::from_iter(set.places())) {
                break;
            }
            let moved = self.advance(&mut walk)?;
            assert!(moved, "a play that is neither won nor lost goes on");
        }
        Ok(walk.firings)
    }

    fn finish_round(
        &mut self,
        mut walk: Walk,
        plan: &mut PlanBuilder<'_, NodeId>,
    ) -> Result<Round, Stopped> {
        while !self.graph.arena().is_accepting(walk.node) && self.advance(&mut walk)? {}
        Ok(Round::new(
            walk.firings,
            plan.stage_id(walk.node),
            walk.frame,
        ))
    }

    fn walk_from(&self, node: NodeId) -> Walk {
        Walk {
            node,
            frame: Symmetry::identity(self.net.signature()),
            firings: Vec::new(),
        }
    }

    fn reached(&self, walk: &Walk) -> DecisionSet {
        self.graph
            .decision_set(walk.node)
            .permuted(self.net, &walk.frame)
    }

    /// Makes the chosen move, if there is any.
    fn advance(&mut self, walk: &mut Walk) -> Result<bool, Stopped> {
        self.control.check(self.progress)?;
        if !self.chosen.contains_key(&walk.node) {
            let Some(target) = (self.choice)(walk.node) else {
                return Ok(false);
            };
            let arrow = self.arrows(walk.node, Some(target))?.pop();
            self.chosen.insert(
                walk.node,
                arrow.expect("the arena's edges come from these moves"),
            );
        }
        self.follow(walk, &self.chosen[&walk.node]);
        Ok(true)
    }

    fn follow(&self, walk: &mut Walk, arrow: &Arrow) {
        if let Step::Fire(transition) = arrow.step {
            walk.firings
                .push(self.net.permute_transition(&walk.frame, transition));
        }
        if let Some(back) = &arrow.back {
            walk.frame = back.then(&walk.frame);
        }
        walk.node = arrow.target;
    }

    /// All edges out of `node`, or only the first one to `wanted`.
    fn arrows(&mut self, node: NodeId, wanted: Option<NodeId>) -> Result<Vec<Arrow>, Stopped> {
        let set = self.graph.decision_set(node);
        let status = Rules::Exact.status(self.net.pt(), &set);
        let mut arrows = Vec::new();
        self.moves.each(&set, status, self.progress, |edge| {
            self.control.check(self.progress)?;
            let target = self
                .graph
                .target(&edge)
                .expect("every successor is in the arena");
            if wanted.is_none_or(|wanted| wanted == target) {
                let back = edge.target.map(|target| target.symmetry.inverse());
                arrows.push(Arrow {
                    step: edge.step,
                    target,
                    back,
                });
            }
            Ok(if wanted == Some(target) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;
        Ok(arrows)
    }
}
