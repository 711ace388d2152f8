//! A sufficient test that plays are finite.

use petrisynth_net::PlaceId;

use super::{Analyst, Status, TransitionFacts, weight_on};

impl Analyst<'_> {
    /// Whether the chosen live transitions can fire only finitely often: each drains a place that
    /// only such transitions fill.
    pub(super) fn runs_out(&mut self, chosen: impl Fn(&TransitionFacts) -> bool) -> bool {
        let net = self.net;
        let filled = |t, loops: bool| {
            let gains = move |&&(p, w): &&(_, u32)| !loops || w > weight_on(net.preset(t), p);
            net.postset(t).iter().filter(gains).map(|arc| arc.0)
        };
        self.places.iter_mut().for_each(|p| p.refills = 0);
        let mut left = 0_usize;
        for &t in &self.possible {
            let facts = &mut self.transitions[t.index()];
            facts.pending = u32::from(facts.status == Status::Live && chosen(facts));
            if facts.pending > 0 {
                left += 1;
                filled(t, facts.loops).for_each(|p| self.places[p.index()].refills += 1);
            }
        }
        let dry = |p: &PlaceId| self.places[p.index()].refills == 0;
        let drained = |p: &PlaceId| self.places[p.index()].exits > 0;
        self.queue.clear();
        self.queue.extend(net.places().filter(dry).filter(drained));
        while let Some(place) = self.queue.pop() {
            for &t in net.consumers(place) {
                let facts = &mut self.transitions[t.index()];
                let drains = || weight_on(net.preset(t), place) > weight_on(net.postset(t), place);
                if facts.status == Status::Live && facts.pending > 0 && (!facts.loops || drains()) {
                    facts.pending = 0;
                    left -= 1;
                    for output in filled(t, facts.loops) {
                        self.places[output.index()].refills -= 1;
                        if self.places[output.index()].refills == 0 {
                            self.queue.push(output);
                        }
                    }
                }
            }
        }
        left == 0
    }
}
