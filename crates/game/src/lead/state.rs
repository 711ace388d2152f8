//! What the lead knows at the moment at which it is made.

use petrisynth_net::PlaceId;
use smallvec::SmallVec;

use super::markings::MarkingId;
use super::obligations::Owed;

/// A marking that the play may be in, with what it owes there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Situation {
    pub(super) marking: MarkingId,
    pub(super) owed: Owed,
}

pub(super) type Situations = SmallVec<[Situation; 2]>;

#[derive(Clone, Debug)]
pub(super) struct State {
    /// Where the lead lies, unless the firing that took it made no token.
    pub(super) lead: Option<PlaceId>,
    /// In ascending order, and never empty. One whose marking is not proper stands alone.
    pub(super) situations: Situations,
}

const NO_LEAD: u32 = u32::MAX;

impl State {
    /// The situation, if there is only one.
    #[inline]
    pub(super) fn certain(&self) -> Option<Situation> {
        (self.situations.len() == 1).then(|| self.situations[0])
    }

    /// Appends the state as numbers.
    #[inline]
    pub(super) fn pack(&self, words: &mut Vec<u32>) {
        words.push(self.lead.map_or(NO_LEAD, |place| place.index() as u32));
        for situation in &self.situations {
            words.extend([situation.marking.0, situation.owed.0]);
        }
    }

    #[inline]
    pub(super) fn unpack(words: &[u32]) -> Self {
        let situation = |two: &[u32]| Situation {
            marking: MarkingId(two[0]),
            owed: Owed(two[1]),
        };
        Self {
            lead: (words[0] != NO_LEAD).then(|| PlaceId::new(words[0] as usize)),
            situations: words[1..].chunks_exact(2).map(situation).collect(),
        }
    }
}
