//! Attractors: the solution of reachability games, and by complement of safety games.

use std::collections::VecDeque;

use crate::arena::Arena;
use crate::error::SolveError;
use crate::node::{NodeId, NodeMap, Player, nodes};
use crate::predecessors::Predecessors;
use crate::stop::StopCheck;

const OUTSIDE: u32 = u32::MAX;

/// The nodes from which a player can force the play into a set of targets, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attractor {
    distances: NodeMap<u32>,
    choices: NodeMap<NodeId>,
}

impl Attractor {
    /// Whether `node` is in the attractor.
    pub fn contains(&self, node: NodeId) -> bool {
        self.distance(node).is_some()
    }

    /// The number of moves that the player needs from `node` against the best defence, or `None`
    /// outside the attractor.
    pub fn distance(&self, node: NodeId) -> Option<u32> {
        let distance = *self.distances.0.get(node.index())?;
        (distance != OUTSIDE).then_some(distance)
    }

    /// The fastest move, at those of the player's nodes that have a positive distance.
    pub fn choice(&self, node: NodeId) -> Option<NodeId> {
        self.choices.0.get(node.index())?.some()
    }

    /// The nodes of the attractor, in order.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        nodes(self.distances.0.len()).filter(|&node| self.contains(node))
    }
}

/// Computes, in linear time, from where `player` can force the play to one of the `targets` or to
/// a node where the opponent cannot move. Which nodes are accepting plays no part.
///
/// `stop` is called about once for every thousand nodes and edges handled.
///
/// # Errors
///
/// If `stop` returns `true`, if a target or a successor is no node, or if the arena is too large.
pub fn attractor(
    arena: &(impl Arena + ?Sized),
    player: Player,
    targets: impl IntoIterator<Item = NodeId>,
    stop: impl FnMut() -> bool,
) -> Result<Attractor, SolveError> {
    let mut stop_check = StopCheck::new(stop);
    let (predecessors, mut escapes) = Predecessors::with_degrees(arena, &mut stop_check)?;
    let count = arena.node_count();
    let mut distances = NodeMap::filled(OUTSIDE, count);
    let mut choices = NodeMap::filled(NodeId::NONE, count);
    let mut queue = VecDeque::new();

    let stuck = nodes(count).filter(|&node| escapes[node] == 0 && arena.owner(node) != player);
    for node in targets.into_iter().chain(stuck) {
        stop_check.step()?;
        if node.index() >= count {
            return Err(SolveError::UnknownNode(node));
        }
        if std::mem::replace(&mut distances[node], 0) == OUTSIDE {
            queue.push_back(node);
        }
    }
    while let Some(node) = queue.pop_front() {
        stop_check.step()?;
        for &source in predecessors.of(node) {
            stop_check.step()?;
            if distances[source] != OUTSIDE {
                continue;
            }
            if arena.owner(source) == player {
                choices[source] = node;
            } else {
                escapes[source] -= 1;
                if escapes[source] > 0 {
                    continue;
                }
            }
            distances[source] = distances[node] + 1;
            queue.push_back(source);
        }
    }
    Ok(Attractor { distances, choices })
}
