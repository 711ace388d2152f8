//! Ordered partitions of at most 64 vertices, in which a set of vertices is a word.
//!
//! The labels are those of a [`Partition`](super::partition::Partition), and a split gives the same
//! cells in the same order. But nothing is sorted, and the vertices of a cell have no order but
//! that of their numbers.

use super::partition::{invariant, label_of, start_of};

pub(super) const MAX_VERTICES: usize = u64::BITS as usize;

/// One item for each vertex.
pub(super) type Table<T> = [T; MAX_VERTICES];

/// The members of a set, in ascending order.
#[inline(always)]
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(least)
    })
}

/// A cell with more than one vertex.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) vertices: u64,
    pub(super) start: usize,
}

pub(super) struct Cells {
    labels: Table<u32>,
    /// In the order of their starts.
    open: Vec<Cell>,
    /// The open cells before the split that is going on.
    coarser: Vec<Cell>,
    /// The vertices of the cell in hand, by the first bits of their invariants. Otherwise empty.
    buckets: [u64; u64::BITS as usize],
}

impl Cells {
    /// The partition with these labels.
    pub(super) fn new(labels: &[u32]) -> Self {
        let mut cells = Self {
            labels: [0; MAX_VERTICES],
            open: Vec::new(),
            coarser: Vec::new(),
            buckets: [0; u64::BITS as usize],
        };
        let mut by_start = [0; MAX_VERTICES];
        for (vertex, &label) in labels.iter().enumerate() {
            by_start[start_of(label)] |= 1 << vertex;
        }
        for (start, vertices) in by_start.into_iter().enumerate() {
            cells.set_cell(start, vertices);
        }
        cells
    }

    #[inline(always)]
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.labels = other.labels;
        self.open.clear();
        for &cell in &other.open {
            self.open.push(cell);
        }
    }

    #[inline(always)]
    pub(super) fn labels(&self) -> &Table<u32> {
        &self.labels
    }

    #[inline(always)]
    pub(super) fn open(&self) -> &[Cell] {
        &self.open
    }

    /// Makes these vertices the cell at `start`, after all open cells so far. Returns its end.
    #[inline(always)]
    pub(super) fn set_cell(&mut self, start: usize, vertices: u64) -> usize {
        if vertices.is_power_of_two() {
            self.labels[vertices.trailing_zeros() as usize] = label_of(start, 1);
            return start + 1;
        }
        let mut end = start;
        for vertex in members(vertices) {
            self.labels[vertex] = label_of(start, 2);
            end += 1;
        }
        if end > start {
            self.open.push(Cell { vertices, start });
        }
        end
    }

    /// Splits every cell by the sums, and tells whether any came apart.
    #[inline(never)]
    pub(super) fn split(&mut self, sums: &Table<u64>) -> bool {
        std::mem::swap(&mut self.open, &mut self.coarser);
        self.open.clear();
        let mut changed = false;
        for index in 0..self.coarser.len() {
            let Cell {
                vertices,
                mut start,
            } = self.coarser[index];
            // Invariants are hashes, so a bucket seldom gets two different ones.
            let mut filled = 0u64;
            for vertex in members(vertices) {
                let bucket = (sums[vertex] >> (u64::BITS - u64::BITS.ilog2())) as usize;
                self.buckets[bucket] |= 1 << vertex;
                filled |= 1 << bucket;
            }
            for bucket in members(filled) {
                let mut rest = std::mem::take(&mut self.buckets[bucket]);
                while rest != 0 {
                    let part = with_least_invariant(rest, sums);
                    start = self.set_cell(start, part);
                    changed |= part != vertices;
                    rest ^= part;
                }
            }
        }
        changed
    }
}

/// Those of the vertices, of which there is at least one, whose invariant is the least.
#[inline(always)]
fn with_least_invariant(vertices: u64, sums: &Table<u64>) -> u64 {
    let of = |vertex: usize| invariant(sums[vertex]);
    let first = of(vertices.trailing_zeros() as usize % MAX_VERTICES);
    if members(vertices & (vertices - 1)).all(|vertex| of(vertex) == first) {
        return vertices;
    }
    let least = members(vertices).map(of).fold(first, u32::min);
    let tied = members(vertices).filter(|&vertex| of(vertex) == least);
    tied.fold(0, |part, vertex| part | 1 << vertex)
}
