//! What the explorer learns from a lost node, and what it keeps of one.

use std::rc::Rc;

use petrisynth_buchi::{Loss, NodeId};
use petrisynth_net::TransitionId;

use super::Explorer;
use crate::search::graph::{Edge, Kind, LOST, Node};
use crate::search::position::{Position, holds};
use crate::search::reason::Reason;

/// How many winning moves of the environment are remembered, to be tried first elsewhere.
const VICTORIES: usize = 64;

/// The edges that a loss rests on.
fn blamed(node: &Node, cause: Loss) -> &[Edge] {
    match cause {
        Loss::Through(target) => std::slice::from_ref(node.edge_to(target)),
        Loss::Exhausted | Loss::Trapped => &node.edges,
    }
}

impl Explorer<'_> {
    /// Once the system has failed from within a round, tries whether a move of the environment wins
    /// on the spot already here. It need not wait for the round to end, so then the remaining
    /// branches are lost too. The tries are limited to the nodes that the failure took.
    pub(super) fn early_refutation(&mut self, id: NodeId) -> Option<Reason> {
        let (pt, node) = (self.pt, &self.graph[id]);
        let has_more = matches!(&node.kind, Kind::Round(branches) if !branches.is_empty());
        let failed = node
            .edges
            .last()
            .filter(|_| has_more && self.learning)?
            .target;
        if failed == LOST || !self.graph[failed].is_lost() || self.graph[failed].origin.0 != id {
            return None;
        }
        let effort = self.graph.next_id().index() - failed.index();
        let position = &node.position;
        let &environment = position.marking.iter().find(|&&p| pt.is_env(p))?;
        let consents = |t, place| holds(&position.marking, place) && position.allows(pt, place, t);
        let can_fire = |&t: &_| {
            pt.preset(t)
                .iter()
                .all(|&(p, weight)| weight == 1 && consents(t, p))
        };
        let wins = |&t: &TransitionId| {
            let mut after = position.clone();
            self.analyst.resume(&node.outlook);
            self.analyst.is_live(t)
                && after.fire(pt, t, false).is_ok()
                && self.analyst.analyse(after.marking.into_iter()).is_err()
        };
        let others = pt
            .consumers(environment)
            .iter()
            .filter(|t| !self.victories.contains(t));
        let moves = self.victories.iter().rev().chain(others).copied();
        let winner = moves.filter(can_fire).take(effort).find(wins)?;
        Some(Reason::firing(pt, winner))
    }

    /// Why the edge, whose target is lost, does not help; said of the position that it reaches.
    pub(super) fn reason_behind(&self, edge: &Edge) -> Reason {
        let mut reason = self.graph[edge.target].reason.clone();
        if let Some(symmetry) = &edge.symmetry {
            reason.permute(self.net, symmetry);
        }
        reason.absorb(edge.reason.clone());
        reason
    }

    pub(super) fn reason_for(&self, id: NodeId, cause: Loss) -> Reason {
        let node = &self.graph[id];
        let mut reason = node.reason.clone();
        if cause == Loss::Trapped {
            reason = Reason::everything(self.pt, &node.position);
        } else if !matches!(node.kind, Kind::Commit(_) | Kind::Refuted) {
            for edge in blamed(node, cause) {
                let behind = self.reason_behind(edge);
                reason.absorb(behind.before(self.pt, &node.position, &edge.firings));
            }
        }
        reason.before(self.pt, &node.position, &[])
    }

    /// Frees all of a lost node but its reason and the edge along which it holds out longest.
    pub(super) fn retire(&mut self, id: NodeId, cause: Loss, reason: Reason) {
        let node = &self.graph[id];
        let holdout = |edge: &Edge| edge.firings.len() + self.graph[edge.target].holdout;
        let ended = blamed(node, cause)
            .iter()
            .filter(|edge| self.graph[edge.target].is_lost());
        let longest = ended.rev().max_by_key(|edge| holdout(edge)).cloned();
        let length = longest.as_ref().map_or(0, holdout);
        if let (Kind::Rest(_), Some(edge)) = (&node.kind, &longest) {
            self.victories.retain(|&t| t != edge.firings[0]);
            self.victories.push(edge.firings[0]);
            if self.victories.len() > VICTORIES {
                self.victories.remove(0);
            }
        }

        let open = Rc::clone(&self.graph[LOST].outlook);
        let node = &mut self.graph[id];
        let outlook = std::mem::replace(&mut node.outlook, open);
        let freed = node.working_bytes()
            + node.edges.iter().map(Edge::bytes).sum::<usize>()
            + Rc::into_inner(outlook).map_or(0, |outlook| outlook.bytes());
        self.budget
            .spend(reason.bytes() + longest.as_ref().map_or(0, Edge::bytes));
        self.budget.refund(freed);
        (node.kind, node.position) = (Kind::Lost, Position::default());
        (node.reason, node.holdout) = (reason, length);
        node.edges = longest.into_iter().collect();
    }
}
