//! Decides who wins from the initial node.
//!
//! That takes a strategy for one player. Once the nodes that are plainly lost are marked, finding
//! one mostly touches a small part of the graph, so the graph is shown to the on-the-fly solver,
//! with all marked nodes as one. If that needs much of the rest, the solver for whole games takes
//! over, which is quicker at that and takes less memory.

use petrisynth_buchi::{Arena, LazyArena, NodeId, Player, solve, solve_lazily};
use petrisynth_net::{Control, Limit, Phase, Progress, StopReason, Stopped};

use super::crew::Crew;
use super::doom::Doomed;
use super::part::{Graph, Kind};

/// What the on-the-fly solver and its view take for each edge of the budget, at most.
const SEARCH_BYTES: usize = 96;
/// What the solver for whole games takes for each node, besides a word for each edge.
const SOLVE_BYTES: usize = 30;

/// The graph, with nodes numbered as the solver meets them.
struct View<'a> {
    graph: &'a Graph,
    doomed: Doomed,
    /// The solver's index of each node of the graph; zero until it has one.
    indices: Vec<u32>,
    /// The kind of each of the solver's nodes, and the successors that it has not been told.
    met: Vec<(Kind, &'a [NodeId])>,
    /// How many more edges to nodes that are not doomed it may be told.
    budget: usize,
}

struct OverBudget;

impl View<'_> {
    fn meet(&mut self, node: NodeId) -> NodeId {
        if self.doomed.contains(node) {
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
    type Error = OverBudget;

    fn owner(&self, node: NodeId) -> Player {
        self.met[node.index()].0.owner()
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.met[node.index()].0.is_accepting()
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, OverBudget> {
        let Some(&successor) = self.met[node.index()].1.split_off_first() else {
            return Ok(None);
        };
        let successor = self.meet(successor);
        let cost = usize::from(successor.index() != 0);
        self.budget = self.budget.checked_sub(cost).ok_or(OverBudget)?;
        Ok(Some(successor))
    }
}

/// The winner of a graph that holds `bytes` of memory.
pub(super) fn decide(
    graph: &Graph,
    bytes: usize,
    control: &Control,
    crew: Crew,
) -> Result<Player, Stopped> {
    let nodes = graph.node_count();
    let progress = |more| Progress::new(Phase::Solving, nodes as u64, (bytes + more) as u64);
    let doomed = Doomed::find(graph, crew, || control.check(progress(nodes)))?;
    let budget = nodes / 8;
    let searching = progress(5 * nodes + SEARCH_BYTES * budget);
    if let Some(winner) = watched(control, searching, |stop| {
        search(graph, doomed, budget, stop)
    })? {
        return Ok(winner);
    }
    let solving = progress(SOLVE_BYTES * nodes + 4 * graph.edge_count());
    let solution = watched(control, solving, |stop| solve(graph, stop).ok())?;
    // Unless it is told to stop, the solver fails only on a graph that it cannot number.
    let too_large = Stopped::new(StopReason::Limit(Limit::Nodes(nodes as u64)), solving);
    Ok(solution.ok_or(too_large)?.winner(NodeId::new(0)))
}

fn search(
    graph: &Graph,
    doomed: Doomed,
    budget: usize,
    stop: impl FnMut() -> bool,
) -> Option<Player> {
    let mut view = View {
        graph,
        doomed,
        indices: vec![0; graph.node_count()],
        met: vec![(Kind::Lost, &[])],
        budget,
    };
    let start = view.meet(NodeId::new(0));
    Some(solve_lazily(&mut view, start, stop).ok()?.winner())
}

/// Runs a solver with a stop callback that asks the control now and then.
fn watched<T>(
    control: &Control,
    progress: Progress,
    solver: impl FnOnce(&mut dyn FnMut() -> bool) -> T,
) -> Result<T, Stopped> {
    control.check(progress)?;
    let (mut calls, mut verdict) = (0_u64, Ok(()));
    let result = solver(&mut || {
        calls += 1;
        if calls % 64 == 0 && verdict.is_ok() {
            verdict = control.check(progress);
        }
        verdict.is_err()
    });
    verdict.map(|()| result)
}
