//! Answers many questions of the form "does a marking of this set hold these tokens?".
//!
//! It makes no nodes. Most questions are settled by the values that occur on each level, and the
//! others by a depth-first search that ends at the lowest level that they name.

use std::ops::ControlFlow;

use ahash::{HashMap, HashSet};
use petrisynth_net::{PlaceId, Stopped};

use super::forest::{Forest, Node, Value};
use super::layout::Layout;
use super::moves::includes;

pub(super) struct Cover<'l> {
    layout: &'l Layout,
    set: Node,
    /// For each place, the values that occur in the set and mark it, sorted.
    values_with: HashMap<PlaceId, Vec<Value>>,
    /// For each level, whether no marking has two tokens there.
    is_exclusive: Vec<bool>,
}

impl<'l> Cover<'l> {
    pub(super) fn new(forest: &Forest<'_>, layout: &'l Layout, set: Node) -> Result<Self, Stopped> {
        let mut values_with = HashMap::<_, Vec<_>>::default();
        let mut is_exclusive = Vec::new();
        let mut nodes = Vec::from_iter((set != Node::EMPTY).then_some(set));
        for _ in 0..layout.level_count() {
            let edges = nodes
                .iter()
                .flat_map(|&node| forest.edges(node).iter().copied());
            let mut values: Vec<_>;
            (values, nodes) = edges.unzip();
            forest.meter.work(8 + 4 * values.len())?;
            nodes.sort_unstable();
            nodes.dedup();
            values.sort_unstable();
            values.dedup();
            is_exclusive.push(values.iter().all(|&value| forest.places(value).len() < 2));
            for value in values {
                for &p in forest.places(value) {
                    values_with.entry(p).or_default().push(value);
                }
            }
        }
        Ok(Self {
            layout,
            set,
            values_with,
            is_exclusive,
        })
    }

    pub(super) fn is_exclusive(&self, level: usize) -> bool {
        self.is_exclusive[level]
    }

    /// Whether a marking of the set marks all these places.
    pub(super) fn holds(
        &self,
        forest: &Forest<'_>,
        places: impl IntoIterator<Item = PlaceId>,
    ) -> Result<bool, Stopped> {
        let mut places: Vec<_> = places.into_iter().collect();
        places.sort_unstable_by_key(|&p| (self.layout.level(p), p));
        let mut demands = Vec::new();
        for places in places.chunk_by(|&p, &q| self.layout.level(p) == self.layout.level(q)) {
            let mut values = self
                .values_with
                .get(&places[0])
                .cloned()
                .unwrap_or_default();
            forest.meter.work(8 + values.len())?;
            values.retain(|&value| includes(forest.places(value), places));
            if values.is_empty() {
                return Ok(false);
            }
            demands.push((self.layout.level(places[0]), values));
        }
        if demands.len() < 2 {
            return Ok(self.set != Node::EMPTY);
        }
        let (mut pending, mut seen) = (vec![(self.set, 0, &demands[..])], HashSet::default());
        while let Some((node, level, demands)) = pending.pop() {
            let [(demanded, values), below @ ..] = demands else {
                return Ok(true);
            };
            if !seen.insert(node) {
                continue;
            }
            let edges = forest.edges(node);
            let before = pending.len();
            if level < *demanded {
                pending.extend(edges.iter().map(|edge| (edge.1, level + 1, demands)));
            } else {
                let children = values.iter().map(|&value| forest.child(node, value));
                let children = children.filter(|&child| child != Node::EMPTY);
                pending.extend(children.map(|child| (child, level + 1, below)));
                forest.meter.work(values.len())?;
            }
            forest.meter.work(2 + 2 * (pending.len() - before))?;
        }
        Ok(false)
    }

    /// Visits each set of places that a marking holds, that copies the `bag` of the game's places,
    /// and whose members `admits` accepts. Gives what `visit` breaks off with.
    pub(super) fn find_copy<T>(
        &self,
        forest: &Forest<'_>,
        bag: &[(PlaceId, u32)],
        admits: impl Fn(PlaceId) -> bool,
        mut visit: impl FnMut(&[PlaceId]) -> ControlFlow<T>,
    ) -> Result<Option<T>, Stopped> {
        // Each slot has the candidates for one token, and says whether the slot before has the same.
        let mut slots = Vec::new();
        for &(original, weight) in bag {
            let mut copies = self.layout.copies(original).to_vec();
            forest.meter.work(4 + copies.len())?;
            copies.retain(|&p| admits(p) && self.values_with.contains_key(&p));
            if copies.len() < weight as usize {
                return Ok(None);
            }
            slots.extend((0..weight).map(|index| (copies.clone(), index > 0)));
        }
        slots.sort_by_key(|(copies, _)| self.layout.level(copies[0]));
        let mut pending = vec![Vec::new()];
        while let Some(chosen) = pending.pop() {
            // A slot without a choice is filled at once, which saves a search for each.
            let slot = slots.get(chosen.len());
            let is_forced = slot.is_some_and(|(copies, _)| copies.len() == 1);
            if !is_forced && !self.holds(forest, chosen.iter().copied())? {
                continue;
            }
            if let Some((copies, repeats)) = slot {
                let later = copies
                    .iter()
                    .filter(|&p| !repeats || chosen.last() < Some(p));
                pending.extend(later.rev().map(|&p| [&chosen[..], &[p]].concat()));
            } else if let ControlFlow::Break(found) = visit(&chosen) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The places of a marking that copy the `bag` of the game's places, if one holds it.
    pub(super) fn any_copy(
        &self,
        forest: &Forest<'_>,
        bag: &[(PlaceId, u32)],
    ) -> Result<Option<Vec<PlaceId>>, Stopped> {
        self.find_copy(
            forest,
            bag,
            |_| true,
            |places| ControlFlow::Break(places.to_vec()),
        )
    }
}
