//! What a run is waiting for. It is lost if it waits for one thing from some point on.

use crate::id::{PlaceId, ProgressId, TransitionId};
use crate::pt::marking::Marking;
use crate::pt::net::PtNet;

/// A goal that is not met yet.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Wait {
    /// This transient place is marked.
    Place(PlaceId),
    /// This progress goal has an open obligation.
    Goal(ProgressId),
}

impl PtNet {
    /// What a run waits for, in order, in a marking that `holds` some bags. `before` is what it waited
    /// for in the marking before, and `None` at the start.
    #[doc(hidden)]
    pub fn waits(
        &self,
        before: Option<&[Wait]>,
        holds: impl Fn(&[(PlaceId, u32)]) -> bool,
    ) -> Box<[Wait]> {
        let is_open = |&id: &ProgressId| {
            let goal = self.progress_goal(id);
            let was_open = before.is_some_and(|waits| waits.binary_search(&Wait::Goal(id)).is_ok());
            (was_open || goal.trigger().map_or(before.is_none(), &holds))
                && !goal.alternatives().any(&holds)
        };
        let marked = self
            .transient_places()
            .iter()
            .filter(|&&place| holds(&[(place, 1)]));
        let open = self.progress_goals().filter(is_open).map(Wait::Goal);
        marked.copied().map(Wait::Place).chain(open).collect()
    }

    /// The operations that it takes to list the [`waits`](Self::waits).
    #[doc(hidden)]
    pub fn wait_cost(&self) -> usize {
        self.transient_places().len() + 3 * self.progress_goals().len()
    }

    /// A progress goal with an obligation that is open after `stem`, and all along `cycle`. There is
    /// none if the firings cannot be played.
    pub fn unmet_goal(&self, stem: &[TransitionId], cycle: &[TransitionId]) -> Option<ProgressId> {
        let mut marking = self
            .progress_goals()
            .next()
            .map(|_| self.initial_marking())?;
        let mut waits = self.waits(None, |bag| marking.holds(bag));
        let mut lasting = waits.to_vec();
        for (fired, &transition) in stem.iter().chain(cycle).enumerate() {
            marking.fire(self, transition).ok()?;
            waits = self.waits(Some(&waits), |bag| Marking::holds(&marking, bag));
            match fired < stem.len() {
                true => lasting = waits.to_vec(),
                false => lasting.retain(|wait| waits.contains(wait)),
            }
        }
        lasting.into_iter().find_map(|wait| match wait {
            Wait::Goal(goal) => Some(goal),
            Wait::Place(_) => None,
        })
    }
}
