//! The automorphisms that a search has found, and the order of their group.
//!
//! Entries name the vertices of the problem being solved, and are renamed when it returns to its
//! parent. An automorphism of a subproblem is one of the whole.

use std::ops::Range;

use super::union_find::UnionFind;
use crate::{Colour, Count, Signature, Symmetry};

/// Rows of vertices, all of one width, in `Automorphisms::points`.
#[derive(Clone)]
struct Entry {
    points: Range<usize>,
    width: usize,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Every permutation of the rows is an automorphism.
    Interchangeable,
    /// There are two rows, and mapping the first to the second is an automorphism.
    Map,
}

#[derive(Clone, Copy)]
pub(super) enum Factor {
    Factorial(usize),
    Orbit(usize),
}

#[derive(Default)]
pub(crate) struct Automorphisms {
    entries: Vec<Entry>,
    points: Vec<u32>,
    /// Their product is the order of the group.
    pub(super) factors: Vec<Factor>,
}

/// A moment in the life of an [`Automorphisms`].
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    entries: usize,
    points: usize,
    pub(super) factors: usize,
}

impl Automorphisms {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.points.clear();
        self.factors.clear();
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            entries: self.entries.len(),
            points: self.points.len(),
            factors: self.factors.len(),
        }
    }

    /// Records that rows of this width can be permuted freely, and counts those permutations.
    #[inline(always)]
    pub(super) fn add_interchangeable(&mut self, width: usize, rows: impl Iterator<Item = u32>) {
        let start = self.points.len();
        for vertex in rows {
            self.points.push(vertex);
        }
        let points = start..self.points.len();
        self.factors.push(Factor::Factorial(points.len() / width));
        self.entries.push(Entry {
            points,
            width,
            kind: Kind::Interchangeable,
        });
    }

    /// Records that some vertices can be permuted freely, and returns them.
    #[inline(always)]
    pub(super) fn add_twins(&mut self, vertices: impl Iterator<Item = u32>) -> &[u32] {
        let start = self.points.len();
        self.add_interchangeable(1, vertices);
        &self.points[start..]
    }

    /// Records one automorphism, as pairs of a vertex and its image.
    pub(super) fn add_map(&mut self, pairs: impl Iterator<Item = (u32, u32)> + Clone) {
        let start = self.points.len();
        let moved = pairs.filter(|(vertex, image)| vertex != image);
        self.points.extend(moved.clone().map(|(vertex, _)| vertex));
        let width = self.points.len() - start;
        self.points.extend(moved.map(|(_, image)| image));
        self.entries.push(Entry {
            points: start..self.points.len(),
            width,
            kind: Kind::Map,
        });
    }

    /// Gives the vertices of the entries since `mark` their names in the parent problem.
    pub(super) fn rename(&mut self, mark: Mark, names: &[u32]) {
        for point in &mut self.points[mark.points..] {
            *point = names[*point as usize];
        }
    }

    /// Joins the orbits of the entries since `mark`. Unless `keep_all`, it forgets the entries that
    /// joined none.
    pub(super) fn join_orbits(&mut self, mark: Mark, orbits: &mut UnionFind, keep_all: bool) {
        let (mut entry_count, mut point_count) = (mark.entries, mark.points);
        for index in mark.entries..self.entries.len() {
            let entry = self.entries[index].clone();
            if self.join(&entry, orbits) || keep_all {
                let points = point_count..point_count + entry.points.len();
                self.points.copy_within(entry.points, points.start);
                point_count = points.end;
                self.entries[entry_count] = Entry { points, ..entry };
                entry_count += 1;
            }
        }
        self.entries.truncate(entry_count);
        self.points.truncate(point_count);
    }

    fn join(&self, entry: &Entry, orbits: &mut UnionFind) -> bool {
        let points = &self.points[entry.points.clone()];
        let pairs = points.iter().zip(&points[entry.width..]);
        pairs.fold(false, |joined, (&a, &b)| orbits.union(a, b) | joined)
    }

    /// The order of the group.
    pub(crate) fn count(&self) -> Count {
        let mut count = Count::ONE;
        for factor in &self.factors {
            count *= match *factor {
                Factor::Factorial(rows) => Count::factorial(rows),
                Factor::Orbit(size) => Count::from(size as u64),
            };
        }
        count
    }

    /// The least colour in the orbit of each of the first `colour_count` vertices.
    pub(crate) fn orbits(&self, colour_count: usize) -> Vec<Colour> {
        let mut orbits = UnionFind::default();
        // Extra vertices come after the colours, and share no orbit with one.
        let vertex_count = self
            .points
            .iter()
            .max()
            .map_or(0, |&last| last as usize + 1);
        orbits.reset(colour_count.max(vertex_count));
        for entry in &self.entries {
            self.join(entry, &mut orbits);
        }
        (0..colour_count as u32)
            .map(|colour| Colour(orbits.find(colour)))
            .collect()
    }

    /// Generators of the group: for interchangeable rows, a swap and a cycle.
    pub(crate) fn generators(&self, signature: &Signature) -> impl Iterator<Item = Symmetry> {
        self.entries.iter().flat_map(move |entry| {
            let (points, width) = (&self.points[entry.points.clone()], entry.width);
            let moved = match entry.kind {
                Kind::Map => [Some(width), None],
                Kind::Interchangeable => [
                    Some(2 * width),
                    (points.len() > 2 * width).then_some(points.len()),
                ],
            };
            moved.into_iter().flatten().map(move |moved| {
                let mut generator = Symmetry::identity(signature);
                let rows = &points[..moved.max(2 * width)];
                for (&point, &image) in points[..moved].iter().zip(rows.iter().cycle().skip(width))
                {
                    // An extra vertex has no place in a symmetry.
                    if let Some(own) = generator.images.get_mut(point as usize) {
                        *own = Colour(image);
                    }
                }
                generator
            })
        })
    }
}
