//! A short cut to the representative when the group is small enough to tabulate.
//!
//! A marking's *score* is the sum of fixed random numbers, one for each place, times its tokens.
//! The scores of all its images are sums of rows of one table, and a firing changes them by a few
//! rows. If one symmetry alone gives the least score, that image represents the orbit, and the
//! stabiliser is trivial. All markings of an orbit have the same scores in some order, so the short
//! cut applies to all of them or to none.

use crate::hash::mix;
use crate::id::PlaceId;
use crate::represented::net::RepresentedNet;
use crate::{Meter, Stopped};

/// Beyond these sizes, the canonicalizer is as quick.
const MAX_ORDER: u64 = 720;
const MAX_ENTRIES: u64 = 1 << 20;

/// It is short, so that many fit in a vector register. If two scores are equal by chance, the
/// canonicalizer is asked, so the result is the same.
pub(super) type Score = i16;

pub(super) struct SmallGroup {
    order: usize,
    place_count: usize,
    /// For each symmetry, the image of each place.
    images: Vec<PlaceId>,
    /// For each place, the number of its image under each symmetry.
    scores: Vec<Score>,
}

impl SmallGroup {
    /// `None` if the group is trivial or too large.
    pub(super) fn new(net: &RepresentedNet, meter: &Meter) -> Result<Option<Self>, Stopped> {
        let (pt, signature, place_count) = (net.pt(), net.signature(), net.pt().place_count());
        let fits = |&order: &u64| {
            (2..=MAX_ORDER).contains(&order) && order * place_count as u64 <= MAX_ENTRIES
        };
        let Some(order) = signature
            .symmetry_count()
            .to_u64()
            .filter(fits)
            .map(|order| order as usize)
        else {
            return Ok(None);
        };
        meter
            .reserve((order * place_count * (size_of::<PlaceId>() + size_of::<Score>())) as u64)?;
        let mut images = Vec::with_capacity(order * place_count);
        for symmetry in signature.symmetries() {
            images.extend(pt.places().map(|place| net.permute_place(&symmetry, place)));
            meter.work(place_count + signature.colour_count())?;
        }
        let by_place =
            (0..place_count).flat_map(|place| images[place..].iter().step_by(place_count));
        let scores = by_place
            .map(|image| mix(mix(0, image.index() as u64), 0) as Score)
            .collect();
        Ok(Some(Self {
            order,
            place_count,
            images,
            scores,
        }))
    }

    /// The number of symmetries.
    pub(super) fn order(&self) -> usize {
        self.order
    }

    /// Adds the tokens' part to each score, or takes it away if `sign` is -1.
    pub(super) fn add(&self, scores: &mut [Score], tokens: &[(PlaceId, u32)], sign: Score) {
        for &(place, count) in tokens {
            let factor = (count as Score).wrapping_mul(sign);
            let row = &self.scores[place.index() * self.order..][..self.order];
            for (score, part) in scores.iter_mut().zip(row) {
                *score = score.wrapping_add(part.wrapping_mul(factor));
            }
        }
    }

    /// The images of the places under the symmetry with the least score, if there is only one.
    pub(super) fn winner(&self, scores: &[Score]) -> Option<&[PlaceId]> {
        let least = scores.iter().copied().fold(Score::MAX, Score::min);
        // This counts the least scores and adds up their positions, without branches so that it is
        // vectorised. If there is only one, the sum is its position.
        let (mut ties, mut positions) = (0u16, 0u16);
        for (position, &score) in (0..scores.len() as u16).zip(scores) {
            let is_least = u16::from(score == least);
            ties += is_least;
            positions = positions.wrapping_add(is_least * position);
        }
        (ties == 1)
            .then(|| &self.images[usize::from(positions) * self.place_count..][..self.place_count])
    }
}
