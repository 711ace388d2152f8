//! Finds the sets of concurrent conditions that copy a bag of the game's places, such as a preset
//! or a forbidden combination.
//!
//! Each set is found once, when its newest condition is added.

use std::ops::ControlFlow;

use petrisynth_net::{Meter, PlaceId, Stopped};

use super::prefix::{ConditionId, Prefix};
use crate::strategy::labelling::Labelling;

/// Some conditions, grouped by the place of the game that they copy.
pub(super) struct Partners {
    by_label: Vec<Vec<ConditionId>>,
    labels: Vec<PlaceId>,
}

/// One token of a bag that is still to be chosen.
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

    /// Replaces the partners by `conditions`.
    pub(super) fn reset(
        &mut self,
        labelling: &Labelling<'_>,
        prefix: &Prefix,
        conditions: &[ConditionId],
    ) {
        for label in self.labels.drain(..) {
            self.by_label[label.index()].clear();
        }
        for &c in conditions {
            self.insert(labelling.place(prefix.condition(c).place), c);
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

    /// Visits each copy of `bag` that consists of `newest` and of partners on places that `admits`
    /// accepts, until `visit` breaks off. All partners must be concurrent with `newest`.
    pub(super) fn for_each_copy(
        &self,
        (labelling, prefix): (&Labelling<'_>, &Prefix),
        (bag, newest): (&[(PlaceId, u32)], ConditionId),
        admits: impl Fn(PlaceId) -> bool,
        meter: &Meter<'_>,
        mut visit: impl FnMut(&[ConditionId]) -> Result<ControlFlow<()>, Stopped>,
    ) -> Result<(), Stopped> {
        let own_label = labelling.place(prefix.condition(newest).place);
        let fits = |&c: &ConditionId| admits(prefix.condition(c).place);
        let mut slots = Vec::new();
        for &(label, weight) in bag {
            for missing in (1..=weight - u32::from(label == own_label)).rev() {
                let group = self.with_label(label);
                meter.work(1 + group.len())?;
                let candidates: Vec<_> = group.iter().copied().filter(fits).collect();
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
            meter.work(chosen.len())?;
            let depth = positions.len();
            if depth == slots.len() {
                if visit(&chosen)?.is_break() {
                    return Ok(());
                }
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

/// Whether some marking of a complete prefix holds the bag of the game's places.
pub(in crate::strategy) fn covers(
    (labelling, prefix): (&Labelling<'_>, &Prefix),
    bag: &[(PlaceId, u32)],
    meter: &Meter<'_>,
) -> Result<bool, Stopped> {
    let Some(&(first, _)) = bag.first() else {
        return Ok(true);
    };
    meter.work(prefix.condition_count())?;
    let mut partners = Partners::new(labelling.game.place_count());
    let mut is_covered = false;
    for c in 0..prefix.condition_count() as ConditionId {
        if !is_covered && labelling.place(prefix.condition(c).place) == first {
            partners.reset(labelling, prefix, &prefix.concurrent_with(&[c], meter)?);
            partners.for_each_copy(
                (labelling, prefix),
                (bag, c),
                |_| true,
                meter,
                |_| {
                    is_covered = true;
                    Ok(ControlFlow::Break(()))
                },
            )?;
        }
    }
    Ok(is_covered)
}
