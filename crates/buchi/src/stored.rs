//! The stored forms of nodes, arenas and solutions, and their validation on reading.
//!
//! These shapes are a promise, so they are plain and independent of the layout in memory.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::arena::{Arena, FlatArena};
use crate::node::{NodeId, NodeMap, Player, nodes};
use crate::solution::{Rank, Solution};

impl Serialize for NodeId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(self.index() as u32)
    }
}

impl<'de> Deserialize<'de> for NodeId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? as usize {
            index if index < Self::LIMIT => Ok(Self::new(index)),
            index => Err(D::Error::custom(format!("{index} is too large for a node"))),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ArenaNode {
    owner: Player,
    accepting: bool,
    successors: Vec<NodeId>,
}

/// A list with `owner`, `accepting` and `successors` for each node.
impl Serialize for FlatArena {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.nodes().map(|node| ArenaNode {
            owner: self.owner(node),
            accepting: self.is_accepting(node),
            successors: self.successors(node).collect(),
        }))
    }
}

/// Refuses a successor that is no node.
impl<'de> Deserialize<'de> for FlatArena {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Vec::<ArenaNode>::deserialize(deserializer)?;
        let targets = stored.iter().flat_map(|node| &node.successors);
        validate(stored.len(), targets)?;
        let mut arena = Self::new();
        for node in stored {
            arena.add_node(node.owner, node.accepting, node.successors);
        }
        Ok(arena)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SolutionNode {
    winner: Player,
    choice: Option<NodeId>,
    rank: Option<Rank>,
}

/// A list with `winner`, `choice` and `rank` for each node.
impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(nodes(self.node_count()).map(|node| SolutionNode {
            winner: self.winner(node),
            choice: self.choice(node),
            rank: self.rank(node),
        }))
    }
}

/// Refuses a choice that is no node, and a rank that does not fit the winner. Whether it solves a
/// given arena is for [`Solution::check`] to say.
impl<'de> Deserialize<'de> for Solution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Vec::<SolutionNode>::deserialize(deserializer)?;
        validate(stored.len(), stored.iter().flat_map(|node| &node.choice))?;
        let rank = |(index, node): (usize, &SolutionNode)| match (node.winner, node.rank) {
            (Player::System, None) => Ok(Rank::WON),
            (Player::Environment, Some(rank)) if rank < Rank::WON => Ok(rank),
            _ => Err(D::Error::custom(format!(
                "the rank of node {index} does not fit its winner"
            ))),
        };
        let ranks = stored.iter().enumerate().map(rank);
        let choices = stored.iter().map(|n| n.choice.unwrap_or(NodeId::NONE));
        Ok(Self {
            ranks: NodeMap(ranks.collect::<Result<_, _>>()?),
            choices: NodeMap(choices.collect()),
        })
    }
}

/// Makes sure that `count` nodes can be numbered, and that the `mentioned` ones are among them.
fn validate<'a, E: Error>(
    count: usize,
    mut mentioned: impl Iterator<Item = &'a NodeId>,
) -> Result<(), E> {
    if count > NodeId::LIMIT {
        return Err(E::custom("there are too many nodes"));
    }
    match mentioned.find(|node| node.index() >= count) {
        Some(node) => Err(E::custom(format!("there is no node {node}"))),
        None => Ok(()),
    }
}
