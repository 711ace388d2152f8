//! What a P/T game asks for besides empty bad places: forbidden combinations, transient places
//! and progress.

use super::progress::ProgressGoal;
use crate::flat::Rows;
use crate::id::{CombinationId, PlaceId};

/// The goals of a net. Without any it equals the default, and takes no memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Goals {
    /// In ascending order.
    transient: Vec<PlaceId>,
    /// Each is sorted by place, names a place once, and has positive counts.
    combinations: Rows<(PlaceId, u32)>,
    /// The transpose of `combinations`, or no rows if there are none.
    by_place: Rows<CombinationId>,
    progress: Vec<ProgressGoal>,
}

impl Goals {
    pub(crate) fn new(
        place_count: usize,
        transient: Vec<PlaceId>,
        combinations: Rows<(PlaceId, u32)>,
        progress: Vec<ProgressGoal>,
    ) -> Self {
        debug_assert!(transient.is_sorted());
        let row = |c| {
            let places = combinations[c].iter();
            places.map(move |(place, _)| (place.index(), CombinationId::new(c)))
        };
        let by_place = match combinations.len() {
            0 => Rows::default(),
            count => Rows::grouped(place_count, (0..count).flat_map(row)),
        };
        Self {
            transient,
            combinations,
            by_place,
            progress,
        }
    }

    pub(super) fn progress(&self) -> &[ProgressGoal] {
        &self.progress
    }

    pub(super) fn transient(&self) -> &[PlaceId] {
        &self.transient
    }

    pub(super) fn combination_count(&self) -> usize {
        self.combinations.len()
    }

    pub(super) fn combination(&self, combination: CombinationId) -> &[(PlaceId, u32)] {
        &self.combinations[combination.index()]
    }

    pub(super) fn combinations_with(&self, place: PlaceId) -> &[CombinationId] {
        match self.combination_count() {
            0 => &[],
            _ => &self.by_place[place.index()],
        }
    }
}
