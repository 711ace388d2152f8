//! The reachable markings of the strategy, and the ways to them.

use std::ops::Range;

use petrisynth_net::{PlaceId, Stopped, TransitionId};

use super::cover::Cover;
use super::forest::{Forest, Node, Tag, Value};
use super::layout::Layout;
use super::moves::{Direction, Moves};
use super::paths::{Path, shortest};
use crate::strategy::labelling::Labelling;

pub(super) struct Space<'s, 'a> {
    pub(super) labelling: &'a Labelling<'a>,
    pub(super) layout: &'s Layout,
    pub(super) forest: &'s mut Forest<'a>,
    /// All transitions, forwards.
    pub(super) moves: Moves<'s>,
    /// The markings that safe markings lead to, as far as they are safe.
    pub(super) reachable: Node,
    pub(super) initial: Vec<Value>,
}

impl<'s, 'a> Space<'s, 'a> {
    /// Finds the markings. With the same forest and `tag` again, it goes on where it was stopped.
    pub(super) fn new(
        labelling: &'a Labelling<'a>,
        layout: &'s Layout,
        forest: &'s mut Forest<'a>,
        tag: Tag,
    ) -> Result<Self, Stopped> {
        let strategy = labelling.strategy;
        let mut marked = vec![Vec::new(); layout.level_count()];
        for &(p, _) in strategy.initial_marking().marked() {
            marked[layout.level(p)].push(p);
        }
        let initial: Vec<_> = marked.iter().map(|places| forest.value(places)).collect();
        let moves = Moves::new(layout, Direction::Forward, tag, strategy.transitions());
        let start = forest.singleton(&initial)?;
        let reachable = moves.closure(forest, start, Node::ALL)?;
        Ok(Self {
            labelling,
            layout,
            forest,
            moves,
            reachable,
            initial,
        })
    }

    /// Some of the transitions, in a direction.
    pub(super) fn some_moves(
        &mut self,
        direction: Direction,
        transitions: impl IntoIterator<Item = TransitionId>,
    ) -> Result<Moves<'s>, Stopped> {
        let moves = Moves::new(self.layout, direction, self.forest.new_tag(), transitions);
        self.forest.meter.work(8 + 4 * moves.transitions.len())?;
        Ok(moves)
    }

    pub(super) fn preset(&self, t: TransitionId) -> impl Iterator<Item = PlaceId> + use<'a> {
        self.labelling.strategy.preset(t).iter().map(|arc| arc.0)
    }

    /// The transitions with arcs that a marking of the cover's set enables, sorted.
    pub(super) fn enabled(&self, cover: &Cover<'_>) -> Result<Vec<TransitionId>, Stopped> {
        let mut enabled = Vec::new();
        for &t in &self.moves.transitions {
            enabled.extend(cover.holds(self.forest, self.preset(t))?.then_some(t));
        }
        Ok(enabled)
    }

    /// The markings of `set` that mark all these places.
    pub(super) fn marking_all(&mut self, set: Node, places: &[PlaceId]) -> Result<Node, Stopped> {
        let narrow = |set, &p| (self.forest).with_count(set, self.layout.level(p), &[p], 1..2);
        places.iter().try_fold(set, narrow)
    }

    /// The markings of `set` that hold a copy of this bag of the game's places.
    pub(super) fn holding(&mut self, set: Node, bag: &[(PlaceId, u32)]) -> Result<Node, Stopped> {
        (bag.iter()).try_fold(set, |set, &(p, n)| {
            self.with_tokens(set, p, n as usize..usize::MAX)
        })
    }

    /// The other markings of `set`.
    pub(super) fn lacking(&mut self, set: Node, bag: &[(PlaceId, u32)]) -> Result<Node, Stopped> {
        bag.iter().try_fold(Node::EMPTY, |lacking, &(p, n)| {
            let short = self.with_tokens(set, p, 0..n as usize)?;
            self.forest.union(lacking, short)
        })
    }

    fn with_tokens(
        &mut self,
        set: Node,
        original: PlaceId,
        count: Range<usize>,
    ) -> Result<Node, Stopped> {
        match self.layout.copies(original) {
            [] if count.contains(&0) => Ok(set),
            [] => Ok(Node::EMPTY),
            copies => (self.forest).with_count(set, self.layout.level(copies[0]), copies, count),
        }
    }

    /// A shortest path from the initial marking into a set that has reachable markings.
    pub(super) fn path_to(&mut self, target: Node) -> Result<Path, Stopped> {
        let path = shortest(self.forest, &self.moves, &self.initial, target, Node::ALL)?;
        Ok(path.expect("the target is reachable"))
    }
}
