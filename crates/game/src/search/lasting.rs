//! The watches that outlast a round.
//!
//! Every token that is made after a rest comes after the environment's next move. So a watch that
//! has not gone off at the rest needs an environment token that does not know of the departure, and
//! a way from that token to what the watch lacks, on which no token knows either.

use petrisynth_net::PlaceId;
use petrisynth_net::arcs::places;

use super::context::Context;
use super::position::Position;
use super::watch::Knowing;
use super::watches::Watches;
use crate::marks::Marks;

#[derive(Debug)]
pub(super) struct Lasting {
    /// The places that can be marked without knowing.
    reached: Marks,
    queue: Vec<PlaceId>,
    /// Whether there are any.
    has_moved: bool,
    steps: usize,
}

impl Lasting {
    pub(super) fn new(cx: &Context<'_>) -> Self {
        Self {
            reached: Marks::new(cx.pt.place_count()),
            queue: Vec::new(),
            has_moved: false,
            steps: 0,
        }
    }

    /// The watches that can still go off after a rest in this marking, and the work that it took.
    ///
    /// They do not depend on what the fresh tokens commit to.
    pub(super) fn watches(&mut self, cx: &Context<'_>, position: &Position) -> (Watches, usize) {
        let (mut kept, tokens) = (Watches::default(), &position.tokens);
        let Some(environment) = tokens.environment() else {
            return (kept, 0);
        };
        let mut spread_for = None;
        let mut spread = |lasting: &mut Self, knowing| {
            if spread_for.replace(knowing) != Some(knowing) {
                lasting.spread(cx, position, environment, knowing);
            }
        };
        for watch in &position.watches.co_sets {
            if watch.knowing.has(environment) {
                continue;
            }
            spread(self, &watch.knowing);
            let is_at_hand = |place| watch.unknowing(tokens, place).is_some();
            let can_go_off = self.has_moved
                && watch.targets(cx).any(|target| {
                    let mut lacking = watch.lacking(cx.pt, target);
                    lacking.clone().any(|place| self.is_reached(place))
                        && lacking.all(|place| self.is_reached(place) || is_at_hand(place))
                });
            kept.co_sets.extend(can_go_off.then(|| watch.clone()));
        }
        for watch in &position.watches.safety {
            if !watch.knowing.has(environment) {
                spread(self, &watch.knowing);
                (kept.safety).extend(self.is_reached(watch.place).then(|| watch.clone()));
            }
        }
        (kept, std::mem::take(&mut self.steps))
    }

    fn is_reached(&self, place: PlaceId) -> bool {
        self.reached.contains(place.index())
    }

    /// Fires live transitions from the environment's token onwards, without using tokens up and
    /// without those that know.
    fn spread(&mut self, cx: &Context<'_>, position: &Position, from: PlaceId, knowing: &Knowing) {
        debug_assert!(position.tokens.is_marked(from));
        let (pt, facts) = (cx.pt, cx.facts());
        self.reached.clear();
        self.has_moved = false;
        self.queue.push(from);
        while let Some(place) = self.queue.pop() {
            self.steps += pt.consumers(place).len();
            for &t in pt.consumers(place) {
                let has_token = |p| self.is_reached(p) || (facts.is_marked(p) && !knowing.has(p));
                if facts.is_live(t) && places(pt.preset(t)).all(has_token) {
                    for output in places(pt.postset(t)) {
                        if self.reached.insert(output.index()) {
                            self.has_moved = true;
                            self.queue.push(output);
                        }
                    }
                }
            }
        }
    }
}
