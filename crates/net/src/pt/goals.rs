//! What a P/T game asks for besides empty bad places: forbidden combinations, transient places
//! and progress.

use std::collections::BTreeSet;

use super::bag::transpose;
use super::net::PtNet;
use super::progress::ProgressGoal;
use crate::flat::Rows;
use crate::id::{CombinationId, PlaceId, ProgressId, id_iterator};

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
        transient: BTreeSet<PlaceId>,
        combinations: Rows<(PlaceId, u32)>,
        progress: Vec<ProgressGoal>,
    ) -> Self {
        let by_place = match combinations.len() {
            0 => Rows::default(),
            _ => transpose(&combinations, place_count, CombinationId::new),
        };
        Self {
            transient: Vec::from_iter(transient),
            combinations,
            by_place,
            progress,
        }
    }
}

/// Goals.
impl PtNet {
    /// Whether the place, once marked, has to become empty again.
    #[inline]
    pub fn is_transient(&self, place: PlaceId) -> bool {
        self.expect_place(place);
        self.transient_places().binary_search(&place).is_ok()
    }

    /// The places that, once marked, have to become empty again, in order.
    #[inline]
    pub fn transient_places(&self) -> &[PlaceId] {
        &self.goals.transient
    }

    /// The forbidden combinations: no reachable marking may hold all the tokens of one.
    pub fn combinations(&self) -> id_iterator!(CombinationId) {
        (0..self.goals.combinations.len()).map(CombinationId::new)
    }

    /// The places of a forbidden combination, in order, with their positive numbers of tokens.
    #[inline]
    pub fn combination(&self, combination: CombinationId) -> &[(PlaceId, u32)] {
        &self.goals.combinations[combination.index()]
    }

    /// The forbidden combinations that have a token on the place, in order.
    #[inline]
    pub fn combinations_with(&self, place: PlaceId) -> &[CombinationId] {
        self.expect_place(place);
        match self.goals.combinations.len() {
            0 => &[],
            _ => &self.goals.by_place[place.index()],
        }
    }

    /// The progress goals, in order.
    pub fn progress_goals(&self) -> id_iterator!(ProgressId) {
        (0..self.goals.progress.len()).map(ProgressId::new)
    }

    /// What a progress goal asks for.
    #[inline]
    pub fn progress_goal(&self, goal: ProgressId) -> &ProgressGoal {
        &self.goals.progress[goal.index()]
    }

    /// Whether it has a forbidden combination, a transient place or a progress goal.
    pub fn has_goals(&self) -> bool {
        self.goals != Goals::default()
    }

    /// Whether it has a goal that an endless play can break: a transient place or a progress goal.
    pub fn has_liveness_goals(&self) -> bool {
        !self.transient_places().is_empty() || self.progress_goals().len() > 0
    }
}
