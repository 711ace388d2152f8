//! The root of a search with at most 64 vertices, which is what model checkers mostly ask for.
//!
//! It refines as [`refine`](super::refine) does, but on [`Cells`], and then tries to prove that each
//! cell is a set of [twins](super::twins). Only what that leaves open goes to the search. The answer
//! is the same either way.

use super::automorphisms::Automorphisms;
use super::cells::{Cells, MAX_VERTICES, Table, members};
use super::partition::start_of;
use super::sweep::{SWEEPS, first_sweep, sweep};
use super::twins::Twins;
use crate::state::Fact;
use crate::{Colour, State};

/// How far a problem got.
pub(super) enum Progress<'a> {
    /// Any order within the cells is canonical.
    Solved,
    /// It is refined to the partition with these labels.
    Refined(&'a [u32]),
    /// It has too many vertices, or needs too many rounds.
    None,
}

pub(super) struct Small {
    colour_count: usize,
    initial: Cells,
    cells: Cells,
    sums: Table<u64>,
    live: Vec<Fact>,
    twins: Twins,
}

impl Small {
    /// For the problems that start from the partition with these labels, if there are few.
    pub(super) fn new(labels: &[u32]) -> Option<Self> {
        (labels.len() <= MAX_VERTICES).then(|| Self {
            colour_count: labels.len(),
            initial: Cells::new(labels),
            cells: Cells::new(&[]),
            sums: [0; MAX_VERTICES],
            live: Vec::new(),
            twins: Twins::new(),
        })
    }

    /// Starts on a problem with a further cell of `extra` vertices.
    #[inline(always)]
    pub(super) fn run(&mut self, facts: &State, extra: usize) -> Progress<'_> {
        let Self {
            cells, sums, live, ..
        } = self;
        let count = self.colour_count + extra;
        if count > MAX_VERTICES {
            return Progress::None;
        }
        cells.copy_from(&self.initial);
        if extra > 0 {
            cells.set_cell(
                self.colour_count,
                u64::MAX >> (MAX_VERTICES - extra) << self.colour_count,
            );
        }
        sums[..count].fill(0);
        first_sweep(facts, live, cells.labels(), sums);
        let mut rounds = 1;
        while cells.split(sums) && !live.is_empty() && !cells.open().is_empty() {
            if rounds == SWEEPS {
                return Progress::None;
            }
            sweep(live, &facts.colours, cells.labels(), sums);
            rounds += 1;
        }
        if cells.open().is_empty() || live.is_empty() && self.twins.prove(facts, cells) {
            Progress::Solved
        } else {
            Progress::Refined(&self.cells.labels()[..count])
        }
    }

    /// Maps the colours of a solved problem to the `targets` of their positions.
    #[inline(always)]
    pub(super) fn write_answer(
        &self,
        targets: &[Colour],
        images: &mut [Colour],
        found: &mut Automorphisms,
    ) {
        for (image, &label) in images.iter_mut().zip(self.cells.labels()) {
            *image = targets[start_of(label)];
        }
        for cell in self.cells.open() {
            let vertices = found.add_twins(members(cell.vertices).map(|vertex| vertex as u32));
            // Extra vertices come last, and have no targets.
            for (&vertex, &target) in vertices.iter().zip(targets.iter().skip(cell.start)) {
                images[vertex as usize] = target;
            }
        }
    }
}
