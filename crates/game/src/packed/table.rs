//! A small group, listed as permutations of a shape's bits.
//!
//! Of the nodes of one shape that are symmetric, the one with the greatest bits is canonical.
//! Dropping the lowest bit of a greatest set leaves a greatest set. So all of them are found by
//! adding ever lower bits, and going on only from the sets that are greatest: this is orderly
//! generation.

use ahash::RandomState;
use indexmap::IndexSet;

use super::bits::Bits;

/// The image of each bit.
pub(super) type Permutation = Vec<u16>;

/// The distinct permutations by which a shape's stabiliser moves its bits, the identity first.
pub(super) struct Table {
    order: usize,
    /// For each bit, a row with its image under each permutation.
    rows: Vec<u16>,
}

impl Table {
    /// The group whose elements are these, and the identity.
    pub(super) fn of_elements(width: usize, elements: impl Iterator<Item = Permutation>) -> Self {
        let mut group = trivial(width);
        group.extend(elements);
        Self::transposed(width, &group)
    }

    /// The group that these generate, unless it has more than `limit` elements.
    pub(super) fn generated(
        width: usize,
        generators: impl Iterator<Item = Permutation>,
        limit: usize,
    ) -> Option<Self> {
        let mut group = trivial(width);
        let mut needed = Vec::new();
        for generator in generators {
            if group.contains(&generator) {
                continue;
            }
            needed.push(generator);
            // The elements so far are closed under the earlier generators.
            let closed = group.len();
            let mut next = 0;
            while next < group.len() {
                let untried = if next < closed { needed.len() - 1 } else { 0 };
                for generator in &needed[untried..] {
                    let element = group[next].iter();
                    group.insert(element.map(|&bit| generator[usize::from(bit)]).collect());
                }
                if group.len() > limit {
                    return None;
                }
                next += 1;
            }
        }
        Some(Self::transposed(width, &group))
    }

    fn transposed(width: usize, group: &IndexSet<Permutation, RandomState>) -> Self {
        let mut rows = Vec::with_capacity(width * group.len());
        for bit in 0..width {
            rows.extend(group.iter().map(|element| element[bit]));
        }
        let order = group.len();
        Self { order, rows }
    }

    #[inline]
    pub(super) fn order(&self) -> usize {
        self.order
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.rows[..])
    }

    /// The images of one bit.
    #[inline]
    pub(super) fn row(&self, bit: usize) -> &[u16] {
        &self.rows[bit * self.order..][..self.order]
    }

    /// Makes `images` hold the image of `bits` under each permutation.
    #[inline]
    pub(super) fn images<const W: usize>(&self, bits: Bits<W>, images: &mut Vec<Bits<W>>) {
        images.clear();
        images.resize(self.order, Bits::EMPTY);
        for bit in bits.positions() {
            for (image, &to) in images.iter_mut().zip(self.row(bit)) {
                *image = image.with(to.into());
            }
        }
    }

    /// The number of distinct images of `bits`.
    #[inline]
    pub(super) fn orbit_size<const W: usize>(
        &self,
        bits: Bits<W>,
        scratch: &mut Vec<Bits<W>>,
    ) -> u64 {
        if self.order == 1 {
            return 1;
        }
        self.images(bits, scratch);
        (self.order / scratch.iter().filter(|&&image| image == bits).count()) as u64
    }
}

fn trivial(width: usize) -> IndexSet<Permutation, RandomState> {
    let mut group = IndexSet::with_hasher(RandomState::with_seeds(1, 2, 3, 4));
    group.insert((0..width).map(|bit| bit as u16).collect());
    group
}
