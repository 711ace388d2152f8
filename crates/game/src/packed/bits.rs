//! Bit sets of a fixed size, and the packed nodes that are made of them.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr};

use super::shape::ShapeId;

/// A set of positions below `64 * W`, ordered as the number that it spells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Bits<const W: usize>([u64; W]);

impl<const W: usize> Bits<W> {
    pub(super) const EMPTY: Self = Self([0; W]);
    pub(super) const CAPACITY: usize = 64 * W;

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline]
    pub(super) fn with(mut self, position: usize) -> Self {
        // The remainder changes no valid position, and spares a bounds check.
        self.0[position / 64 % W] |= 1 << (position % 64);
        self
    }

    #[inline]
    pub(super) fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & !other.0[i]))
    }

    /// The positions, in ascending order.
    #[inline]
    pub(super) fn positions(mut self) -> impl Iterator<Item = usize> {
        let mut index = 0;
        std::iter::from_fn(move || {
            while *self.0.get(index)? == 0 {
                index += 1;
            }
            let word = &mut self.0[index];
            let position = 64 * index + word.trailing_zeros() as usize;
            *word &= *word - 1;
            Some(position)
        })
    }

    pub(super) fn count(self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }
}

impl<const W: usize> FromIterator<usize> for Bits<W> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        positions.into_iter().fold(Self::EMPTY, Self::with)
    }
}

impl<const W: usize> BitAnd for Bits<W> {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const W: usize> BitOr for Bits<W> {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl<const W: usize> Ord for Bits<W> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let differing = (1..W).rev().find(|&i| self.0[i] != other.0[i]);
        let index = differing.unwrap_or(0);
        self.0[index].cmp(&other.0[index])
    }

    /// For one word this is the machine's maximum, without a branch.
    #[inline]
    fn max(self, other: Self) -> Self {
        match W {
            1 => Self([self.0[0].max(other.0[0]); W]),
            _ if other > self => other,
            _ => self,
        }
    }
}

impl<const W: usize> PartialOrd for Bits<W> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A decision set: its shape, and the commitments of its tokens in that shape's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Packed<const W: usize> {
    pub(super) shape: ShapeId,
    pub(super) bits: Bits<W>,
}

impl<const W: usize> Packed<W> {
    /// A hash that is the same on every machine, because the numbers of nodes depend on it.
    #[inline]
    pub(super) fn fingerprint(&self) -> u64 {
        self.bits.0.iter().copied().fold(self.seed(), mix)
    }

    /// Like the fingerprint, but equal for nodes of one shape that are symmetric.
    pub(super) fn invariant(&self) -> u64 {
        mix(self.seed(), self.bits.count())
    }

    #[inline]
    fn seed(&self) -> u64 {
        (self.shape.index() as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
    }
}

/// Folds a word into a hash. Zeros stay zero.
#[inline]
fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// A list of packed nodes, whatever their size.
pub(super) trait PackedList: Send + Sync {
    /// The shape of a node, and its bits in ascending order.
    fn unpack(&self, index: usize) -> (ShapeId, Vec<usize>);
}

impl<const W: usize> PackedList for Vec<Packed<W>> {
    fn unpack(&self, index: usize) -> (ShapeId, Vec<usize>) {
        (self[index].shape, self[index].bits.positions().collect())
    }
}
