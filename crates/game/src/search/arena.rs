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

/// Why the explorer gives no further successor.
pub(super) enum Halt {
    Stopped(Stopped),
    /// It has lost more nodes than its patience allows.
    Restart,
}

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
                    self.cx
                        .meter
                        .release(branches.capacity() * size_of::<Branch>());
                    node.untried = Untried::Nothing;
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
    type Error = Halt;

    fn owner(&self, node: NodeId) -> Player {
        match self.graph[node].kind {
            Kind::Rest => Player::Environment,
            Kind::Round | Kind::Commit => Player::System,
        }
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.graph[node].is_accepting
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Halt> {
        if let Some(stopped) = self.stopped.take() {
            return Err(Halt::Stopped(stopped));
        } else if self.patience == 0 {
            return Err(Halt::Restart);
        }
        let edge = self.next_edge(node).map_err(Halt::Stopped)?;
        Ok(edge.map(|edge| self.add_edge(node, edge)))
    }

    fn may_widen(&self, node: NodeId) -> bool {
        self.graph[node].kind != Kind::Commit
    }

    fn exits(&mut self, trap: &[NodeId]) -> Result<Vec<(NodeId, NodeId)>, Halt> {
        let exits = trap::exits(self, trap).map_err(Halt::Stopped)?;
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
