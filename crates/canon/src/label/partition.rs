//! Ordered partitions of the vertices.
//!
//! `order` and `positions` are inverse to each other, and a cell is a range of positions. A cell is
//! labelled by where it starts, which does not depend on the names of the vertices.

use std::ops::Range;

use super::hash;
use crate::State;
use crate::form::Encoder;

/// Set in the label of a cell with more than one vertex.
const OPEN: u32 = 1 << 31;

#[inline(always)]
pub(super) fn is_open(label: u32) -> bool {
    label & OPEN != 0
}

#[inline(always)]
pub(super) fn start_of(label: u32) -> usize {
    (label & !OPEN) as usize
}

#[inline(always)]
pub(super) fn label_of(start: usize, size: usize) -> u32 {
    start as u32 | if size > 1 { OPEN } else { 0 }
}

/// The part of a hash by which cells are split.
#[inline(always)]
pub(super) fn invariant(hash: u64) -> u32 {
    (hash >> 32) as u32
}

/// A vertex with the invariant by which its cell is to be split. Keys sort by invariant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(u64);

impl Key {
    #[inline(always)]
    pub(super) fn new(hash: u64, vertex: u32) -> Self {
        Self(hash::pair(invariant(hash), vertex))
    }

    #[inline(always)]
    pub(super) fn invariant(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn vertex(self) -> u32 {
        self.0 as u32
    }
}

#[derive(Default)]
pub(super) struct Partition {
    /// The vertex at each position.
    order: Vec<u32>,
    /// The position of each vertex.
    positions: Vec<u32>,
    /// The label of each vertex's cell.
    labels: Vec<u32>,
    /// At the start of a cell, its size.
    sizes: Vec<u32>,
}

impl Partition {
    /// Makes room for `count` vertices, all of which must then be given to `set_cell`.
    pub(super) fn reset(&mut self, count: usize) {
        for table in [
            &mut self.order,
            &mut self.positions,
            &mut self.labels,
            &mut self.sizes,
        ] {
            table.resize(count, 0);
        }
    }

    /// Becomes a copy of `other`, followed by a cell of `extra` new vertices.
    #[inline]
    pub(super) fn copy_from(&mut self, other: &Self, extra: usize) {
        self.order.clone_from(&other.order);
        self.positions.clone_from(&other.positions);
        self.labels.clone_from(&other.labels);
        self.sizes.clone_from(&other.sizes);
        if extra > 0 {
            let count = other.vertex_count();
            self.reset(count + extra);
            self.set_cell(count, count as u32..(count + extra) as u32);
        }
    }

    /// Becomes the partition with these labels, with the vertices of each cell in ascending order.
    #[inline(always)]
    pub(super) fn assign(&mut self, labels: &[u32]) {
        let count = labels.len();
        if self.vertex_count() != count {
            self.reset(count);
        }
        let (order, sizes) = (&mut self.order[..count], &mut self.sizes[..count]);
        for (own, &label) in self.labels[..count].iter_mut().zip(labels) {
            *own = label;
            sizes[start_of(label)] = 0;
        }
        for (vertex, (position, &label)) in
            (0..).zip(self.positions[..count].iter_mut().zip(labels))
        {
            let size = &mut sizes[start_of(label)];
            *position = start_of(label) as u32 + *size;
            *size += 1;
            order[*position as usize] = vertex;
        }
    }

    /// Makes these vertices the cell at `start`.
    #[inline(always)]
    pub(super) fn set_cell(&mut self, start: usize, vertices: impl ExactSizeIterator<Item = u32>) {
        let label = label_of(start, vertices.len());
        self.sizes[start] = vertices.len() as u32;
        for (offset, vertex) in vertices.enumerate() {
            self.put(vertex, start + offset);
            self.labels[vertex as usize] = label;
        }
    }

    /// Puts a vertex at a position. The caller must find a place for the one that was there.
    #[inline(always)]
    pub(super) fn put(&mut self, vertex: u32, position: usize) {
        self.order[position] = vertex;
        self.positions[vertex as usize] = position as u32;
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.order.len()
    }

    pub(super) fn order(&self) -> &[u32] {
        &self.order
    }

    pub(super) fn positions(&self) -> &[u32] {
        &self.positions
    }

    pub(super) fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The positions of the cell at `start`.
    #[inline(always)]
    pub(super) fn cell(&self, start: usize) -> Range<usize> {
        start..start + self.sizes[start] as usize
    }

    /// The cells that lie in a range of positions.
    #[inline]
    pub(super) fn cells_in(&self, mut range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        std::iter::from_fn(move || {
            let cell = (!range.is_empty()).then(|| self.cell(range.start))?;
            range.start = cell.end;
            Some(cell)
        })
    }

    /// The cells with more than one vertex.
    #[inline]
    pub(super) fn open_cells(&self) -> impl Iterator<Item = Range<usize>> {
        self.cells_in(0..self.vertex_count())
            .filter(|cell| cell.len() > 1)
    }

    /// Appends the form of the facts, with each vertex named by its position.
    pub(super) fn write_form(&self, facts: &State, encoder: &mut Encoder, form: &mut Vec<u8>) {
        let positions = self.positions();
        encoder.encode(facts, move |vertex| positions[vertex.index()], form);
    }

    pub(super) fn is_discrete(&self) -> bool {
        !self.labels.iter().any(|&label| is_open(label))
    }

    /// Splits the cell at `start` by the sorted keys of some of its vertices. The others stay in
    /// front. It takes time for the keys only, and returns a hash of what it did.
    #[inline]
    pub(super) fn split(&mut self, start: usize, keys: &[Key]) -> u64 {
        let mut at = self.cell(start).end - keys.len();
        if at > start {
            for (position, key) in (at..).zip(keys) {
                self.put(
                    self.order[position],
                    self.positions[key.vertex() as usize] as usize,
                );
                self.put(key.vertex(), position);
            }
            self.sizes[start] = (at - start) as u32;
            self.labels[self.order[start] as usize] = label_of(start, at - start);
        }
        let mut trace = 0u64;
        for part in keys.chunk_by(|a, b| a.invariant() == b.invariant()) {
            self.set_cell(at, part.iter().map(|key| key.vertex()));
            trace = trace.wrapping_add(hash::absorb(at as u64, part[0].invariant().into()));
            at += part.len();
        }
        trace
    }

    /// Like `split`, for a cell of two with different invariants, which small groups mostly have.
    #[inline(always)]
    pub(super) fn split_pair(&mut self, start: usize, keys: [Key; 2]) -> u64 {
        for (position, key) in (start..).zip(keys) {
            self.set_cell(position, std::iter::once(key.vertex()));
        }
        hash::absorb(
            start as u64,
            hash::pair(keys[0].invariant(), keys[1].invariant()),
        )
    }

    /// Gives a vertex a cell of its own, at the end of the one that it was in.
    pub(super) fn individualize(&mut self, vertex: u32) {
        self.split(
            start_of(self.labels[vertex as usize]),
            &[Key::new(0, vertex)],
        );
    }
}
