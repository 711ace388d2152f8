//! The depth-first search that explores a lazy arena and passes losses back.
//!
//! Invariant: every successor of a closed node is closed or open, or it is lost and the node is
//! System's and has another. A loss disturbs this, and so does a new edge from a closed node. It is
//! restored by making the closed nodes that lead there pending again. They keep their edges, and
//! are visited anew only if the search comes their way.
//!
//! In an arena with many overlapping cycles each loss would reopen most of what is closed. So once
//! visits have become too many, the reopening stops at accepting nodes, which stay closed against
//! the invariant. It goes on from all of them together when no node is open, and the search then
//! starts another pass.
//!
//! A node closes only when [`cycles`](super::cycles) has found that the choices of the closed nodes
//! allow no cycle without an accepting node. So once no node is open, every closed node is won.

use std::collections::VecDeque;

use super::arena::{LazyArena, Loss};
use super::cycles::{Region, Verdict};
use super::graph::{Graph, Link, NO_STAMP, Stamp, Status};
use super::solution::LazySolution;
use crate::error::LazyError;
use crate::node::{NodeId, NodeMap, Player};
use crate::stop::{Stop, StopCheck};

/// How many visits there may be for each node before accepting nodes are no longer reopened at
/// once.
const VISITS_PER_NODE: Stamp = 4;

/// The visit of an open node.
struct Frame {
    node: NodeId,
    /// The first edge that the visit has not passed.
    next: Link,
    /// How many nodes the path has up to its last accepting one, this node included.
    guarded: u32,
    /// How often the visit has had to widen a cycle.
    widenings: u32,
}

pub(crate) struct Search<'a, A: ?Sized, F> {
    pub(crate) arena: &'a mut A,
    pub(crate) stop_check: StopCheck<F>,
    start: NodeId,
    graph: Graph,
    path: Vec<Frame>,
    clock: Stamp,
    /// How many nodes on the path are lost.
    lost_on_path: usize,
    /// Lost nodes whose predecessors have yet to learn of it.
    losses: VecDeque<NodeId>,
    /// Newly pending nodes whose predecessors have yet to learn of it.
    reopened: Vec<NodeId>,
    /// Closed accepting nodes that are to be reopened when the pass ends.
    postponed: Vec<NodeId>,
    region: Region,
}

type Step<A> = Result<(), LazyError<<A as LazyArena>::Error>>;

impl<'a, A: LazyArena + ?Sized, F: FnMut() -> bool> Search<'a, A, F> {
    pub(crate) fn new(arena: &'a mut A, start: NodeId, stop: F) -> Self {
        let mut graph = Graph::new();
        graph.include(start);
        Self {
            arena,
            stop_check: StopCheck::new(stop),
            start,
            graph,
            path: Vec::new(),
            clock: NO_STAMP,
            lost_on_path: 0,
            losses: VecDeque::new(),
            reopened: Vec::new(),
            postponed: Vec::new(),
            region: Region::default(),
        }
    }

    /// Goes on until the start is decided, or pauses soon after it has taken `limit` steps in all.
    pub(crate) fn run(&mut self, limit: u64) -> Result<Option<LazySolution>, LazyError<A::Error>> {
        loop {
            self.explore(limit)?;
            if !self.path.is_empty() {
                return Ok(None);
            }
            while let Some(node) = self.postponed.pop() {
                self.stop_check.step()?;
                self.graph.nodes[node].postponed = false;
                self.reopen_if_closed(node);
            }
            self.spread_reopening(Self::reopen_if_closed)?;
            if self.graph.nodes[self.start].status != Status::Pending {
                return Ok(Some(self.solution()));
            }
            self.open(self.start);
        }
    }

    /// Goes on with the pass, which ends when no node is open.
    fn explore(&mut self, limit: u64) -> Step<A> {
        while self.stop_check.steps() < limit
            && let Some(frame) = self.path.last_mut()
        {
            self.stop_check.step()?;
            let node = frame.node;
            match self.graph.next_target(&mut frame.next) {
                Some(next) if self.graph.nodes[next].status == Status::Pending => self.open(next),
                Some(_) => {}
                None => {
                    self.advance(node)?;
                    self.settle()?;
                }
            }
        }
        Ok(())
    }

    fn open(&mut self, id: NodeId) {
        self.clock += 1;
        let node = &mut self.graph.nodes[id];
        node.owner = self.arena.owner(id);
        node.accepting = self.arena.is_accepting(id);
        node.widened = self.arena.may_widen(id);
        node.status = Status::Open;
        node.stamp = self.clock;
        let guarded = match self.path.last() {
            Some(parent) if !node.accepting => parent.guarded,
            _ => self.path.len() as u32 + u32::from(node.accepting),
        };
        self.path.push(Frame {
            node: id,
            next: self.graph.first_out(id),
            guarded,
            widenings: 0,
        });
    }

    fn top(&mut self) -> &mut Frame {
        self.path.last_mut().expect("a node is being visited")
    }

    /// Takes the next step at the deepest open node, which has passed all its known edges.
    fn advance(&mut self, id: NodeId) -> Step<A> {
        let node = &self.graph.nodes[id];
        let stuck = node.owner == Player::System && node.live_count == 0;
        if !node.exhausted && (stuck || node.owner == Player::Environment) {
            if let Some(link) = self.extend(id)? {
                self.top().next = link;
            }
            return Ok(());
        }
        if stuck {
            self.lose(id, Loss::Exhausted);
            return Ok(());
        }
        // Behind a postponed node a loss can come late, and reopen a successor that was passed.
        let is_pending = |next| self.graph.nodes[next].status == Status::Pending;
        if self.graph.live_successors(id).any(is_pending) {
            self.top().next = self.graph.first_out(id);
            return Ok(());
        }
        let guarded = self.top().guarded as usize;
        let unguarded = &self.path[guarded..];
        let leads_back = |graph: &Graph, stamp| {
            let found = unguarded.binary_search_by_key(&stamp, |f| graph.nodes[f.node].stamp);
            found.is_ok()
        };
        let (graph, stop_check) = (&mut self.graph, &mut self.stop_check);
        match self.region.examine(graph, id, leads_back, stop_check)? {
            Verdict::Close => {
                self.graph.nodes[id].status = Status::Closed;
                self.path.pop();
            }
            Verdict::Widen(candidates) => {
                self.widen(candidates)?;
                self.top().next = self.graph.first_out(id);
            }
            Verdict::Trap(trap) => self.leave_or_lose(trap)?,
        }
        Ok(())
    }

    /// Adds the edges that the arena has held back from a trap. If there are none, the trap is lost.
    fn leave_or_lose(&mut self, trap: Vec<NodeId>) -> Step<A> {
        let exits = self.arena.exits(&trap).map_err(LazyError::Arena)?;
        if exits.is_empty() {
            for node in trap {
                self.stop_check.step()?;
                self.lose(node, Loss::Trapped);
            }
            return Ok(());
        }
        for (node, successor) in exits {
            self.stop_check.step()?;
            if self.link(node, successor)?.is_some() {
                self.reopen_if_closed(node);
            }
        }
        let root = self.top().node;
        self.top().next = self.graph.first_out(root);
        Ok(())
    }

    /// Asks for one more successor, and returns the edge to it unless it is lost.
    fn extend(&mut self, node: NodeId) -> Result<Option<Link>, LazyError<A::Error>> {
        self.stop_check.ask()?;
        let Some(successor) = self.arena.next_successor(node).map_err(LazyError::Arena)? else {
            self.graph.nodes[node].exhausted = true;
            return Ok(None);
        };
        self.link(node, successor)
    }

    /// Adds the edge and returns it, unless the successor is lost.
    fn link(
        &mut self,
        node: NodeId,
        successor: NodeId,
    ) -> Result<Option<Link>, LazyError<A::Error>> {
        self.graph.include(successor);
        if self.graph.nodes[successor].status != Status::Lost {
            let link = self.graph.add_edge(node, successor);
            return link.map(Some).ok_or(LazyError::TooLarge);
        }
        if self.graph.nodes[node].owner == Player::Environment {
            self.lose(node, Loss::Through(successor));
        }
        Ok(None)
    }

    /// Asks the System nodes on a cycle for further successors, in turn. It starts with one edge
    /// and doubles every third time, so a cycle is examined only a logarithmic number of times.
    fn widen(&mut self, mut candidates: VecDeque<NodeId>) -> Step<A> {
        let mut wanted = 2_u32.saturating_pow(self.top().widenings / 3);
        self.top().widenings += 1;
        while wanted > 0
            && let Some(node) = candidates.pop_front()
        {
            if self.extend(node)?.is_some() {
                wanted -= 1;
                self.reopen_if_closed(node);
            }
            if !self.graph.nodes[node].exhausted {
                candidates.push_back(node);
            }
        }
        Ok(())
    }

    fn lose(&mut self, id: NodeId, cause: Loss) {
        let node = &mut self.graph.nodes[id];
        self.lost_on_path += usize::from(node.status == Status::Open);
        node.status = Status::Lost;
        if let Loss::Through(successor) = cause {
            node.choice = successor;
        }
        self.losses.push_back(id);
        self.arena.on_lost(id, cause);
    }

    fn reopen_if_closed(&mut self, id: NodeId) {
        let node = &mut self.graph.nodes[id];
        if node.status == Status::Closed {
            node.status = Status::Pending;
            self.reopened.push(id);
        }
    }

    /// Reopens a closed node that leads to a change, now or when the pass ends.
    fn reopen_or_postpone(&mut self, id: NodeId) {
        let thrifty = self.clock > VISITS_PER_NODE * self.graph.nodes.0.len() as Stamp;
        let node = &mut self.graph.nodes[id];
        if !(thrifty && node.accepting && node.status == Status::Closed) {
            self.reopen_if_closed(id);
        } else if !std::mem::replace(&mut node.postponed, true) {
            self.postponed.push(id);
        }
    }

    /// Restores the invariant: spreads losses, leaves the part of the path that lies below a lost
    /// node, and reopens what leads to either.
    fn settle(&mut self) -> Result<(), Stop> {
        while let Some(lost) = self.losses.pop_front() {
            self.spread_loss(lost)?;
        }
        while self.lost_on_path > 0
            && let Some(Frame { node, .. }) = self.path.pop()
        {
            self.stop_check.step()?;
            if self.graph.nodes[node].status == Status::Lost {
                self.lost_on_path -= 1;
            } else {
                self.graph.nodes[node].status = Status::Pending;
                self.reopened.push(node);
            }
        }
        self.spread_reopening(Self::reopen_or_postpone)
    }

    fn spread_reopening(&mut self, reopen: impl Fn(&mut Self, NodeId)) -> Result<(), Stop> {
        while let Some(node) = self.reopened.pop() {
            let mut link = self.graph.first_in(node);
            while let Some(source) = self.graph.next_source(&mut link) {
                self.stop_check.step()?;
                reopen(self, source);
            }
        }
        Ok(())
    }

    fn spread_loss(&mut self, lost: NodeId) -> Result<(), Stop> {
        let mut link = self.graph.first_in(lost);
        while let Some(source) = self.graph.next_source(&mut link) {
            self.stop_check.step()?;
            let node = &mut self.graph.nodes[source];
            node.live_count -= 1;
            if node.status == Status::Lost {
                continue;
            }
            if node.owner == Player::Environment {
                self.lose(source, Loss::Through(lost));
            } else if node.live_count == 0 && node.exhausted {
                self.lose(source, Loss::Exhausted);
            } else {
                self.reopen_or_postpone(source);
            }
        }
        Ok(())
    }

    fn solution(&self) -> LazySolution {
        let decided = self.graph.nodes.0.iter().map(|node| {
            let winner = match node.status {
                Status::Closed => Some(Player::System),
                Status::Lost => Some(Player::Environment),
                Status::Pending | Status::Open => None,
            };
            let owner_wins = winner == Some(node.owner);
            (
                winner,
                if owner_wins {
                    node.choice
                } else {
                    NodeId::NONE
                },
            )
        });
        let (winners, choices): (Vec<_>, Vec<_>) = decided.unzip();
        LazySolution {
            winner: winners[self.start.index()]
                .expect("the start is closed or lost when no node is open"),
            winners: NodeMap(winners),
            choices: NodeMap(choices),
        }
    }
}
