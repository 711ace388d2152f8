//! Numbers the places, or the transitions, of a represented net.
//!
//! The nodes of one origin are consecutive, and sorted by tuple. If every tuple of the sort has a
//! node, a node is found by arithmetic; otherwise by hashing.

use std::ops::Range;

use hashbrown::HashTable;
use petrisynth_canon::Colour;

#[derive(Debug, Default)]
pub(super) struct Nodes {
    groups: Vec<Group>,
    group_of: Vec<u32>,
    colours: Vec<Colour>,
}

/// The nodes of one origin.
#[derive(Debug)]
struct Group {
    members: Range<usize>,
    /// Where its tuples start in `colours`.
    offset: usize,
    /// For each part of a tuple, the colours of its class.
    axes: Box<[Range<usize>]>,
    /// The ranks within the group, if some tuples are missing.
    sparse: Option<HashTable<u32>>,
}

/// The number of tuples with these axes, up to `u64::MAX`.
pub(super) fn tuple_count(axes: &[Range<usize>]) -> u64 {
    axes.iter()
        .fold(1, |count, axis| count.saturating_mul(axis.len() as u64))
}

#[inline]
fn hash(tuple: impl Iterator<Item = Colour>) -> u64 {
    tuple.fold(0, |hash, colour| {
        crate::hash::mix(hash, colour.index() as u64)
    })
}

impl Nodes {
    /// Adds an origin with a node for every tuple.
    pub(super) fn push_all(&mut self, axes: Box<[Range<usize>]>) {
        let count = tuple_count(&axes) as usize;
        let mut tuples = vec![Colour::new(0); count * axes.len()];
        for (mut rank, tuple) in tuples.chunks_mut(axes.len().max(1)).enumerate() {
            for (colour, axis) in tuple.iter_mut().zip(&axes).rev() {
                *colour = Colour::new(axis.start + rank % axis.len());
                rank /= axis.len();
            }
        }
        self.push(axes, count, &tuples);
    }

    /// Adds an origin with `count` nodes, whose tuples lie sorted and end to end.
    pub(super) fn push(&mut self, axes: Box<[Range<usize>]>, count: usize, tuples: &[Colour]) {
        let sparse = (count as u64 != tuple_count(&axes)).then(|| {
            let hash_of = |&rank: &u32| {
                hash(
                    tuples[rank as usize * axes.len()..][..axes.len()]
                        .iter()
                        .copied(),
                )
            };
            let mut table = HashTable::with_capacity(count);
            for rank in 0..count as u32 {
                table.insert_unique(hash_of(&rank), rank, hash_of);
            }
            table
        });
        let members = self.len()..self.len() + count;
        self.group_of.resize(members.end, self.groups.len() as u32);
        self.groups.push(Group {
            members,
            offset: self.colours.len(),
            axes,
            sparse,
        });
        self.colours.extend_from_slice(tuples);
    }

    pub(super) fn len(&self) -> usize {
        self.group_of.len()
    }

    pub(super) fn members(&self, origin: usize) -> Range<usize> {
        self.groups[origin].members.clone()
    }

    #[inline]
    pub(super) fn origin(&self, node: usize) -> (usize, &[Colour]) {
        let origin = self.group_of[node] as usize;
        let group = &self.groups[origin];
        (origin, self.tuple(group, node - group.members.start))
    }

    /// The node of the same origin whose colours are the images of this one's.
    #[inline]
    pub(super) fn image(&self, node: usize, map: impl Fn(Colour) -> Colour) -> Option<usize> {
        let (origin, tuple) = self.origin(node);
        self.find(origin, tuple, map)
    }

    /// The node of this origin whose colours are the images of `tuple`.
    #[inline]
    pub(super) fn find(
        &self,
        origin: usize,
        tuple: &[Colour],
        map: impl Fn(Colour) -> Colour,
    ) -> Option<usize> {
        let group = Some(&self.groups[origin]).filter(|group| group.axes.len() == tuple.len())?;
        let images = || tuple.iter().map(|&colour| map(colour));
        let rank = match &group.sparse {
            None => images()
                .zip(&group.axes)
                .try_fold(0, |rank, (colour, axis)| {
                    let (position, size) = (
                        colour.index().wrapping_sub(axis.start),
                        axis.end - axis.start,
                    );
                    (position < size).then(|| rank * size + position)
                })?,
            Some(table) => {
                let matches = |&rank: &u32| {
                    self.tuple(group, rank as usize)
                        .iter()
                        .copied()
                        .eq(images())
                };
                *table.find(hash(images()), matches)? as usize
            }
        };
        Some(group.members.start + rank)
    }

    #[inline]
    fn tuple(&self, group: &Group, rank: usize) -> &[Colour] {
        let start = group.offset + rank * group.axes.len();
        &self.colours[start..start + group.axes.len()]
    }
}
