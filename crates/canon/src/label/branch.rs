//! Branching: singling out each vertex of one cell in turn, and keeping the least answer.
//!
//! Answers are compared by the trace of their refinement and then by form. A vertex is passed over
//! when the automorphisms found so far take it to an earlier one.
//!
//! A vertex whose trace ties with the best is most likely its image. So it is first solved
//! *hastily*, taking the first vertex at every further branch. An equal form proves the
//! automorphism; only otherwise is it solved in full.

use std::cmp::Ordering;
use std::ops::Range;

use super::automorphisms::{Automorphisms, Factor, Mark};
use super::partition::Partition;
use super::tools::Tools;
use super::union_find::UnionFind;
use crate::State;

/// How well a problem is to be solved.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Effort {
    /// Canonically.
    #[default]
    Full,
    /// By the first vertex of every branch.
    Hasty,
}

#[derive(Default)]
pub(super) struct Branch {
    /// The partition to branch from. Each vertex is at the position of its own number.
    pub(super) base: Partition,
    cell: Range<u32>,
    /// The vertex being tried, or to be tried next.
    vertex: u32,
    /// Whether `vertex` was solved hastily to no avail.
    retry: bool,
    trace: u64,
    form: Vec<u8>,
    best: Best,
    orbits: UnionFind,
    /// How many factors were there before this branch's.
    first_factor: usize,
}

#[derive(Default)]
struct Best {
    /// The vertex and its trace.
    choice: Option<(u32, u64)>,
    form: Vec<u8>,
    order: Vec<u32>,
}

impl Branch {
    /// Starts on the largest cell of `base`, which keeps the search shallow.
    pub(super) fn start(&mut self, mark: Mark) {
        let cell = self
            .base
            .open_cells()
            .max_by_key(|cell| cell.len())
            .unwrap_or(0..1);
        self.cell = cell.start as u32..cell.end as u32;
        self.vertex = self.cell.start;
        self.retry = false;
        self.best.choice = None;
        self.orbits.reset(self.base.vertex_count());
        self.first_factor = mark.factors;
    }

    /// Writes the refined partition for the next vertex worth trying, and says how to solve it.
    pub(super) fn next(
        &mut self,
        facts: &State,
        effort: Effort,
        child: &mut Partition,
        tools: &mut Tools<'_>,
    ) -> Option<Effort> {
        if effort == Effort::Hasty && self.best.choice.is_some() {
            return None;
        }
        while self.vertex < self.cell.end && !tools.should_stop() {
            if self.orbits.find(self.vertex) == self.vertex {
                child.copy_from(&self.base, 0);
                child.individualize(self.vertex);
                self.trace = tools.scratch.refiner.refine(facts, child);
                match self.against_best() {
                    Ordering::Less => return Some(effort),
                    Ordering::Equal if self.retry => return Some(Effort::Full),
                    Ordering::Equal => return Some(Effort::Hasty),
                    Ordering::Greater => {}
                }
            }
            self.vertex += 1;
            self.retry = false;
        }
        None
    }

    /// Takes the answer for the vertex being tried, which was begun at `mark`. It is `usable` if it
    /// is canonical, or need not be.
    pub(super) fn take(
        &mut self,
        facts: &State,
        child: &Partition,
        usable: bool,
        mark: Mark,
        tools: &mut Tools<'_>,
    ) {
        let scratch = &mut *tools.scratch;
        let found = &mut scratch.found;
        self.form.clear();
        child.write_form(facts, &mut scratch.encoder, &mut self.form);
        let ordering = self
            .against_best()
            .then_with(|| self.form.cmp(&self.best.form));
        if ordering == Ordering::Equal {
            found.add_map(
                self.best
                    .order
                    .iter()
                    .copied()
                    .zip(child.order().iter().copied()),
            );
        }
        let is_best = usable && ordering == Ordering::Less;
        found.join_orbits(mark, &mut self.orbits, is_best);
        if is_best {
            found.factors.drain(self.first_factor..mark.factors);
            self.best.choice = Some((self.vertex, self.trace));
            self.best.order.clear();
            self.best.order.extend(child.order());
            std::mem::swap(&mut self.best.form, &mut self.form);
        } else {
            found.factors.truncate(mark.factors);
        }
        self.retry = !usable && ordering != Ordering::Equal;
        self.vertex += u32::from(!self.retry);
    }

    /// Counts the orbit of the best vertex, and returns the best order.
    pub(super) fn finish(&mut self, found: &mut Automorphisms) -> &[u32] {
        let orbit = self.best.choice.map(|(vertex, _)| self.orbits.find(vertex));
        let members = self
            .cell
            .clone()
            .filter(|&vertex| Some(self.orbits.find(vertex)) == orbit);
        found.factors.push(Factor::Orbit(members.count()));
        &self.best.order
    }

    fn against_best(&self) -> Ordering {
        self.best
            .choice
            .map_or(Ordering::Less, |(_, trace)| self.trace.cmp(&trace))
    }
}
