//! The game as a lazy arena, which gives the solver one successor at a time.

use petrisynth_buchi::{LazyArena, Loss, NodeId, Player};
use petrisynth_net::Stopped;

use super::branch::Branch;
use super::explorer::{Explorer, Step};
use super::loss::retire;
use super::node::{Edge, Kind, LOST, START, Untried};
use super::proposal::next_proposal;
use super::prune::prune_after_failure;
use super::trap;
use crate::arena::Abort;

impl Explorer<'_> {
    /// The node's next edge, which may lead straight to `LOST`.
    fn next_edge(&mut self, id: NodeId) -> Result<Option<Edge>, Stopped> {
        prune_after_failure(self, id)?;
        let node = &mut self.graph[id];
        let branch = match &mut node.untried {
            Untried::Nothing => return Ok(None),
            Untried::All if id == START => return self.open().map(Some),
            Untried::All | Untried::AllBut(_) | Untried::Proposals(_) => {
                return next_proposal(self, id);
            }
            Untried::Cycles(_) => Branch::Cycle,
            Untried::Branches(branches) => match branches.pop() {
                Some(branch) => branch,
                None => {
                    node.update(self.cx.meter, |node| node.untried = Untried::Nothing);
                    return Ok(None);
                }
            },
        };
        let mut position = self.graph.enter(&mut self.cx, id);
        match branch {
            Branch::Fire(t) => self.fire(id, &mut position, Some(t)).map(Some),
            Branch::Rest => {
                let enabled = self.cx.facts().enabled();
                self.end_round(Step::leaving(id), position, enabled)
                    .map(Some)
            }
            Branch::Cycle => self.enter_cycle(id, position),
        }
    }

    /// Gives the edge's target.
    fn add_edge(&mut self, from: NodeId, edge: Edge) -> NodeId {
        let target = edge.target;
        self.cx.meter.allocate(edge.bytes());
        self.graph[from].edges.push(edge);
        target
    }
}

impl LazyArena for Explorer<'_> {
    type Error = Abort;

    fn owner(&self, node: NodeId) -> Player {
        match self.graph[node].kind {
            Kind::Rest => Player::Environment,
            Kind::Round | Kind::Commit => Player::System,
        }
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.graph[node].is_accepting
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Abort> {
        if let Some(stopped) = self.stopped.take() {
            return Err(stopped.into());
        } else if self.patience == 0 {
            return Err(Abort::GiveUp);
        }
        let edge = self.next_edge(node)?;
        Ok(edge.map(|edge| self.add_edge(node, edge)))
    }

    fn may_widen(&self, node: NodeId) -> bool {
        self.graph[node].kind != Kind::Commit
    }

    fn exits(&mut self, trap: &[NodeId]) -> Result<Vec<(NodeId, NodeId)>, Abort> {
        let exits = trap::exits(self, trap)?;
        let add = |(node, edge)| (node, self.add_edge(node, edge));
        Ok(exits.into_iter().map(add).collect())
    }

    fn on_lost(&mut self, id: NodeId, cause: Loss) {
        if id == LOST || self.stopped.is_some() {
            return;
        }
        let node = &self.graph[id];
        if let Loss::Through(target) = cause {
            (self.killers).record(self.graph.firings(node.edge_to(target).firings)[0]);
        }
        self.patience = self.patience.saturating_sub(1);
        if cause == Loss::Trapped && node.kind == Kind::Round {
            self.graph.enter(&mut self.cx, id);
            self.missed.allows_loops |= !self.cx.facts().rounds_end();
        }
        self.stopped = retire(&mut self.cx, &mut self.graph, id, cause).err();
    }
}
