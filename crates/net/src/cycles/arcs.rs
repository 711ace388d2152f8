//! A sufficient test for termination, on the arcs alone.

use crate::arcs::tokens_on;
use crate::id::{PlaceId, TransitionId};
use crate::pt::net::PtNet;

impl PtNet {
    /// Marks those of the `chosen` transitions that may lie on a cycle of chosen ones.
    ///
    /// A cycle gives each place back what it takes. So if the remaining transitions only fill a place,
    /// or only drain it, those that do so are on no cycle.
    #[doc(hidden)]
    pub fn may_repeat(&self, chosen: impl Fn(TransitionId) -> bool) -> Vec<bool> {
        let mut remains: Vec<bool> = self.transitions().map(chosen).collect();
        // For each place, the numbers of remaining transitions that drain it and that fill it.
        let mut counts = vec![[0usize; 2]; self.place_count()];
        for t in self.transitions().filter(|t| remains[t.index()]) {
            for (place, fills) in self.changes(t) {
                counts[place.index()][usize::from(fills)] += 1;
            }
        }
        let is_one_way = |place: &PlaceId| counts[place.index()].contains(&0);
        let mut one_way: Vec<_> = self.places().filter(is_one_way).collect();
        while let Some(place) = one_way.pop() {
            for &t in self.consumers(place).iter().chain(self.producers(place)) {
                if remains[t.index()] && self.changes(t).any(|(changed, _)| changed == place) {
                    remains[t.index()] = false;
                    for (changed, fills) in self.changes(t) {
                        let count = &mut counts[changed.index()][usize::from(fills)];
                        *count -= 1;
                        one_way.extend((*count == 0).then_some(changed));
                    }
                }
            }
        }
        remains
    }

    /// The places that a firing changes, each with whether it fills the place.
    fn changes(&self, t: TransitionId) -> impl Iterator<Item = (PlaceId, bool)> + '_ {
        let (preset, postset) = (self.preset(t), self.postset(t));
        let drained = preset.iter().filter(|&&(p, n)| n > tokens_on(postset, p));
        let filled = postset.iter().filter(|&&(p, n)| n > tokens_on(preset, p));
        (drained.map(|arc| (arc.0, false))).chain(filled.map(|arc| (arc.0, true)))
    }
}
