//! Decides whether a node may close, or lies on a cycle that never sees an accepting node.
//!
//! Invariant: from a closed node, System's choices force the play to an accepting node, an open
//! node, or a dead end for Environment. The node *depends on* the open nodes that the play may meet
//! first, and its stamp is at least theirs and at least that of each closed node on the way.
//!
//! Closing the deepest open node, the *root*, disturbs this only if the root would depend on
//! itself. Only closed nodes whose stamp is at least the root's can take part in that, and usually
//! there are none. Otherwise they form a region, and System's attractor of the region's exits
//! restores the invariant and lowers their stamps. If it leaves out the root, System needs further
//! edges, or is trapped.

use std::collections::VecDeque;

use super::graph::{Graph, NO_STAMP, Stamp};
use crate::node::{NodeId, Player};
use crate::stop::{Stop, StopCheck};

pub(super) enum Verdict {
    /// The root has its choice and its stamp, and may close.
    Close,
    /// These System nodes lie on cycles through the root, and may have a way out.
    Widen(VecDeque<NodeId>),
    /// By the edges that can be asked for, System loses these nodes, the root among them.
    /// Environment's have their choices.
    Trap(Vec<NodeId>),
}

/// The end of a list of arcs.
const END: usize = usize::MAX;

/// A node of the region.
struct Member {
    node: NodeId,
    /// How many more of its successors must be attracted before it is. Zero once it is.
    missing: u32,
    /// The highest stamp among the exits that it is known to depend on.
    support: Stamp,
    /// The first of the arcs into it.
    first_arc: usize,
    /// Whether the search for nodes to widen has seen it.
    seen: bool,
}

/// An edge inside the region, as a link in the list of its target.
struct Arc {
    source: usize,
    next: usize,
}

/// The root and the closed nodes that may depend on it. Kept between uses for its memory.
#[derive(Default)]
pub(super) struct Region {
    members: Vec<Member>,
    arcs: Vec<Arc>,
    /// Attracted members whose predecessors have yet to learn of it.
    attracted: Vec<usize>,
}

impl Region {
    /// Examines the deepest open node, all of whose successors are closed, open or lost.
    ///
    /// `leads_back` tells whether a stamp is that of an open node from which the path reaches the
    /// root without an accepting node. A root that depends on such a node is widened at once. Left
    /// to that node, a large cycle would be walked again for each node that it grows by.
    pub(super) fn examine(
        &mut self,
        graph: &mut Graph,
        root: NodeId,
        leads_back: impl Fn(&Graph, Stamp) -> bool,
        stop_check: &mut StopCheck<impl FnMut() -> bool>,
    ) -> Result<Verdict, Stop> {
        let (support, choice) = direct_support(graph, root);
        if graph.nodes[root].can_widen() && leads_back(graph, support) {
            return Ok(Verdict::Widen(VecDeque::from([root])));
        }
        let node = &mut graph.nodes[root];
        if node.accepting || support < node.stamp {
            (node.stamp, node.choice) = (support, choice);
            return Ok(Verdict::Close);
        }

        self.gather(graph, root, stop_check)?;
        self.attract(graph, stop_check, |graph, member, by| {
            let node = &mut graph.nodes[member.node];
            (node.stamp, node.choice) = (member.support, by);
        })?;
        if self.members[0].missing == 0 {
            return Ok(Verdict::Close);
        }

        // Suppose that each of them had a way out. What is still not attracted is lost for good.
        let candidates = self.candidates(graph, stop_check)?;
        for (slot, member) in self.members.iter_mut().enumerate() {
            if member.missing > 0 && graph.nodes[member.node].can_widen() {
                member.missing = 0;
                self.attracted.push(slot);
            }
        }
        self.attract(graph, stop_check, |_, _, _| {})?;
        if self.members[0].missing == 0 {
            return Ok(Verdict::Widen(candidates));
        }
        self.trap(graph, stop_check).map(Verdict::Trap)
    }

    /// Collects the region from the root, and attracts the members that need only exits.
    fn gather(
        &mut self,
        graph: &mut Graph,
        root: NodeId,
        stop_check: &mut StopCheck<impl FnMut() -> bool>,
    ) -> Result<(), Stop> {
        let limit = graph.nodes[root].stamp;
        self.members.clear();
        self.arcs.clear();
        self.add_member(graph, root);
        let mut slot = 0;
        while let Some(&Member { node, .. }) = self.members.get(slot) {
            stop_check.step()?;
            let (support, choice) = direct_support(graph, node);
            if support < limit {
                stop_check.take(graph.successors(node).count())?;
                (graph.nodes[node].stamp, graph.nodes[node].choice) = (support, choice);
                self.members[slot].support = support;
                self.attracted.push(slot);
            } else {
                self.expand(graph, slot, limit, stop_check)?;
            }
            slot += 1;
        }
        Ok(())
    }

    /// Adds the successors of a member that are no exits, and counts those that it needs.
    fn expand(
        &mut self,
        graph: &mut Graph,
        slot: usize,
        limit: Stamp,
        stop_check: &mut StopCheck<impl FnMut() -> bool>,
    ) -> Result<(), Stop> {
        let node = self.members[slot].node;
        let mut link = graph.first_out(node);
        while let Some(successor) = graph.next_target(&mut link) {
            stop_check.step()?;
            let Some(support) = graph.support(successor) else {
                continue;
            };
            if support < limit {
                self.members[slot].support = self.members[slot].support.max(support);
                continue;
            }
            let target = self.add_member(graph, successor);
            let next = std::mem::replace(&mut self.members[target].first_arc, self.arcs.len());
            self.arcs.push(Arc { source: slot, next });
            match graph.nodes[node].owner {
                Player::System => self.members[slot].missing = 1,
                Player::Environment => self.members[slot].missing += 1,
            }
        }
        Ok(())
    }

    fn slot(&self, graph: &Graph, node: NodeId) -> Option<usize> {
        let slot = graph.nodes[node].slot as usize;
        (self.members.get(slot)?.node == node).then_some(slot)
    }

    fn add_member(&mut self, graph: &mut Graph, node: NodeId) -> usize {
        self.slot(graph, node).unwrap_or_else(|| {
            graph.nodes[node].slot = self.members.len() as u32;
            self.members.push(Member {
                node,
                missing: 0,
                support: NO_STAMP,
                first_arc: END,
                seen: false,
            });
            self.members.len() - 1
        })
    }

    /// Extends the attracted members to System's attractor of them. `on_attracted` gets each new
    /// one, and the successor that completed it.
    fn attract(
        &mut self,
        graph: &mut Graph,
        stop_check: &mut StopCheck<impl FnMut() -> bool>,
        on_attracted: impl Fn(&mut Graph, &Member, NodeId),
    ) -> Result<(), Stop> {
        while let Some(slot) = self.attracted.pop() {
            let Member { node, support, .. } = self.members[slot];
            let mut link = self.members[slot].first_arc;
            while let Some(&Arc { source, next }) = self.arcs.get(link) {
                stop_check.step()?;
                link = next;
                let member = &mut self.members[source];
                if member.missing == 0 {
                    continue;
                }
                member.missing -= 1;
                member.support = member.support.max(support);
                if member.missing == 0 {
                    on_attracted(graph, member, node);
                    self.attracted.push(source);
                }
            }
        }
        Ok(())
    }

    /// The slot of `node`, if it is a member that is not attracted.
    fn unattracted(&self, graph: &Graph, node: NodeId) -> Option<usize> {
        self.slot(graph, node)
            .filter(|&slot| self.members[slot].missing > 0)
    }

    /// The System nodes that can be widened, and that the root reaches through members that are
    /// not attracted. All such members depend on the root, so these lie on cycles through it.
    fn candidates(
        &mut self,
        graph: &Graph,
        stop_check: &mut StopCheck<impl FnMut() -> bool>,
    ) -> Result<VecDeque<NodeId>, Stop> {
        let mut candidates = VecDeque::new();
        let mut queue = VecDeque::from([self.members[0].node]);
        self.members[0].seen = true;
        while let Some(node) = queue.pop_front() {
            if graph.nodes[node].can_widen() {
                candidates.push_back(node);
            }
            for successor in graph.live_successors(node) {
                stop_check.step()?;
                if let Some(slot) = self.unattracted(graph, successor)
                    && !std::mem::replace(&mut self.members[slot].seen, true)
                {
                    queue.push_back(successor);
                }
            }
        }
        Ok(candidates)
    }

    /// The members that are not attracted. Environment chooses to stay among them. System keeps its
    /// choices, which count again if the arena has a way out.
    fn trap(
        &self,
        graph: &mut Graph,
        stop_check: &mut StopCheck<impl FnMut() -> bool>,
    ) -> Result<Vec<NodeId>, Stop> {
        let mut trap = Vec::new();
        for member in self.members.iter().filter(|member| member.missing > 0) {
            stop_check.step()?;
            trap.push(member.node);
            if graph.nodes[member.node].owner == Player::Environment {
                let inside = graph
                    .live_successors(member.node)
                    .find(|&successor| self.unattracted(graph, successor).is_some());
                graph.nodes[member.node].choice = inside.expect("it misses a successor");
            }
        }
        Ok(trap)
    }
}

/// The stamp that a node gets from its successors' as they stand, and the successor that gives it:
/// the lowest for System, the highest for Environment.
fn direct_support(graph: &Graph, node: NodeId) -> (Stamp, NodeId) {
    let supports = graph
        .live_successors(node)
        .filter_map(|successor| Some((graph.support(successor)?, successor)));
    let best = match graph.nodes[node].owner {
        Player::System => supports.min(),
        Player::Environment => supports.max(),
    };
    best.unwrap_or((NO_STAMP, NodeId::NONE))
}
