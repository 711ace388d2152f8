//! The forbidden combinations of a represented net, each once, with a way to find one by its tokens.

use hashbrown::HashTable;

use crate::flat::Rows;
use crate::hash::mix;
use crate::id::{CombinationId, GoalId, PlaceId};

#[derive(Debug, Default)]
pub(super) struct Combinations {
    /// Each is sorted by place, and no two are equal.
    pub(super) bags: Rows<(PlaceId, u32)>,
    /// For each, the first goal that names it.
    origins: Vec<GoalId>,
    index: HashTable<CombinationId>,
}

fn hash(bag: &[(PlaceId, u32)]) -> u64 {
    bag.iter().fold(0, |hash, &(place, count)| {
        mix(hash, (place.index() as u64) << 32 | u64::from(count))
    })
}

impl Combinations {
    /// Adds a sorted bag unless it is there already, and says whether it did.
    pub(super) fn insert(&mut self, origin: GoalId, bag: &[(PlaceId, u32)]) -> bool {
        let is_new = self.find(bag).is_none();
        if is_new {
            let id = CombinationId::new(self.bags.len());
            self.bags.push(bag.iter().copied());
            self.origins.push(origin);
            self.index
                .insert_unique(hash(bag), id, |other| hash(&self.bags[other.index()]));
        }
        is_new
    }

    pub(super) fn origin(&self, combination: CombinationId) -> GoalId {
        self.origins[combination.index()]
    }

    /// The combination whose places are the images of this one's under an injective map.
    pub(super) fn image(
        &self,
        combination: CombinationId,
        map: impl Fn(PlaceId) -> Option<PlaceId>,
    ) -> Option<CombinationId> {
        let mut bag = smallvec::SmallVec::<[_; 8]>::new();
        for &(place, count) in &self.bags[combination.index()] {
            bag.push((map(place)?, count));
        }
        bag.sort_unstable();
        self.find(&bag)
    }

    fn find(&self, bag: &[(PlaceId, u32)]) -> Option<CombinationId> {
        let matches = |other: &CombinationId| self.bags[other.index()] == *bag;
        self.index.find(hash(bag), matches).copied()
    }
}
