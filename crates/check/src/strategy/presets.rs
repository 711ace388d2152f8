//! Finds the sets of concurrent conditions at which a transition of the game is enabled and is
//! refused by no token. At each of them, the strategy must have exactly one copy of it.
//!
//! Each set is found once, when its newest condition is added.

use petrisynth_net::{PlaceId, TransitionId};

use super::prefix::{ConditionId, Prefix};
use super::{Budget, Halt, Labelling};

/// Some conditions, grouped by the place of the game that they copy.
pub(super) struct Partners {
    by_label: Vec<Vec<ConditionId>>,
    labels: Vec<PlaceId>,
}

/// One token of a preset that is still to be chosen.
struct Slot {
    label: PlaceId,
    candidates: Vec<ConditionId>,
}

impl Partners {
    pub(super) fn new(game_place_count: usize) -> Self {
        Self {
            by_label: vec![Vec::new(); game_place_count],
            labels: Vec::new(),
        }
    }

    pub(super) fn clear(&mut self) {
        for label in self.labels.drain(..) {
            self.by_label[label.index()].clear();
        }
    }

    pub(super) fn insert(&mut self, label: PlaceId, condition: ConditionId) {
        let group = &mut self.by_label[label.index()];
        if group.is_empty() {
            self.labels.push(label);
        }
        group.push(condition);
    }

    pub(super) fn with_label(&self, label: PlaceId) -> &[ConditionId] {
        &self.by_label[label.index()]
    }

    /// Visits each preset for the game's transition `t` that consists of `newest` and of partners,
    /// all of which must be concurrent with `newest`.
    pub(super) fn for_each_preset(
        &self,
        (labelling, prefix): (&Labelling<'_>, &Prefix),
        (t, newest): (TransitionId, ConditionId),
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(&[ConditionId], &mut Budget<'_>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let own_label = labelling.place(prefix.condition(newest).place);
        let allows = |&c: &ConditionId| {
            let allowed = labelling.allowed(prefix.condition(c).place);
            allowed.binary_search(&t).is_ok()
        };
        let mut slots = Vec::new();
        for &(label, weight) in labelling.game.preset(t) {
            for missing in (1..=weight - u32::from(label == own_label)).rev() {
                let group = self.with_label(label);
                budget.spend(1 + group.len())?;
                let candidates: Vec<_> = group.iter().copied().filter(allows).collect();
                if candidates.len() < missing as usize {
                    return Ok(());
                }
                slots.push(Slot { label, candidates });
            }
        }
        // Stable, so the slots of one label stay side by side.
        slots.sort_by_key(|slot| slot.candidates.len());

        // Backtracking: `chosen[i + 1]` is the candidate `positions[i]` of slot `i`.
        let mut chosen = vec![newest];
        let mut positions: Vec<usize> = Vec::new();
        let mut next = 0;
        loop {
            budget.spend(chosen.len())?;
            let depth = positions.len();
            if depth == slots.len() {
                visit(&chosen, budget)?;
            } else if let Some(&c) = slots[depth].candidates.get(next) {
                if chosen[1..].iter().all(|&d| prefix.are_concurrent(c, d)) {
                    chosen.push(c);
                    positions.push(next);
                    // Tokens of one place are chosen in ascending order.
                    let label = slots[depth].label;
                    let again = slots.get(depth + 1).is_some_and(|s| s.label == label);
                    next = if again { next + 1 } else { 0 };
                } else {
                    next += 1;
                }
                continue;
            }
            let Some(last) = positions.pop() else {
                return Ok(());
            };
            chosen.pop();
            next = last + 1;
        }
    }
}
