//! Decides who wins from the initial node.
//!
//! That takes a strategy for one player. Once the nodes that are plainly lost are marked, finding
//! one mostly touches a small part of the graph, so the graph is shown to the on-the-fly solver,
//! with all marked nodes as one. If that needs much of the other nodes,
//! the solver for whole games takes over, which is quicker at that and takes less memory.

use petrisynth_buchi::{Arena, LazyArena, NodeId, Player};
use petrisynth_net::{Control, Meter, Phase, Pool, Stopped};

use super::lost::KnownLost;
use super::part::{Graph, Kind};
use crate::arena::{Abort, solve_arena, try_lazily};

/// What the on-the-fly solver and its view take for each edge of the budget, at most.
const SEARCH_BYTES: usize = 96;
/// What the solver for whole games takes for each node, besides a word for each edge.
const SOLVE_BYTES: usize = 30;

/// The graph, with nodes numbered as the solver meets them.
struct View<'a> {
    graph: &'a Graph,
    known_lost: KnownLost,
    /// The solver's index of each node of the graph; zero until it has one.
    indices: Vec<u32>,
    /// The kind of each of the solver's nodes, and the successors that it has not been told.
    met: Vec<(Kind, &'a [NodeId])>,
    /// How many more edges to nodes that are not known to be lost it may be told.
    budget: usize,
}

impl View<'_> {
    fn meet(&mut self, node: NodeId) -> NodeId {
        if self.known_lost.contains(node) {
            return NodeId::new(0);
        }
        let index = &mut self.indices[node.index()];
        if *index == 0 {
            *index = self.met.len() as u32;
            self.met
                .push((self.graph.kind(node), self.graph.targets(node)));
        }
        NodeId::new(*index as usize)
    }
}

impl LazyArena for View<'_> {
    type Error = Abort;

    fn owner(&self, node: NodeId) -> Player {
        self.met[node.index()].0.owner()
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.met[node.index()].0.is_accepting()
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Abort> {
        let Some(&successor) = self.met[node.index()].1.split_off_first() else {
            return Ok(None);
        };
        let successor = self.meet(successor);
        let cost = usize::from(successor.index() != 0);
        self.budget = self.budget.checked_sub(cost).ok_or(Abort::GiveUp)?;
        Ok(Some(successor))
    }
}

/// The winner of a graph that holds `bytes` of memory.
pub(super) fn decide(
    graph: &Graph,
    bytes: usize,
    control: &Control,
    pool: Pool,
) -> Result<Player, Stopped> {
    let nodes = graph.node_count();
    let meter = Meter::new(control, Phase::Solving);
    meter.set_nodes(nodes);
    let reserve = |more: usize| {
        meter.set_bytes((bytes + more) as u64);
        meter.check()
    };
    reserve(nodes)?;
    let known_lost = KnownLost::find(graph, pool, || meter.check())?;
    let budget = nodes / 8;
    reserve(5 * nodes + SEARCH_BYTES * budget)?;
    if let Some(winner) = search(graph, known_lost, budget, &meter)? {
        return Ok(winner);
    }
    reserve(SOLVE_BYTES * nodes + 4 * graph.edge_count())?;
    Ok(solve_arena(graph, &meter)?.winner(NodeId::new(0)))
}

/// The winner by the on-the-fly solver, unless that needs more than `budget` edges.
fn search(
    graph: &Graph,
    known_lost: KnownLost,
    budget: usize,
    meter: &Meter<'_>,
) -> Result<Option<Player>, Stopped> {
    let mut view = View {
        graph,
        known_lost,
        indices: vec![0; graph.node_count()],
        met: vec![(Kind::Lost, &[])],
        budget,
    };
    let start = view.meet(NodeId::new(0));
    // The solver asks before each edge, which here takes less time than a check of the meter.
    let mut calls = 0_u64;
    let solution = try_lazily(&mut view, start, meter, || {
        calls += 1;
        if calls.is_multiple_of(64) {
            meter.check()?;
        }
        Ok(())
    })?;
    Ok(solution.map(|solution| solution.winner()))
}
