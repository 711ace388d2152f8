//! Finds the sets of concurrent conditions that lie on a bag of the game's places, such as a preset or
//! a forbidden combination.

use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, Token};
use smallvec::SmallVec;

use super::prefix::{ConditionId, Conditions, Prefix};

/// Some conditions, by their place in the game.
#[derive(Debug)]
pub(super) struct Partners {
    by_place: Vec<Vec<ConditionId>>,
    used: Vec<PlaceId>,
}

impl Partners {
    pub(super) fn new(game: &PtNet) -> Self {
        Self {
            by_place: vec![Vec::new(); game.place_count()],
            used: Vec::new(),
        }
    }

    /// Replaces the partners.
    pub(super) fn reset(&mut self, prefix: &Prefix, conditions: &[ConditionId]) {
        for place in self.used.drain(..) {
            self.by_place[place.index()].clear();
        }
        conditions.iter().for_each(|&c| self.insert(prefix, c));
    }

    pub(super) fn insert(&mut self, prefix: &Prefix, condition: ConditionId) {
        let place = prefix.token(condition).place();
        self.used.push(place);
        self.by_place[place.index()].push(condition);
    }

    /// The sets on `bag` that consist of `newest` and of partners whose tokens `admits` accepts, unless
    /// there are plainly none. All partners must be concurrent with `newest`.
    pub(super) fn cosets(
        &self,
        prefix: &Prefix,
        (bag, newest): (&[(PlaceId, u32)], ConditionId),
        admits: impl Fn(Token) -> bool,
        meter: &Meter<'_>,
    ) -> Result<Option<Cosets>, Stopped> {
        let own = prefix.token(newest).place();
        let missing = |&(place, count): &(PlaceId, u32)| count as usize - usize::from(place == own);
        let partners = |&(place, _): &(PlaceId, u32)| &self.by_place[place.index()];
        if bag.iter().any(|arc| partners(arc).len() < missing(arc)) {
            return Ok(None);
        }
        let mut slots = SmallVec::<[Conditions; 3]>::new();
        for arc in bag.iter().filter(|arc| missing(arc) > 0) {
            meter.spend(2 + 2 * partners(arc).len())?;
            let all = partners(arc).iter().copied();
            let candidates: Conditions = all.filter(|&c| admits(prefix.token(c))).collect();
            if candidates.len() < missing(arc) {
                return Ok(None);
            }
            slots.extend(std::iter::repeat_n(candidates, missing(arc)));
        }
        // Stable, so the slots of one place stay side by side.
        slots.sort_by_key(SmallVec::len);
        Ok(Some(Cosets {
            slots,
            chosen: Conditions::from_slice(&[newest]),
            tried: SmallVec::from_slice(&[0]),
        }))
    }
}

/// A backtracking search that picks a condition for each slot.
pub(super) struct Cosets {
    /// The candidates for each token that is to be chosen.
    slots: SmallVec<[Conditions; 3]>,
    /// The newest condition, and then one for each slot before the current one.
    chosen: Conditions,
    /// For each slot up to the current one, how many of its candidates have been tried.
    tried: SmallVec<[usize; 4]>,
}

impl Cosets {
    /// The next set, in the order of its tokens.
    pub(super) fn next(
        &mut self,
        prefix: &Prefix,
        meter: &Meter<'_>,
    ) -> Result<Option<Conditions>, Stopped> {
        while let Some(&count) = self.tried.last() {
            meter.spend(self.chosen.len())?;
            let depth = self.tried.len() - 1;
            let Some(&next) = self.slots.get(depth).and_then(|slot| slot.get(count)) else {
                let found = (depth == self.slots.len()).then(|| self.chosen.clone());
                self.tried.pop();
                self.chosen.pop();
                if let Some(mut found) = found {
                    found.sort_unstable_by_key(|&c| prefix.token(c));
                    return Ok(Some(found));
                }
                continue;
            };
            self.tried[depth] += 1;
            if self.chosen[1..].iter().all(|&c| prefix.coexist(c, next)) {
                self.chosen.push(next);
                // Conditions on one place are chosen in ascending order.
                let again = self.slots.get(depth + 1).map(|s| s[0]) == Some(self.slots[depth][0]);
                self.tried.push(if again { count + 1 } else { 0 });
            }
        }
        Ok(None)
    }
}

impl Prefix {
    /// Whether some marking of a complete prefix holds the bag of the game's places.
    pub(crate) fn covers(
        &self,
        game: &PtNet,
        bag: &[(PlaceId, u32)],
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        let Some(&(first, _)) = bag.first() else {
            return Ok(true);
        };
        meter.work(self.conditions().len())?;
        let mut partners = Partners::new(game);
        for c in (self.conditions()).filter(|&c| self.token(c).place() == first) {
            partners.reset(self, &self.concurrent_with(&[c], meter)?);
            if let Some(mut cosets) = partners.cosets(self, (bag, c), |_| true, meter)?
                && cosets.next(self, meter)?.is_some()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
