//! Finds a few tokens that can never move again, whatever the others do.
//!
//! A deadlock is a fact about a whole marking, so its counterexample names every decision of the
//! play and rules out little. But usually a few tokens are to blame. Say that `A` allows only
//! `meet: A, B`, and `B` allows nothing. Then both stay for ever, and if all plays are finite the
//! game ends in a deadlock, wherever the other tokens go.
//!
//! We look for a set of places that no firing can ever change: each transition that would take a
//! token from it, or put one on an empty place of it, is blocked by a place of the set. It is blocked
//! if that place is empty, or if the token there refuses it.

use ahash::{AHashSet, RandomState};
use indexmap::IndexSet;
use petrisynth_net::arcs::{is_set, places};
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use crate::candidate::Candidate;
use crate::cut::Cut;

/// Places that keep their state for ever.
pub(super) struct Frozen {
    pub(super) places: IndexSet<PlaceId, RandomState>,
    /// The transitions that are blocked only because a token on these places refuses them.
    pub(super) refused: IndexSet<TransitionId, RandomState>,
}

impl Frozen {
    /// Drops the refusals of transitions that cannot become enabled after the play anyway. A learner
    /// would only allow them in vain, one after the other.
    pub(super) fn drop_idle_refusals(
        &mut self,
        net: &PtNet,
        play: &[TransitionId],
        mut cut: Cut,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        meter.spend(10 * play.len())?;
        play.iter().for_each(|&t| _ = cut.fire_blank(net, t));
        // The places that can be marked while the set stays frozen, if firings took no token away.
        let mut markable: AHashSet<_> = cut.places().collect();
        let mut open: Vec<_> = cut.places().collect();
        let may_fire =
            |t, markable: &AHashSet<_>| places(net.preset(t)).all(|p| markable.contains(&p));
        while let Some(place) = open.pop() {
            meter.spend(3 + 4 * net.consumers(place).len())?;
            for &t in net.consumers(place) {
                let mut touched = places(net.preset(t)).chain(places(net.postset(t)));
                if may_fire(t, &markable) && !touched.any(|p| self.places.contains(&p)) {
                    open.extend(places(net.postset(t)).filter(|&p| markable.insert(p)));
                }
            }
        }
        self.refused.retain(|&t| may_fire(t, &markable));
        Ok(())
    }
}

/// Grows `seed` to a frozen set, from places that are `quiet`. It is greedy, and may miss one.
pub(super) fn freeze(
    candidate: &Candidate<'_>,
    cut: &Cut,
    seed: &[PlaceId],
    quiet: &dyn Fn(PlaceId) -> bool,
    meter: &Meter<'_>,
) -> Result<Option<Frozen>, Stopped> {
    let net = candidate.net;
    let mut frozen = Frozen {
        places: seed.iter().copied().collect(),
        refused: IndexSet::default(),
    };
    let mut done = 0;
    while let Some(&place) = frozen.places.get_index(done) {
        done += 1;
        let changers = match cut.token(place) {
            Some(_) => net.consumers(place),
            None => net.producers(place),
        };
        for &t in changers.iter().filter(|&&t| is_set(net.preset(t))) {
            meter.spend(5 * net.preset(t).len())?;
            let blocker = |place| {
                let is_marked = match cut.token(place) {
                    Some(token) if candidate.allows(token, t) => return None,
                    token => token.is_some(),
                };
                // Best is a place that the set has, and of those an empty one, which no strategy can
                // mend. Among new ones a token is better, because it seldom draws in many others.
                let is_new = !frozen.places.contains(&place);
                Some((is_new, is_new != is_marked, place, is_marked))
            };
            let blockers = places(net.preset(t)).filter(|&place| quiet(place));
            let Some((_, _, place, is_marked)) = blockers.filter_map(blocker).min() else {
                return Ok(None);
            };
            frozen.places.insert(place);
            frozen.refused.extend(is_marked.then_some(t));
        }
    }
    Ok(Some(frozen))
}
