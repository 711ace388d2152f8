//! Expands the graph until the winner of its root is certain.
//!
//! Two ways take turns, with doubling effort. A *dive* follows the most promising edges, depth first.
//! A *sweep* expands the nodes nearest to home, and so comes to all of them in the end. After each
//! turn the graph is solved as it stands.

use std::cell::Cell;
use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use petrisynth_buchi::{Arena, LazyArena, NodeId, Player, Solution};
use petrisynth_net::{Effort, Meter, Stopped};

use super::graph::Graph;
use crate::arena::{Abort, solve_arena, try_lazily};
use crate::options::{Pruning, SolveOptions};
use crate::tuning::lead::{FIRST_TURN, SWEEP_SHARE};

/// The graph as an arena, in which the nodes that are not expanded count as won by `open`.
pub(super) struct View<'g, 'r, 'a> {
    graph: &'g Graph<'r, 'a>,
    open: Player,
}

impl<'g, 'r, 'a> View<'g, 'r, 'a> {
    /// The view in which a win of the system is final.
    fn wary(graph: &'g Graph<'r, 'a>) -> Self {
        let open = Player::Environment;
        Self { graph, open }
    }

    /// The view in which a loss of the system is final.
    pub(super) fn hopeful(graph: &'g Graph<'r, 'a>) -> Self {
        let open = Player::System;
        Self { graph, open }
    }

    pub(super) fn solve(&self) -> Result<Solution, Stopped> {
        let meter = self.graph.rules.meter;
        meter.work(3 * self.graph.nodes.len() + 2 * self.graph.edge_count())?;
        solve_arena(self, meter)
    }
}

impl Arena for View<'_, '_, '_> {
    fn node_count(&self) -> usize {
        self.graph.nodes.len()
    }

    #[inline]
    fn owner(&self, node: NodeId) -> Player {
        (self.graph.nodes[node.index()].owner).unwrap_or(self.open.opponent())
    }

    #[inline]
    fn is_accepting(&self, node: NodeId) -> bool {
        self.graph.nodes[node.index()].is_accepting()
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.graph.successors(node).iter().copied()
    }
}

/// The steps that the engine has taken.
pub(super) fn spent(meter: &Meter<'_>) -> u64 {
    meter.control().effort().map_or(0, Effort::spent)
}

/// A solution in which the system wins the root with expanded nodes alone, unless it loses the root.
pub(super) fn win(
    graph: &mut Graph<'_, '_>,
    root: NodeId,
    options: &SolveOptions,
) -> Result<Option<Solution>, Stopped> {
    let meter = graph.rules.meter;
    let (mut sweep, mut steps) = (
        Sweep::new(root, options.prunes(Pruning::NearHome)),
        FIRST_TURN,
    );
    loop {
        let mut winner = None;
        if options.prunes(Pruning::Dives) {
            winner = Dive::run(graph, root, spent(meter).saturating_add(steps))?;
        }
        let is_over = match winner {
            Some(Player::Environment) => return Ok(None),
            Some(Player::System) => true,
            None => sweep.run(graph, spent(meter).saturating_add(SWEEP_SHARE * steps))?,
        };
        let solution = View::wary(graph).solve()?;
        if solution.winner(root) == Player::System {
            return Ok(Some(solution));
        } else if is_over {
            return Ok(None);
        }
        steps *= 2;
    }
}

struct Sweep {
    /// The nodes that wait, by their width.
    queues: Vec<VecDeque<NodeId>>,
    /// No queue before this one holds a node.
    first: usize,
    seen: FixedBitSet,
    minds_width: bool,
}

impl Sweep {
    fn new(root: NodeId, minds_width: bool) -> Self {
        Self {
            queues: vec![VecDeque::from([root])],
            first: 0,
            seen: FixedBitSet::new(),
            minds_width,
        }
    }

    /// Goes on until so many steps are spent, and says whether no node is left.
    fn run(&mut self, graph: &mut Graph<'_, '_>, until: u64) -> Result<bool, Stopped> {
        while spent(graph.rules.meter) < until {
            let Some(queue) = self.queues.get_mut(self.first) else {
                return Ok(true);
            };
            let Some(node) = queue.pop_front() else {
                self.first += 1;
                continue;
            };
            graph.expand(node)?;
            let successors = graph.successors(node);
            graph.rules.meter.work(1 + successors.len())?;
            self.seen.grow(graph.nodes.len());
            for &next in successors
                .iter()
                .filter(|next| !self.seen.put(next.index()))
            {
                let width = usize::from(graph.nodes[next.index()].width);
                let width = if self.minds_width { width } else { 0 };
                if self.queues.len() <= width {
                    self.queues.resize_with(width + 1, VecDeque::new);
                }
                self.queues[width].push_back(next);
                self.first = self.first.min(width);
            }
        }
        Ok(false)
    }
}

/// The graph as a lazy arena. Each node is expanded before the solver gets it.
struct Dive<'g, 'r, 'a> {
    graph: &'g mut Graph<'r, 'a>,
    /// For each node, how many successors the solver has been given.
    given: Vec<u32>,
    /// Whether the solver has asked for a successor since it last asked whether to stop.
    has_asked: &'g Cell<bool>,
}

impl Dive<'_, '_, '_> {
    /// The winner of the root, if it is found before so many steps are spent.
    fn run(graph: &mut Graph<'_, '_>, root: NodeId, until: u64) -> Result<Option<Player>, Stopped> {
        graph.expand(root)?;
        let (meter, has_asked) = (graph.rules.meter, &Cell::new(true));
        let mut dive = Dive {
            graph,
            given: Vec::new(),
            has_asked,
        };
        let solution = try_lazily(&mut dive, root, meter, || {
            // Between requests, the solver comes here once for about a thousand nodes and edges.
            meter.work(if has_asked.take() { 12 } else { 1000 })?;
            (spent(meter) < until).then_some(()).ok_or(Abort::GiveUp)
        })?;
        Ok(solution.map(|solution| solution.winner()))
    }
}

impl LazyArena for Dive<'_, '_, '_> {
    type Error = Abort;

    fn owner(&self, node: NodeId) -> Player {
        View::wary(self.graph).owner(node)
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.graph.nodes[node.index()].is_accepting()
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Abort> {
        self.has_asked.set(true);
        self.given.resize(self.graph.nodes.len(), 0);
        let given = &mut self.given[node.index()];
        let Some(&next) = self.graph.successors(node).get(*given as usize) else {
            return Ok(None);
        };
        *given += 1;
        self.graph.expand(next)?;
        Ok(Some(next))
    }
}
