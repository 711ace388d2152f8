//! A quick proof that the vertices of each cell are twins: they can be swapped at will.
//!
//! It is the commonest case of [reduction](super::reduce), for a fraction of the work. No fact has
//! two open vertices, and each fact that one vertex of a cell has, every other has once too.

use super::cells::{Cells, MAX_VERTICES, Table, members};
use super::hash::advance;
use super::partition::{is_open, start_of};
use crate::{Colour, State};

/// One for each bit of a word, which says whether the slot is in use.
const SLOTS: usize = u64::BITS as usize;

/// A tag with the cells of a tuple.
#[derive(Clone, Copy, Default, PartialEq)]
struct Shape {
    tag: u64,
    /// A 1, and then a byte for the start of each cell.
    cells: u64,
}

pub(super) struct Twins {
    /// An open-addressed table.
    shapes: [Shape; SLOTS],
    /// For each shape, the vertices of its open cell that it has not been seen with.
    missing: [u64; SLOTS],
    /// At the start of an open cell, its vertices.
    vertices: Table<u64>,
}

impl Twins {
    pub(super) fn new() -> Self {
        Self {
            shapes: [Shape::default(); SLOTS],
            missing: [0; SLOTS],
            vertices: [0; MAX_VERTICES],
        }
    }

    /// Whether the proof succeeds. It gives up on whatever does not fit in its words.
    #[inline(never)]
    pub(super) fn prove(&mut self, facts: &State, cells: &Cells) -> bool {
        for cell in cells.open() {
            self.vertices[cell.start] = cell.vertices;
        }
        let (labels, colours) = (cells.labels(), &facts.colours[..]);
        let label = |vertex: Colour| labels[vertex.index()];
        let append =
            |cells: u64, vertex: Colour| cells << u8::BITS | u64::from(label(vertex) as u8);
        let mut used = 0u64;
        for fact in &facts.facts {
            let (vertex, cells) = match colours[fact.range()] {
                [a] if is_open(label(a)) => (a, append(1, a)),
                [_] => continue,
                [a, b] => match (is_open(label(a)), is_open(label(b))) {
                    (false, false) => continue,
                    (true, true) if a != b => return false,
                    (is_first, _) => (if is_first { a } else { b }, append(append(1, a), b)),
                },
                ref tuple => {
                    let mut open = tuple.iter().filter(|&&vertex| is_open(label(vertex)));
                    let Some(&vertex) = open.next() else { continue };
                    if tuple.len() >= size_of::<u64>() || open.any(|&other| other != vertex) {
                        return false;
                    }
                    (vertex, tuple.iter().copied().fold(1, append))
                }
            };
            let shape = Shape {
                tag: fact.tag,
                cells,
            };
            let mut slot =
                (advance(fact.tag ^ cells << 16) >> (u64::BITS - SLOTS.ilog2())) as usize;
            loop {
                if used & 1 << slot == 0 {
                    used |= 1 << slot;
                    self.shapes[slot] = shape;
                    self.missing[slot] = self.vertices[start_of(label(vertex))];
                    break;
                } else if self.shapes[slot] == shape {
                    break;
                } else if used == u64::MAX {
                    return false;
                }
                slot = (slot + 1) % SLOTS;
            }
            if self.missing[slot] & 1 << vertex.0 == 0 {
                return false;
            }
            self.missing[slot] ^= 1 << vertex.0;
        }
        members(used).all(|slot| self.missing[slot] == 0)
    }
}
