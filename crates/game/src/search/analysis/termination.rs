//! A sufficient test that plays are finite.
//!
//! A transition fires only finitely often if it drains a place that only such transitions fill.
//!
//! `PtNet::may_repeat` asks something else, namely whether a marking can recur. It also strikes out a
//! transition that only fills a place, which may fire for ever in a game that is not safe.

use petrisynth_net::arcs::tokens_on;
use petrisynth_net::{PlaceId, TransitionId};

use super::facts::{Facts, Status};

/// Whether the chosen live transitions, among themselves, can fire only finitely often.
pub(super) fn all_end(facts: &mut Facts<'_>, chosen: impl Fn(TransitionId) -> bool) -> bool {
    strike_out_finite(facts, chosen) == 0
}

/// The chosen live transitions that the test cannot show to end.
pub(super) fn repeatable(
    facts: &mut Facts<'_>,
    chosen: impl Fn(TransitionId) -> bool,
) -> Vec<TransitionId> {
    strike_out_finite(facts, chosen);
    let is_left = |t: &TransitionId| facts.transitions[t.index()].pending > 0;
    facts.possible.iter().copied().filter(is_left).collect()
}

/// Leaves `pending` positive for just the repeatable transitions, and counts them.
fn strike_out_finite(facts: &mut Facts<'_>, chosen: impl Fn(TransitionId) -> bool) -> usize {
    let (index, pt) = (facts.index, facts.index.pt);
    let filled = |t| {
        let gains = move |&&(place, weight): &&(_, u32)| {
            !index.has_self_loop(t) || weight > tokens_on(pt.preset(t), place)
        };
        pt.postset(t).iter().filter(gains).map(|arc| arc.0)
    };
    let drains = |t, place| {
        !index.has_self_loop(t) || tokens_on(pt.preset(t), place) > tokens_on(pt.postset(t), place)
    };

    facts.places.iter_mut().for_each(|p| p.refills = 0);
    let mut left = 0;
    for &t in &facts.possible {
        let own = &mut facts.transitions[t.index()];
        own.pending = u32::from(own.status == Status::Live && chosen(t));
        if own.pending > 0 {
            left += 1;
            filled(t).for_each(|p| facts.places[p.index()].refills += 1);
        }
    }
    let runs_dry = |p: &PlaceId| {
        let place = &facts.places[p.index()];
        place.refills == 0 && place.exits > 0
    };
    facts.queue.clear();
    facts.queue.extend(pt.places().filter(runs_dry));
    while let Some(place) = facts.queue.pop() {
        for &t in pt.consumers(place) {
            let own = &mut facts.transitions[t.index()];
            if own.status == Status::Live && own.pending > 0 && drains(t, place) {
                own.pending = 0;
                left -= 1;
                for output in filled(t) {
                    facts.places[output.index()].refills -= 1;
                    if facts.places[output.index()].refills == 0 {
                        facts.queue.push(output);
                    }
                }
            }
        }
    }
    left
}
