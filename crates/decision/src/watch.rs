//! Watches: what the exact rules remember about other orders of firing.
//!
//! The game fires system-only transitions before the environment moves. A watch records that some
//! tokens left in that way, and which marked places *know* of it, that is, hold a token causally
//! after the departure. Whatever happens among the other tokens could as well have happened first.

use petrisynth_net::{ClassViolation, PlaceId, PtNet, TransitionId};

use crate::{DecisionSet, sorted};

/// Tokens that allowed a transition have left by other transitions.
///
/// If the rest of its preset turns up without knowing of that, and allows it too, then in another
/// order of firing it competes for a token that left.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RaceWatch {
    transition: TransitionId,
    gone: Vec<PlaceId>,
    knowing: Vec<PlaceId>,
}

impl RaceWatch {
    /// The watch `(transition, gone, knowing)`; order and repeats in the sets do not matter.
    pub fn new(
        transition: TransitionId,
        gone: impl IntoIterator<Item = PlaceId>,
        knowing: impl IntoIterator<Item = PlaceId>,
    ) -> Self {
        Self {
            transition,
            gone: sorted(gone),
            knowing: sorted(knowing),
        }
    }

    /// The transition that may yet compete.
    pub fn transition(&self) -> TransitionId {
        self.transition
    }

    /// The places of its preset whose tokens allowed it but left, in ascending order.
    pub fn gone(&self) -> &[PlaceId] {
        &self.gone
    }

    /// The marked places that know of one of those departures, in ascending order.
    pub fn knowing(&self) -> &[PlaceId] {
        &self.knowing
    }

    /// Whether the race is on in `set`: each place of the preset is gone, or holds a token that
    /// allows the transition and does not know.
    pub fn is_triggered(&self, net: &PtNet, set: &DecisionSet) -> bool {
        preset(net, self.transition).all(|p| self.gone.contains(&p) || self.is_ready(set, p))
    }

    fn is_ready(&self, set: &DecisionSet, place: PlaceId) -> bool {
        !self.knowing.contains(&place) && set.allows(place, self.transition)
    }

    /// The watch that arises if system-only `fired` takes further tokens that were ready.
    ///
    /// All that it takes from the rest of the preset go into `gone` together. A place left out
    /// could only be served by a token that does not know it to be free, and that token sets off
    /// a [`SafetyWatch`] first.
    fn extended(&self, net: &PtNet, set: &DecisionSet, fired: TransitionId) -> Option<Self> {
        let is_lacking = |p: &PlaceId| {
            !self.gone.contains(p) && net.consumers(*p).binary_search(&self.transition).is_ok()
        };
        let taken: Vec<_> = preset(net, fired).filter(is_lacking).collect();
        (!taken.is_empty() && taken.iter().all(|&place| self.is_ready(set, place))).then(|| {
            let gone = self.gone.iter().copied().chain(taken);
            Self::new(self.transition, gone, told(net, &self.knowing, fired))
        })
    }
}

/// A system-only transition has emptied some places.
///
/// If one of them is marked again by a firing that does not know of that, then in another order
/// of firing it holds two tokens.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SafetyWatch {
    vacated: Vec<PlaceId>,
    knowing: Vec<PlaceId>,
}

impl SafetyWatch {
    /// The watch `(vacated, knowing)`; order and repeats in the sets do not matter.
    pub fn new(
        vacated: impl IntoIterator<Item = PlaceId>,
        knowing: impl IntoIterator<Item = PlaceId>,
    ) -> Self {
        Self {
            vacated: sorted(vacated),
            knowing: sorted(knowing),
        }
    }

    /// The places whose tokens were taken, in ascending order.
    pub fn vacated(&self) -> &[PlaceId] {
        &self.vacated
    }

    /// The marked places that know of it, in ascending order.
    pub fn knowing(&self) -> &[PlaceId] {
        &self.knowing
    }

    /// Whether firing `transition` marks a vacated place without knowing that it is free.
    pub fn is_triggered(&self, net: &PtNet, transition: TransitionId) -> bool {
        !knows(net, &self.knowing, transition)
            && postset(net, transition).any(|place| self.vacated.contains(&place))
    }
}

/// Gives `after` the watches that follow from firing `fired` in `before`.
pub(crate) fn follow(
    net: &PtNet,
    before: &DecisionSet,
    fired: TransitionId,
    after: DecisionSet,
) -> Result<DecisionSet, ClassViolation> {
    if before
        .safety_watches()
        .iter()
        .any(|watch| watch.is_triggered(net, fired))
    {
        return Err(ClassViolation::Unsafe);
    }
    // Whatever fires after a move from an environment-dependent node is causally after that move.
    // So if the move knows, no token that does not know will ever be made again.
    let is_barrier = !net.is_system_only(fired) && before.is_environment_dependent(net);
    let carry = |knowing: &[PlaceId]| match knows(net, knowing, fired) {
        false => Some(knowing.to_vec()),
        true if is_barrier => None,
        true => Some(told(net, knowing, fired)),
    };
    let mut race: Vec<_> = (before.race_watches().iter())
        .filter_map(|w| {
            Some(RaceWatch {
                knowing: carry(&w.knowing)?,
                ..w.clone()
            })
        })
        .collect();
    let mut safety: Vec<_> = (before.safety_watches().iter())
        .filter_map(|w| {
            Some(SafetyWatch {
                knowing: carry(&w.knowing)?,
                ..w.clone()
            })
        })
        .collect();

    if net.is_system_only(fired) {
        let rivals = sorted(preset(net, fired).flat_map(|p| net.consumers(p)).copied());
        let blank: Vec<_> = (rivals.into_iter())
            .filter(|&u| u != fired && net.preset(u).iter().all(|&(_, weight)| weight == 1))
            .map(|u| RaceWatch::new(u, [], []))
            .collect();
        for watch in before.race_watches().iter().chain(&blank) {
            race.extend(watch.extended(net, before, fired));
        }
        safety.push(SafetyWatch::new(preset(net, fired), postset(net, fired)));
    }
    Ok(after.with_watches(race, safety))
}

fn knows(net: &PtNet, knowing: &[PlaceId], transition: TransitionId) -> bool {
    preset(net, transition).any(|place| knowing.contains(&place))
}

/// `(knowing − pre fired) ∪ post fired`
fn told(net: &PtNet, knowing: &[PlaceId], fired: TransitionId) -> Vec<PlaceId> {
    let kept = knowing
        .iter()
        .copied()
        .filter(|&place| preset(net, fired).all(|p| p != place));
    sorted(kept.chain(postset(net, fired)))
}

fn preset(net: &PtNet, transition: TransitionId) -> impl Iterator<Item = PlaceId> {
    net.preset(transition).iter().map(|&(place, _)| place)
}

fn postset(net: &PtNet, transition: TransitionId) -> impl Iterator<Item = PlaceId> {
    net.postset(transition).iter().map(|&(place, _)| place)
}
