//! Checks a claimed solution against the definition of the game. It shares no logic with the
//! solvers.
//!
//! Two regions that cover the arena are the winning regions if each player's strategy keeps the
//! play in that player's region and wins there. System's wins if it allows no cycle without an
//! accepting node, Environment's if it allows no cycle with one.

use crate::arena::Arena;
use crate::node::{NodeId, NodeMap, Player, nodes};
use crate::solution::Solution;
use crate::stop::{Stop, StopCheck};

/// Why a claimed solution was not confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The stop callback returned `true`. This says nothing about the solution.
    #[error("stopped on request")]
    Stopped,
    /// The solution is for an arena of another size.
    #[error("the arena has {arena} nodes, but the solution has {solution}")]
    NodeCount {
        /// The arena's number of nodes.
        arena: usize,
        /// The solution's.
        solution: usize,
    },
    /// The owner of this node is said to win there, but has no choice that is a successor.
    #[error("the winner has no legal move at node {0}")]
    NoMove(NodeId),
    /// A move that the winner's strategy allows leads out of the winner's region.
    #[error("the move from node {from} to node {to} leaves the winner's region")]
    Escape {
        /// The node inside the region.
        from: NodeId,
        /// The node outside.
        to: NodeId,
    },
    /// The winner's strategy allows a cycle through this node on which the opponent wins.
    #[error("the winner's strategy allows a losing cycle through node {0}")]
    LosingCycle(NodeId),
    /// The rank of this node breaks a promise of [`Rank`](crate::Rank).
    #[error("node {0} has a wrong rank")]
    WrongRank(NodeId),
}

impl From<Stop> for CheckError {
    fn from(_: Stop) -> Self {
        Self::Stopped
    }
}

impl Solution {
    /// Confirms that this is a solution of `arena`: that the regions and strategies pass [`check`],
    /// and that ranks fall along Environment's strategy as [`Rank`](crate::Rank) promises.
    ///
    /// # Errors
    ///
    /// The first flaw found, or that `stop` returned `true`.
    pub fn check(
        &self,
        arena: &(impl Arena + ?Sized),
        mut stop: impl FnMut() -> bool,
    ) -> Result<(), CheckError> {
        if arena.node_count() != self.node_count() {
            return Err(CheckError::NodeCount {
                arena: arena.node_count(),
                solution: self.node_count(),
            });
        }
        let winner = |node| Some(self.winner(node));
        check(arena, winner, |node| self.choice(node), &mut stop)?;

        let mut stop_check = StopCheck::new(stop);
        for node in nodes(self.node_count()) {
            stop_check.step()?;
            let Some(rank) = self.rank(node) else {
                continue;
            };
            let must_fall = rank.distance > 0 || arena.is_accepting(node);
            let is_free = arena.owner(node) == Player::System;
            for next in arena.successors(node) {
                stop_check.step()?;
                let order = self.rank(next).cmp(&Some(rank));
                let allowed = is_free || self.choice(node) == Some(next);
                if allowed && (order.is_gt() || must_fall && order.is_eq()) {
                    return Err(CheckError::WrongRank(node));
                }
            }
        }
        Ok(())
    }
}

/// Confirms, in linear time, that `winner` is right wherever it names a player, and that `choice`
/// is a winning strategy there. The claim may come from any solver, and may leave nodes undecided.
///
/// `choice` is asked only at nodes whose owner is said to win. `stop` is called about once for
/// every thousand nodes and edges handled.
///
/// # Errors
///
/// The first flaw found, or that `stop` returned `true`.
pub fn check(
    arena: &(impl Arena + ?Sized),
    winner: impl Fn(NodeId) -> Option<Player>,
    choice: impl Fn(NodeId) -> Option<NodeId>,
    stop: impl FnMut() -> bool,
) -> Result<(), CheckError> {
    let mut stop_check = StopCheck::new(stop);
    let count = arena.node_count();
    // The moves that the winner's strategy allows.
    let moves = |node| {
        let chosen = (winner(node) == Some(arena.owner(node))).then(|| choice(node));
        arena
            .successors(node)
            .filter(move |&next| chosen.is_none_or(|chosen| chosen == Some(next)))
    };

    for from in nodes(count) {
        stop_check.step()?;
        let Some(player) = winner(from) else { continue };
        if arena.owner(from) == player && moves(from).next().is_none() {
            return Err(CheckError::NoMove(from));
        }
        for to in moves(from) {
            stop_check.step()?;
            if to.index() >= count || winner(to) != Some(player) {
                return Err(CheckError::Escape { from, to });
            }
        }
    }

    // Each region is closed, so one search serves both. In System's the accepting nodes are left
    // out, and any cycle loses. In Environment's a cycle loses if it has an accepting node.
    let system_wins = |node| winner(node) == Some(Player::System);
    let included =
        |node| winner(node).is_some() && !(system_wins(node) && arena.is_accepting(node));
    let forbidden = |node| system_wins(node) || arena.is_accepting(node);
    let edges = |node| moves(node).filter(|&next| included(next));
    let roots = nodes(count).filter(|&node| included(node));
    match find_on_cycle(count, roots, edges, forbidden, &mut stop_check)? {
        Some(node) => Err(CheckError::LosingCycle(node)),
        None => Ok(()),
    }
}

/// Finds a `wanted` node that lies on a cycle, by path-based search for strong components.
fn find_on_cycle<I: Iterator<Item = NodeId>>(
    count: usize,
    roots: impl Iterator<Item = NodeId>,
    edges: impl Fn(NodeId) -> I,
    wanted: impl Fn(NodeId) -> bool,
    stop_check: &mut StopCheck<impl FnMut() -> bool>,
) -> Result<Option<NodeId>, Stop> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        /// At this position of `unfinished`.
        Unfinished(u32),
        Finished,
    }

    let mut marks = NodeMap::filled(Mark::New, count);
    // The nodes whose component is not complete, and where each of those components starts.
    let mut unfinished = Vec::new();
    let mut starts = Vec::new();
    // The positions of the wanted nodes among them.
    let mut wanted_positions = Vec::new();
    let mut path: Vec<(u32, I)> = Vec::new();
    let mut roots = roots.fuse();
    loop {
        stop_check.step()?;
        let next = match path.last_mut() {
            Some((_, successors)) => successors.next(),
            None => roots.next(),
        };
        if let Some(node) = next {
            match marks[node] {
                Mark::New => {
                    let position = unfinished.len() as u32;
                    marks[node] = Mark::Unfinished(position);
                    unfinished.push(node);
                    starts.push(position);
                    wanted_positions.extend(wanted(node).then_some(position));
                    path.push((position, edges(node)));
                }
                Mark::Unfinished(position) => {
                    while starts.pop_if(|start| *start > position).is_some() {}
                    // Everything from the last start on is now one component, with a cycle.
                    if let Some(last) = wanted_positions.last()
                        && Some(last) >= starts.last()
                    {
                        return Ok(Some(unfinished[*last as usize]));
                    }
                }
                Mark::Finished => {}
            }
            continue;
        }
        let Some((position, _)) = path.pop() else {
            return Ok(None);
        };
        if starts.pop_if(|start| *start == position).is_some() {
            wanted_positions.pop_if(|last| *last == position);
            for node in unfinished.drain(position as usize..) {
                marks[node] = Mark::Finished;
            }
        }
    }
}
