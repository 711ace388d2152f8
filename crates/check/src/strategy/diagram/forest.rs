//! The shared nodes of all diagrams, and the operations on sets.
//!
//! A node is a set of markings of the levels from its own downwards. Its edges are sorted by value,
//! and each leads to a node of the very next level that is not empty. Equal sets are the same node.
//! Nodes are never freed, and results are remembered, so work that was stopped at the end of a turn
//! is soon caught up with when it is asked for again.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use ahash::{HashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::{Meter, PlaceId, Stopped};

use super::layout::EffectId;

/// The steps that a look-up in a large table counts for.
const LOOKUP: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node(u32);

impl Node {
    pub(super) const EMPTY: Self = Self(u32::MAX);
    /// Below the last level: the set of the one marking of no places.
    pub(super) const END: Self = Self(u32::MAX - 1);
    /// All markings of any levels. It is only ever a bound on other sets.
    pub(super) const ALL: Self = Self(u32::MAX - 2);
}

/// The marked places of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Value(u32);

pub(super) type Edge = (Value, Node);

/// Tells apart the sets of transitions, or the filters, that results are remembered for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Tag(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Union(Node, Node),
    Intersection(Node, Node),
    Filter(Tag, Node),
    Successors(Tag, Node),
    Image(Tag, EffectId, Node),
    Dead(Tag, Node),
    Disabled(EffectId, Node),
    Saturate(Tag, Node, Node),
    Fire(Tag, EffectId, Node, Node),
}

pub(super) struct Forest<'a> {
    pub(super) meter: &'a Meter<'a>,
    values: IndexSet<Box<[PlaceId]>, RandomState>,
    nodes: IndexSet<Arc<[Edge]>, RandomState>,
    results: HashMap<Operation, Node>,
    tag_count: u32,
}

impl<'a> Forest<'a> {
    const RESULT_BYTES: usize = 2 * size_of::<(Operation, Node)>();

    pub(super) fn new(meter: &'a Meter<'a>) -> Self {
        Self {
            meter,
            values: IndexSet::default(),
            nodes: IndexSet::default(),
            results: HashMap::default(),
            tag_count: 0,
        }
    }

    pub(super) fn new_tag(&mut self) -> Tag {
        self.tag_count += 1;
        Tag(self.tag_count)
    }

    /// The value of these sorted places.
    pub(super) fn value(&mut self, places: &[PlaceId]) -> Value {
        let index = self.values.get_index_of(places).unwrap_or_else(|| {
            self.meter.allocate(64 + size_of_val(places));
            self.values.insert_full(places.into()).0
        });
        Value(index as u32)
    }

    pub(super) fn places(&self, value: Value) -> &[PlaceId] {
        &self.values[value.0 as usize]
    }

    /// The node with those of the sorted edges that lead somewhere.
    pub(super) fn node(&mut self, edges: impl IntoIterator<Item = Edge>) -> Result<Node, Stopped> {
        let edges: Vec<_> = edges
            .into_iter()
            .filter(|edge| edge.1 != Node::EMPTY)
            .collect();
        debug_assert!(edges.is_sorted_by(|a, b| a.0 < b.0));
        self.meter.work(2 * LOOKUP + edges.len())?;
        if edges.is_empty() {
            return Ok(Node::EMPTY);
        }
        let index = self.nodes.get_index_of(&edges[..]).unwrap_or_else(|| {
            self.meter.allocate(80 + size_of_val(&edges[..]));
            self.nodes.insert_full(edges.into()).0
        });
        Ok(Node(index as u32))
    }

    /// The edges of a node that is neither empty nor the end.
    pub(super) fn edges(&self, node: Node) -> &Arc<[Edge]> {
        &self.nodes[node.0 as usize]
    }

    pub(super) fn child(&self, node: Node, value: Value) -> Node {
        if node == Node::ALL || node == Node::EMPTY {
            return node;
        }
        let edges = self.edges(node);
        let position = edges.binary_search_by_key(&value, |edge| edge.0);
        position.map_or(Node::EMPTY, |at| edges[at].1)
    }

    /// The result of the operation, which is computed unless it is remembered.
    pub(super) fn remembered(
        &mut self,
        operation: Operation,
        compute: impl FnOnce(&mut Self) -> Result<Node, Stopped>,
    ) -> Result<Node, Stopped> {
        self.meter.work(LOOKUP)?;
        if let Some(&known) = self.results.get(&operation) {
            return Ok(known);
        }
        let result = compute(self)?;
        self.meter.allocate(Self::RESULT_BYTES);
        self.results.insert(operation, result);
        Ok(result)
    }

    pub(super) fn forget_results(&mut self) {
        self.meter.release(self.results.len() * Self::RESULT_BYTES);
        self.results = HashMap::default();
    }

    /// The node whose children are those of `node` after `change`.
    pub(super) fn map(
        &mut self,
        node: Node,
        mut change: impl FnMut(&mut Self, Edge) -> Result<Node, Stopped>,
    ) -> Result<Node, Stopped> {
        let mut edges = self.edges(node).to_vec();
        for edge in &mut edges {
            edge.1 = change(self, *edge)?;
        }
        self.node(edges)
    }

    /// Adds `child` to what `edges` has under `value`. Says whether that has grown.
    pub(super) fn add_edge(
        &mut self,
        edges: &mut BTreeMap<Value, Node>,
        (value, child): Edge,
    ) -> Result<bool, Stopped> {
        if child == Node::EMPTY {
            return Ok(false);
        }
        let known = edges.entry(value).or_insert(Node::EMPTY);
        let both = self.union(*known, child)?;
        Ok(std::mem::replace(known, both) != both)
    }

    pub(super) fn union(&mut self, a: Node, b: Node) -> Result<Node, Stopped> {
        let (a, b) = if a.0 < b.0 { (a, b) } else { (b, a) };
        if a == b || b == Node::EMPTY {
            return Ok(a);
        }
        self.remembered(Operation::Union(a, b), |forest| {
            let mut edges = forest.edges(a).to_vec();
            let own = edges.len();
            for &(value, child) in forest.edges(b).clone().iter() {
                match edges[..own].binary_search_by_key(&value, |edge| edge.0) {
                    Ok(at) => edges[at].1 = forest.union(edges[at].1, child)?,
                    Err(_) => edges.push((value, child)),
                }
            }
            edges.sort_by_key(|edge| edge.0);
            forest.node(edges)
        })
    }

    pub(super) fn intersection(&mut self, a: Node, b: Node) -> Result<Node, Stopped> {
        let (a, b) = if a.0 < b.0 { (a, b) } else { (b, a) };
        match b {
            Node::EMPTY => Ok(b),
            _ if a == b || b == Node::ALL => Ok(a),
            _ if a == Node::ALL => Ok(b),
            _ => self.remembered(Operation::Intersection(a, b), |forest| {
                forest.map(a, |forest, (value, child)| {
                    forest.intersection(child, forest.child(b, value))
                })
            }),
        }
    }

    /// The markings of `set` that mark so many of the sorted `places`, which are all on `level`.
    pub(super) fn with_count(
        &mut self,
        set: Node,
        level: usize,
        places: &[PlaceId],
        count: Range<usize>,
    ) -> Result<Node, Stopped> {
        let is_kept = |marked: &[PlaceId]| {
            count.contains(
                &marked
                    .iter()
                    .filter(|p| places.binary_search(p).is_ok())
                    .count(),
            )
        };
        let tag = self.new_tag();
        self.filter(set, level, (tag, &is_kept))
    }

    fn filter(
        &mut self,
        node: Node,
        depth: usize,
        wanted: (Tag, Test<'_>),
    ) -> Result<Node, Stopped> {
        if node == Node::EMPTY {
            return Ok(node);
        }
        self.remembered(Operation::Filter(wanted.0, node), |forest| {
            forest.map(node, |forest, (value, child)| {
                if depth > 0 {
                    return forest.filter(child, depth - 1, wanted);
                }
                let is_kept = wanted.1(forest.places(value));
                Ok(if is_kept { child } else { Node::EMPTY })
            })
        })
    }

    /// The set of one marking, which is given by its value at each level.
    pub(super) fn singleton(&mut self, marking: &[Value]) -> Result<Node, Stopped> {
        (marking.iter().rev()).try_fold(Node::END, |below, &value| self.node([(value, below)]))
    }

    pub(super) fn contains(&self, set: Node, marking: &[Value]) -> bool {
        marking
            .iter()
            .fold(set, |node, &value| self.child(node, value))
            != Node::EMPTY
    }

    /// The first marking of a set that is not empty.
    pub(super) fn first(&self, mut node: Node) -> Vec<Value> {
        let mut marking = Vec::new();
        while node != Node::END {
            let (value, child) = self.edges(node)[0];
            marking.push(value);
            node = child;
        }
        marking
    }
}

/// A test of the places that are marked on one level.
type Test<'a> = &'a dyn Fn(&[PlaceId]) -> bool;
