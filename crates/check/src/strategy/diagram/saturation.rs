//! All markings that can be reached from a set without leaving another.
//!
//! This is saturation (Ciardo, Lüttgen and Siminiceanu, 2001), with the bound of Zhao and Ciardo
//! (2009). A node is *saturated* if the transitions that touch nothing above it lead to nothing
//! new within the bound. Children are saturated before their parents, and every node that a firing
//! makes is saturated at once. The sets on the way thus stay about as small as the result, where a
//! breadth-first search would have to count the steps of independent tokens.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use petrisynth_net::Stopped;

use super::forest::{Forest, Node, Operation, Value};
use super::layout::Part;
use super::moves::Moves;

/// The level of a node, and the markings of the levels from there down that are allowed.
#[derive(Clone, Copy)]
struct Below {
    level: usize,
    bound: Node,
}

impl Below {
    fn under(self, forest: &Forest<'_>, value: Value) -> Self {
        Self {
            level: self.level + 1,
            bound: forest.child(self.bound, value),
        }
    }
}

impl Moves<'_> {
    /// The markings that firings lead to from `set` while they stay in `bound`, which includes `set`.
    pub(super) fn closure(
        &self,
        forest: &mut Forest<'_>,
        set: Node,
        bound: Node,
    ) -> Result<Node, Stopped> {
        self.saturate(forest, set, Below { level: 0, bound })
    }

    fn saturate(&self, forest: &mut Forest<'_>, node: Node, at: Below) -> Result<Node, Stopped> {
        if node == Node::EMPTY || node == Node::END || node == at.bound {
            return Ok(node);
        }
        forest.remembered(Operation::Saturate(self.tag, node, at.bound), |forest| {
            let mut edges = BTreeMap::new();
            for &(value, child) in forest.edges(node).clone().iter() {
                let below = self.saturate(forest, child, at.under(forest, value))?;
                edges.insert(value, below);
            }
            self.close(forest, edges, at)
        })
    }

    /// Makes a saturated node from edges to saturated children.
    fn close(
        &self,
        forest: &mut Forest<'_>,
        mut edges: BTreeMap<Value, Node>,
        at: Below,
    ) -> Result<Node, Stopped> {
        let mut queue: VecDeque<_> = edges.keys().copied().collect();
        let mut queued: BTreeSet<_> = edges.keys().copied().collect();
        while let Some(value) = queue.pop_front() {
            queued.remove(&value);
            forest.meter.work(8)?;
            for t in self.starting(forest, at.level, value) {
                let (parts, child) = (self.layout.parts(t), edges[&value]);
                if let Some(edge) = self.fire_edge(forest, parts, (value, child), at)?
                    && forest.add_edge(&mut edges, edge)?
                    && queued.insert(edge.0)
                {
                    queue.push_back(edge.0);
                }
            }
        }
        forest.node(edges)
    }

    /// Where the remaining parts of a transition take an edge to a saturated child, if anywhere.
    fn fire_edge(
        &self,
        forest: &mut Forest<'_>,
        parts: &[Part],
        (value, child): (Value, Node),
        at: Below,
    ) -> Result<Option<(Value, Node)>, Stopped> {
        forest.meter.work(2)?;
        let Some((next, parts)) = self.descend(forest, parts, (at.level, value)) else {
            return Ok(None);
        };
        let below = self.fire(forest, parts, child, at.under(forest, next))?;
        Ok(Some((next, below)))
    }

    /// The saturated set of markings after the remaining parts of a transition have fired.
    fn fire(
        &self,
        forest: &mut Forest<'_>,
        parts: &[Part],
        node: Node,
        at: Below,
    ) -> Result<Node, Stopped> {
        match (parts, at.bound) {
            (_, Node::EMPTY) => Ok(Node::EMPTY),
            ([], Node::ALL) => Ok(node),
            // The node was saturated within the bound under another value.
            ([], bound) => {
                let allowed = forest.intersection(node, bound)?;
                self.saturate(forest, allowed, at)
            }
            ([part, ..], bound) => forest.remembered(
                Operation::Fire(self.tag, part.effect, node, bound),
                |forest| {
                    let mut edges = BTreeMap::new();
                    for &edge in forest.edges(node).clone().iter() {
                        if let Some(edge) = self.fire_edge(forest, parts, edge, at)? {
                            forest.add_edge(&mut edges, edge)?;
                        }
                    }
                    self.close(forest, edges, at)
                },
            ),
        }
    }
}
