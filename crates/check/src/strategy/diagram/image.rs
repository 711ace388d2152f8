//! One step from a set of markings: where it leads, and which markings have none.

use std::collections::BTreeMap;

use petrisynth_net::Stopped;

use super::forest::{Forest, Node, Operation};
use super::layout::Part;
use super::moves::{Direction, Moves, includes};

impl Moves<'_> {
    /// The markings that one firing leads to from `set`.
    pub(super) fn successors(&self, forest: &mut Forest<'_>, set: Node) -> Result<Node, Stopped> {
        self.successors_at(forest, set, 0)
    }

    /// The markings of `set` that enable none of the transitions.
    pub(super) fn dead(&self, forest: &mut Forest<'_>, set: Node) -> Result<Node, Stopped> {
        debug_assert!(self.direction == Direction::Forward);
        self.dead_at(forest, set, 0)
    }

    /// The successors by the transitions that touch nothing above `level`.
    fn successors_at(
        &self,
        forest: &mut Forest<'_>,
        node: Node,
        level: usize,
    ) -> Result<Node, Stopped> {
        if node == Node::EMPTY || node == Node::END {
            return Ok(Node::EMPTY);
        }
        forest.remembered(Operation::Successors(self.tag, node), |forest| {
            let mut edges = BTreeMap::new();
            for &(value, child) in forest.edges(node).clone().iter() {
                let below = self.successors_at(forest, child, level + 1)?;
                forest.add_edge(&mut edges, (value, below))?;
                for t in self.starting(forest, level, value) {
                    let parts = self.layout.parts(t);
                    if let Some((next, parts)) = self.descend(forest, parts, (level, value)) {
                        let below = self.image(forest, parts, child, level + 1)?;
                        forest.add_edge(&mut edges, (next, below))?;
                    }
                }
            }
            forest.node(edges)
        })
    }

    /// The markings after the remaining parts of a transition have fired.
    fn image(
        &self,
        forest: &mut Forest<'_>,
        parts: &[Part],
        node: Node,
        level: usize,
    ) -> Result<Node, Stopped> {
        if parts.is_empty() {
            return Ok(node);
        }
        forest.remembered(
            Operation::Image(self.tag, parts[0].effect, node),
            |forest| {
                let mut edges = BTreeMap::new();
                forest.meter.work(forest.edges(node).len())?;
                for &(value, child) in forest.edges(node).clone().iter() {
                    if let Some((next, parts)) = self.descend(forest, parts, (level, value)) {
                        let below = self.image(forest, parts, child, level + 1)?;
                        forest.add_edge(&mut edges, (next, below))?;
                    }
                }
                forest.node(edges)
            },
        )
    }

    /// The markings that enable none of the transitions that touch nothing above `level`.
    fn dead_at(&self, forest: &mut Forest<'_>, node: Node, level: usize) -> Result<Node, Stopped> {
        if node == Node::EMPTY || node == Node::END {
            return Ok(node);
        }
        forest.remembered(Operation::Dead(self.tag, node), |forest| {
            forest.map(node, |forest, (value, child)| {
                let mut below = self.dead_at(forest, child, level + 1)?;
                for t in self.starting(forest, level, value) {
                    let parts = self.layout.parts(t);
                    if includes(forest.places(value), &parts[0].preset) {
                        below = disabled(forest, &parts[1..], below, level + 1)?;
                    }
                }
                Ok(below)
            })
        })
    }
}

/// The markings that lack a token for one of the remaining parts of a transition.
fn disabled(
    forest: &mut Forest<'_>,
    parts: &[Part],
    node: Node,
    level: usize,
) -> Result<Node, Stopped> {
    let Some((part, below)) = parts.split_first().filter(|_| node != Node::EMPTY) else {
        return Ok(Node::EMPTY);
    };
    forest.remembered(Operation::Disabled(part.effect, node), |forest| {
        forest.map(node, |forest, (value, child)| {
            if part.level > level {
                disabled(forest, parts, child, level + 1)
            } else if includes(forest.places(value), &part.preset) {
                disabled(forest, below, child, level + 1)
            } else {
                Ok(child)
            }
        })
    })
}
