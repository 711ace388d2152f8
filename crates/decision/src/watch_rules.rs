//! How watches arise, follow the firings and go off.
//!
//! Invariant: a marked place is in a watch's `knowing` exactly if its token comes causally after
//! one of the departures that the watch records.

use petrisynth_net::arcs::{is_set, places};
use petrisynth_net::{ClassViolation, PlaceId, PtNet, TransitionId};

use crate::set::DecisionSet;
use crate::sorted::sorted;
use crate::watch::{CombinationWatch, RaceWatch, SafetyWatch};

impl RaceWatch {
    /// Whether the race is on in `set`: each place of the preset is gone, or holds a token that
    /// allows the transition and does not know.
    ///
    /// # Panics
    ///
    /// If the net does not have the watch's transition.
    pub fn is_triggered(&self, net: &PtNet, set: &DecisionSet) -> bool {
        places(net.preset(self.transition()))
            .all(|p| self.gone().contains(&p) || self.is_ready(set, p))
    }

    fn is_ready(&self, set: &DecisionSet, place: PlaceId) -> bool {
        !self.knowing().contains(&place) && set.allows(place, self.transition())
    }

    /// The watch that arises if system-only `fired` takes further tokens that were ready.
    ///
    /// All that it takes from the preset go into `gone` together. A watch that left one of them out
    /// would wait for another token on that place, one that does not know that the first has left.
    /// Such a token sets off a [`SafetyWatch`] first.
    fn extended(&self, net: &PtNet, set: &DecisionSet, fired: TransitionId) -> Option<Self> {
        let is_lacking = |p: &PlaceId| {
            !self.gone().contains(p) && net.consumers(*p).binary_search(&self.transition()).is_ok()
        };
        let taken: Vec<_> = places(net.preset(fired)).filter(is_lacking).collect();
        (!taken.is_empty() && taken.iter().all(|&place| self.is_ready(set, place))).then(|| {
            let gone = self.gone().iter().copied().chain(taken);
            Self::new(self.transition(), gone, told(net, self.knowing(), fired))
        })
    }
}

impl CombinationWatch {
    /// Whether each place that is lacking holds a token in `set` that does not know.
    pub fn is_triggered(&self, set: &DecisionSet) -> bool {
        let is_ready = |place: &PlaceId| set.is_marked(*place) && !self.knowing().contains(place);
        self.lacking().iter().all(is_ready)
    }

    /// As [`RaceWatch::extended`], but no token can refuse.
    fn extended(&self, net: &PtNet, fired: TransitionId) -> Option<Self> {
        let is_taken = |place: &PlaceId| places(net.preset(fired)).any(|p| p == *place);
        let (taken, lacking): (Vec<_>, Vec<_>) = self.lacking().iter().copied().partition(is_taken);
        (!taken.is_empty() && !taken.iter().any(|place| self.knowing().contains(place)))
            .then(|| Self::new(lacking, told(net, self.knowing(), fired)))
    }
}

impl SafetyWatch {
    /// Whether firing `transition` marks a vacated place without knowing that it is free.
    ///
    /// # Panics
    ///
    /// If the net does not have the transition.
    pub fn is_triggered(&self, net: &PtNet, transition: TransitionId) -> bool {
        !knows(net, self.knowing(), transition)
            && places(net.postset(transition)).any(|place| self.vacated().contains(&place))
    }
}

/// Gives `after` the watches that follow from firing `fired` in `before`.
pub(crate) fn follow(
    net: &PtNet,
    before: &DecisionSet,
    fired: TransitionId,
    after: DecisionSet,
) -> Result<DecisionSet, ClassViolation> {
    if (before.safety_watches().iter()).any(|watch| watch.is_triggered(net, fired)) {
        return Err(ClassViolation::Unsafe);
    }
    // Whatever fires after the environment's move from a rest comes causally after that move. So
    // if the move knows, every later token knows too, and the watch can no longer go off.
    let begins_round = !net.is_system_only(fired) && before.is_environment_dependent(net);
    let carry = |knowing: &[PlaceId]| match knows(net, knowing, fired) {
        false => Some(knowing.to_vec()),
        true if begins_round => None,
        true => Some(told(net, knowing, fired)),
    };
    let copy = <[PlaceId]>::to_vec;
    let mut race: Vec<_> = (before.race_watches().iter())
        .filter_map(|w| {
            carry(w.knowing()).map(|k| RaceWatch::new(w.transition(), copy(w.gone()), k))
        })
        .collect();
    let mut combination: Vec<_> = (before.combination_watches().iter())
        .filter_map(|w| carry(w.knowing()).map(|k| CombinationWatch::new(copy(w.lacking()), k)))
        .collect();
    let mut safety: Vec<_> = (before.safety_watches().iter())
        .filter_map(|w| carry(w.knowing()).map(|k| SafetyWatch::new(copy(w.vacated()), k)))
        .collect();

    if net.is_system_only(fired) {
        let blank = blank_race_watches(net, fired);
        let watches = before.race_watches().iter().chain(&blank);
        race.extend(watches.filter_map(|watch| watch.extended(net, before, fired)));
        let blank = blank_combination_watches(net, fired);
        let watches = before.combination_watches().iter().chain(&blank);
        combination.extend(watches.filter_map(|watch| watch.extended(net, fired)));
        safety.push(SafetyWatch::new(
            places(net.preset(fired)),
            places(net.postset(fired)),
        ));
    }
    let after = after.with_watches(race, safety);
    Ok(after.with_combination_watches(combination))
}

/// A watch without departures for each other transition that shares a place with `fired`.
fn blank_race_watches(net: &PtNet, fired: TransitionId) -> Vec<RaceWatch> {
    let rivals = sorted(
        places(net.preset(fired))
            .flat_map(|p| net.consumers(p))
            .copied(),
    );
    (rivals.into_iter())
        .filter(|&rival| rival != fired && is_set(net.preset(rival)))
        .map(|rival| RaceWatch::new(rival, [], []))
        .collect()
}

/// A watch without departures for each forbidden combination that shares a place with `fired`.
fn blank_combination_watches(net: &PtNet, fired: TransitionId) -> Vec<CombinationWatch> {
    let combinations = sorted(places(net.preset(fired)).flat_map(|p| net.combinations_with(p)));
    (combinations.into_iter())
        .map(|&combination| net.combination(combination))
        .filter(|tokens| is_set(tokens))
        .map(|tokens| CombinationWatch::new(places(tokens), []))
        .collect()
}

fn knows(net: &PtNet, knowing: &[PlaceId], transition: TransitionId) -> bool {
    places(net.preset(transition)).any(|place| knowing.contains(&place))
}

/// `(knowing − pre fired) ∪ post fired`
fn told(net: &PtNet, knowing: &[PlaceId], fired: TransitionId) -> Vec<PlaceId> {
    let kept =
        (knowing.iter().copied()).filter(|&place| places(net.preset(fired)).all(|p| p != place));
    kept.chain(places(net.postset(fired))).collect()
}
