//! The part of an arena that has been drawn from a successor function.
//!
//! The search gets each node's edges in the function's order, whether or not they were drawn ahead.
//! A lost node is left as it is: the edges that it has suffice for Environment to win there.

use std::hash::Hash;

use super::{ImplicitSolution, Position, States};
use crate::arena::Arena;
use crate::error::SolveError;
use crate::lazy::{LazyArena, LazySolution, Loss};
use crate::node::{NodeId, NodeMap, Player};

pub(super) const START: NodeId = NodeId::new(0);

/// The end of a list of edges.
const END: u32 = u32::MAX;

struct Node {
    owner: Player,
    accepting: bool,
    /// Whether it has no successors left to draw.
    is_finished: bool,
    first: u32,
    last: u32,
    /// The first edge that the search has not been given.
    unseen: u32,
}

struct Edge {
    target: NodeId,
    next: u32,
}

pub(super) struct Drawn<S, I: IntoIterator, P> {
    position: P,
    states: States<S>,
    nodes: NodeMap<Node>,
    edges: Vec<Edge>,
    /// The successors that are left to draw. They are dropped when the node is finished.
    undrawn: NodeMap<Option<I::IntoIter>>,
    /// All nodes before this one are finished.
    frontier: usize,
    request_count: u64,
}

impl<S: Hash + Eq, I: IntoIterator<Item = S>, P: FnMut(&S) -> Position<I>> Drawn<S, I, P> {
    pub(super) fn new(start: S, position: P) -> Result<Self, SolveError> {
        let mut drawn = Self {
            position,
            states: States::new(),
            nodes: NodeMap(Vec::new()),
            edges: Vec::new(),
            undrawn: NodeMap(Vec::new()),
            frontier: 0,
            request_count: 0,
        };
        drawn.number(start)?;
        Ok(drawn)
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.0.len()
    }

    pub(super) fn edge_count(&self) -> u64 {
        self.edges.len() as u64
    }

    /// How often the search has asked for a successor.
    pub(super) fn request_count(&self) -> u64 {
        self.request_count
    }

    /// Asks the first node that is not finished for a successor, and tells whether there is such a
    /// node.
    pub(super) fn draw_ahead(&mut self) -> Result<bool, SolveError> {
        while let Some(node) = self.nodes.0.get(self.frontier) {
            if !node.is_finished {
                self.draw(NodeId::new(self.frontier))?;
                return Ok(true);
            }
            self.frontier += 1;
        }
        Ok(false)
    }

    /// The arena so far, in which `player` loses by each move that has not been drawn.
    pub(super) fn against(&self, player: Player) -> Part<'_> {
        Part {
            nodes: &self.nodes.0,
            edges: &self.edges,
            loser: player,
        }
    }

    pub(super) fn into_solution(self, solution: LazySolution) -> ImplicitSolution<S> {
        let part = self.against(solution.winner());
        let mut is_reached = NodeMap::filled(false, part.node_count());
        is_reached[START] = true;
        let (mut reached, mut next, mut strategy) = (vec![START], 0, Vec::new());
        while let Some(&node) = reached.get(next) {
            next += 1;
            let choice = solution.choice(node);
            strategy.extend(choice.map(|choice| (node, choice)));
            let is_allowed = |&successor: &NodeId| choice.is_none_or(|choice| choice == successor);
            for successor in part.successors(node).filter(is_allowed) {
                if !std::mem::replace(&mut is_reached[successor], true) {
                    reached.push(successor);
                }
            }
        }
        ImplicitSolution {
            states: self.states,
            solution,
            strategy,
        }
    }

    fn number(&mut self, state: S) -> Result<NodeId, SolveError> {
        let node = self.states.number(state)?;
        if node.index() == self.node_count() {
            let position = (self.position)(self.states.state(node));
            self.nodes.0.push(Node {
                owner: position.owner,
                accepting: position.accepting,
                is_finished: false,
                first: END,
                last: END,
                unseen: END,
            });
            self.undrawn.0.push(Some(position.successors.into_iter()));
        }
        Ok(node)
    }

    /// Gives a node its next edge, or else finishes it.
    fn draw(&mut self, source: NodeId) -> Result<(), SolveError> {
        let Some(state) = self.undrawn[source].as_mut().and_then(Iterator::next) else {
            self.finish(source);
            return Ok(());
        };
        let target = self.number(state)?;
        let link = u32::try_from(self.edges.len())
            .ok()
            .filter(|&link| link != END);
        let link = link.ok_or(SolveError::TooLarge)?;
        self.edges.push(Edge { target, next: END });
        let node = &mut self.nodes[source];
        match std::mem::replace(&mut node.last, link) {
            END => node.first = link,
            last => self.edges[last as usize].next = link,
        }
        node.unseen = node.unseen.min(link);
        Ok(())
    }

    fn finish(&mut self, node: NodeId) {
        self.nodes[node].is_finished = true;
        self.undrawn[node] = None;
    }
}

impl<S: Hash + Eq, I: IntoIterator<Item = S>, P: FnMut(&S) -> Position<I>> LazyArena
    for Drawn<S, I, P>
{
    type Error = SolveError;

    fn owner(&self, node: NodeId) -> Player {
        self.nodes[node].owner
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.nodes[node].accepting
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, SolveError> {
        self.request_count += 1;
        if self.nodes[node].unseen == END {
            self.draw(node)?;
        }
        let unseen = &mut self.nodes[node].unseen;
        Ok(self.edges.get(*unseen as usize).map(|edge| {
            *unseen = edge.next;
            edge.target
        }))
    }

    fn on_lost(&mut self, node: NodeId, _: Loss) {
        self.finish(node);
    }
}

/// The nodes that have been met, and after them a dead end. Each that is not finished leads there.
pub(super) struct Part<'a> {
    nodes: &'a [Node],
    edges: &'a [Edge],
    /// The owner of the dead end.
    loser: Player,
}

impl Arena for Part<'_> {
    fn node_count(&self) -> usize {
        self.nodes.len() + 1
    }

    #[inline]
    fn owner(&self, node: NodeId) -> Player {
        let node = self.nodes.get(node.index());
        node.map_or(self.loser, |node| node.owner)
    }

    #[inline]
    fn is_accepting(&self, node: NodeId) -> bool {
        let node = self.nodes.get(node.index());
        node.is_some_and(|node| node.accepting)
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let node = self.nodes.get(node.index());
        let (mut link, mut is_open) =
            node.map_or((END, false), |node| (node.first, !node.is_finished));
        std::iter::from_fn(move || match self.edges.get(link as usize) {
            Some(edge) => {
                link = edge.next;
                Some(edge.target)
            }
            None => std::mem::take(&mut is_open).then(|| NodeId::new(self.nodes.len())),
        })
    }
}
