//! The game as an arena. Node `n + 1` is the store's decision set `n`; nodes are expanded in the
//! order of their numbers, so the store is also the queue.

use std::collections::HashMap;
use std::ops::ControlFlow;

use petrisynth_buchi::{Arena, FlatArena, NodeId, Player, Solution};
use petrisynth_decision::{DecisionSet, Rules, Status};
use petrisynth_net::{Control, Limit, Phase, Progress, RepresentedNet, StopReason, Stopped};

use super::moves::{Edge, Moves};
use super::store::Store;

/// Where every step that leaves the class leads.
pub(super) const OUTSIDE: NodeId = NodeId::new(0);
pub(super) const START: NodeId = NodeId::new(1);

/// What the arena and its solver need for each node and for each edge.
const NODE_BYTES: usize = 48;
const EDGE_BYTES: usize = 12;

/// How many nodes are explored for the sake of a verdict once a step has left the class. Such a
/// step is mostly a slip in the model, and one that tends to make the game enormous.
const PATIENCE: usize = 200_000;

pub(super) struct Graph {
    store: Store,
    arena: FlatArena,
}

impl Graph {
    /// Explores the whole game, unless it leaves the class and outgrows [`PATIENCE`].
    pub(super) fn explore(
        net: &RepresentedNet,
        initial: &DecisionSet,
        control: &Control,
        effort: u64,
    ) -> Result<Self, Stopped> {
        let mut graph = Self {
            store: Store::default(),
            arena: FlatArena::new(),
        };
        graph.arena.add_node(Player::System, false, [OUTSIDE]);
        graph.store.intern(initial);
        let mut moves = Moves::new(net, control, effort);
        let mut targets = Vec::new();
        // For each node, the last one that was found to lead to it.
        let mut last_source = Vec::new();
        let mut leaves_class = false;

        while !graph.is_whole() && (!leaves_class || graph.store.len() <= PATIENCE) {
            let node = NodeId::new(graph.arena.node_count());
            let set = graph.decision_set(node);
            let status = Rules::Exact.status(net.pt(), &set);
            graph.check(Phase::Exploring, control)?;
            moves.each(
                &set,
                status,
                graph.progress(Phase::Exploring),
                |Edge { target, .. }| {
                    leaves_class |= target.is_none();
                    let id = target.map(|target| graph.store.intern(&target.representative) + 1);
                    let id = id.map_or(OUTSIDE, NodeId::new);
                    last_source.resize(graph.store.len() + 1, OUTSIDE);
                    if std::mem::replace(&mut last_source[id.index()], node) != node {
                        targets.push(id);
                    }
                    graph
                        .check(Phase::Exploring, control)
                        .map(ControlFlow::Continue)
                },
            )?;

            let owner = match status {
                Status::EnvironmentDependent => Player::Environment,
                _ => Player::System,
            };
            targets.extend((status == Status::Terminating).then_some(node));
            graph
                .arena
                .add_node(owner, status.is_accepting(), targets.drain(..));
        }
        Ok(graph)
    }

    /// Whether every node has been expanded.
    pub(super) fn is_whole(&self) -> bool {
        self.arena.node_count() > self.store.len()
    }

    /// For each node on a shortest path from [`START`] to [`OUTSIDE`], the next one.
    pub(super) fn shortest_way_out(&self) -> HashMap<NodeId, NodeId> {
        let mut parents = vec![None; self.store.len() + 1];
        for node in self.arena.nodes().skip(START.index()) {
            for next in self.arena.successors(node).filter(|&next| next != START) {
                parents[next.index()].get_or_insert(node);
            }
        }
        let step_to = |node: NodeId| Some((parents[node.index()]?, node));
        std::iter::successors(step_to(OUTSIDE), |&(node, _)| step_to(node)).collect()
    }

    pub(super) fn solve(&self, control: &Control) -> Result<Solution, Stopped> {
        let mut stopped = None;
        let solution = petrisynth_buchi::solve(&self.arena, || {
            stopped = self.check(Phase::Solving, control).err();
            stopped.is_some()
        });
        solution.map_err(|_| stopped.unwrap_or_else(|| self.too_large(Phase::Solving)))
    }

    pub(super) fn arena(&self) -> &FlatArena {
        &self.arena
    }

    /// The representative of a node other than [`OUTSIDE`].
    pub(super) fn decision_set(&self, node: NodeId) -> DecisionSet {
        self.store.get(node.index() - 1)
    }

    /// The node that an edge of the game leads to.
    pub(super) fn target(&self, edge: &Edge) -> Option<NodeId> {
        match &edge.target {
            Some(target) => Some(NodeId::new(self.store.find(&target.representative)? + 1)),
            None => Some(OUTSIDE),
        }
    }

    pub(super) fn progress(&self, phase: Phase) -> Progress {
        let nodes = self.store.len();
        let bytes = self.store.bytes() + NODE_BYTES * nodes + EDGE_BYTES * self.arena.edge_count();
        Progress::new(phase, nodes as u64, bytes as u64)
    }

    fn check(&self, phase: Phase, control: &Control) -> Result<(), Stopped> {
        if self.store.len() + 2 >= NodeId::LIMIT {
            return Err(self.too_large(phase));
        }
        control.check(self.progress(phase))
    }

    fn too_large(&self, phase: Phase) -> Stopped {
        let limit = Limit::Nodes(NodeId::LIMIT as u64);
        Stopped::new(StopReason::Limit(limit), self.progress(phase))
    }
}
