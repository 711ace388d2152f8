//! Decision sets as data. Tokens are sorted by place with at most one on each, and watches and
//! obligations are sorted and free of repeats, so two equal situations are two equal values.

use petrisynth_net::{ClassViolation, PlaceId, PtNet, TransitionId};

use crate::commitment::{CommitmentSet, Decision};
use crate::sorted::sorted;
use crate::watch::{CombinationWatch, RaceWatch, SafetyWatch};

/// A situation of a Petri game: a safe marking whose tokens each carry a [`Decision`].
///
/// Under [`Rules::Exact`](crate::Rules::Exact) it also carries watches, and in a game with
/// transient places [`obligations`](Self::obligations).
///
/// A decision set holds ids and does not know its net. [`validate`](Self::validate) checks a set of
/// unknown origin.
///
/// # Panics
///
/// Any other method that takes a net panics if it has to look up an id that the net does not have.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DecisionSet {
    tokens: Vec<(PlaceId, Decision)>,
    race_watches: Vec<RaceWatch>,
    safety_watches: Vec<SafetyWatch>,
    combination_watches: Vec<CombinationWatch>,
    obligations: Vec<PlaceId>,
}

/// Why tokens are not a decision set, or not one of a given net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidDecisionSet {
    /// Two tokens lie on one place.
    #[error("two tokens lie on place {}", .0.index())]
    RepeatedPlace(PlaceId),
    /// The net has no such place.
    #[error("the net has no place {}", .0.index())]
    UnknownPlace(PlaceId),
    /// The net has no such transition.
    #[error("the net has no transition {}", .0.index())]
    UnknownTransition(TransitionId),
    /// A commitment set or a watch pairs a place with a transition that takes nothing from it.
    #[error("place {} is not in the preset of transition {}", .0.index(), .1.index())]
    NotInPreset(PlaceId, TransitionId),
    /// An environment token carries ⊤, or does not allow its whole postset.
    #[error("the environment token on place {} must allow its whole postset", .0.index())]
    RestrictedEnvironment(PlaceId),
    /// There is an obligation for a place that is not transient.
    #[error("place {} has an obligation but is not transient", .0.index())]
    NotTransient(PlaceId),
}

impl DecisionSet {
    /// The decision set with these tokens, in any order, and no watches.
    ///
    /// # Errors
    ///
    /// [`InvalidDecisionSet::RepeatedPlace`] if two tokens lie on one place.
    pub fn new(
        tokens: impl IntoIterator<Item = (PlaceId, Decision)>,
    ) -> Result<Self, InvalidDecisionSet> {
        let mut tokens: Vec<_> = tokens.into_iter().collect();
        tokens.sort_by_key(|&(place, _)| place);
        match tokens.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(InvalidDecisionSet::RepeatedPlace(pair[0].0)),
            None => Ok(Self {
                tokens,
                ..Self::default()
            }),
        }
    }

    /// The initial decision set: system tokens carry ⊤, environment tokens allow everything.
    ///
    /// # Errors
    ///
    /// [`ClassViolation::Unsafe`] if a place starts with several tokens.
    pub fn initial(net: &PtNet) -> Result<Self, ClassViolation> {
        Self::default().replaced(net, &[], net.places().map(|p| (p, net.initial_tokens(p))))
    }

    /// The same tokens with these race and safety watches in place of the present ones.
    #[must_use]
    pub fn with_watches(
        self,
        race: impl IntoIterator<Item = RaceWatch>,
        safety: impl IntoIterator<Item = SafetyWatch>,
    ) -> Self {
        Self {
            race_watches: sorted(race),
            safety_watches: sorted(safety),
            ..self
        }
    }

    /// The same tokens with these combination watches in place of the present ones.
    #[must_use]
    pub fn with_combination_watches(
        mut self,
        watches: impl IntoIterator<Item = CombinationWatch>,
    ) -> Self {
        self.combination_watches = sorted(watches);
        self
    }

    /// The same tokens with obligations for just those of the places that are marked.
    #[must_use]
    pub fn with_obligations(mut self, places: impl IntoIterator<Item = PlaceId>) -> Self {
        self.obligations = sorted(places.into_iter().filter(|&place| self.is_marked(place)));
        self
    }

    /// The tokens, in ascending order of their places.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = (PlaceId, &Decision)> + Clone {
        self.tokens
            .iter()
            .map(|(place, decision)| (*place, decision))
    }

    /// The underlying marking, in ascending order.
    pub fn places(&self) -> impl ExactSizeIterator<Item = PlaceId> + Clone {
        self.tokens().map(|(place, _)| place)
    }

    /// The decision of the token on `place`, if there is one.
    pub fn decision(&self, place: PlaceId) -> Option<&Decision> {
        let position = self.tokens.binary_search_by_key(&place, |&(p, _)| p).ok()?;
        Some(&self.tokens[position].1)
    }

    /// Whether a token lies on `place`.
    pub fn is_marked(&self, place: PlaceId) -> bool {
        self.decision(place).is_some()
    }

    /// Whether a token lies on `place` and allows `transition`.
    pub fn allows(&self, place: PlaceId, transition: TransitionId) -> bool {
        self.decision(place).is_some_and(|d| d.allows(transition))
    }

    /// Whether some token has yet to choose.
    pub fn has_top(&self) -> bool {
        self.undecided().next().is_some()
    }

    /// The places of the tokens that have yet to choose, in ascending order.
    #[doc(hidden)]
    pub fn undecided(&self) -> impl Iterator<Item = PlaceId> {
        (self.tokens())
            .filter_map(|(place, decision)| (*decision == Decision::Top).then_some(place))
    }

    /// The watches for races, in ascending order.
    pub fn race_watches(&self) -> &[RaceWatch] {
        &self.race_watches
    }

    /// The watches for unsafe markings, in ascending order.
    pub fn safety_watches(&self) -> &[SafetyWatch] {
        &self.safety_watches
    }

    /// The watches for forbidden combinations, in ascending order.
    pub fn combination_watches(&self) -> &[CombinationWatch] {
        &self.combination_watches
    }

    /// The transient places that have not been empty since the last accepting rest, in ascending
    /// order. A rest is accepting if there are none, and the environment's next move then makes an
    /// obligation of each transient place that is marked there.
    pub fn obligations(&self) -> &[PlaceId] {
        &self.obligations
    }

    /// One ⊤-resolution: `choose` decides for each token with ⊤, in ascending order of places.
    #[must_use]
    pub fn resolved_with<D: Into<Decision>>(&self, mut choose: impl FnMut(PlaceId) -> D) -> Self {
        let mut resolved = self.clone();
        for (place, decision) in &mut resolved.tokens {
            if *decision == Decision::Top {
                *decision = choose(*place).into();
            }
        }
        resolved
    }

    /// Checks that this is a decision set of `net`, reachable or not.
    ///
    /// # Errors
    ///
    /// The first fault found.
    pub fn validate(&self, net: &PtNet) -> Result<(), InvalidDecisionSet> {
        self.validate_unless(net, |_, _| false)
    }

    /// As [`validate`](Self::validate), but it skips the commitment sets that are `known` to fit
    /// their place.
    pub(crate) fn validate_unless(
        &self,
        net: &PtNet,
        mut known: impl FnMut(PlaceId, &CommitmentSet) -> bool,
    ) -> Result<(), InvalidDecisionSet> {
        let race = self
            .race_watches
            .iter()
            .flat_map(|w| [w.gone(), w.knowing()]);
        let safety = self
            .safety_watches
            .iter()
            .flat_map(|w| [w.vacated(), w.knowing()]);
        let combination =
            (self.combination_watches.iter()).flat_map(|w| [w.lacking(), w.knowing()]);
        let watched = race.chain(safety).chain(combination).flatten();
        let mut places = self.places().chain(watched.copied());
        if let Some(place) = places.find(|p| p.index() >= net.place_count()) {
            return Err(InvalidDecisionSet::UnknownPlace(place));
        }
        if let Some(&place) = self.obligations.iter().find(|&&p| !net.is_transient(p)) {
            return Err(InvalidDecisionSet::NotTransient(place));
        }
        let check_arc = |place, transition: TransitionId| {
            if transition.index() >= net.transition_count() {
                Err(InvalidDecisionSet::UnknownTransition(transition))
            } else if net.consumers(place).binary_search(&transition).is_err() {
                Err(InvalidDecisionSet::NotInPreset(place, transition))
            } else {
                Ok(())
            }
        };
        for (place, decision) in self.tokens() {
            if decision.commitment().is_some_and(|c| known(place, c)) {
                continue;
            }
            for &transition in decision.commitment().map_or(&[][..], |c| c.transitions()) {
                check_arc(place, transition)?;
            }
            if net.is_env(place) && *decision != fresh_decision(net, place) {
                return Err(InvalidDecisionSet::RestrictedEnvironment(place));
            }
        }
        for watch in &self.race_watches {
            if watch.transition().index() >= net.transition_count() {
                return Err(InvalidDecisionSet::UnknownTransition(watch.transition()));
            }
            watch
                .gone()
                .iter()
                .try_for_each(|&place| check_arc(place, watch.transition()))?;
        }
        Ok(())
    }

    /// The tokens without those on `taken` and with fresh ones as `made` says, and nothing else.
    pub(crate) fn replaced(
        &self,
        net: &PtNet,
        taken: &[(PlaceId, u32)],
        made: impl Iterator<Item = (PlaceId, u32)>,
    ) -> Result<Self, ClassViolation> {
        let kept = self
            .tokens
            .iter()
            .filter(|(place, _)| taken.iter().all(|(p, _)| p != place));
        let made = made.flat_map(|(place, count)| {
            (0..count.min(2)).map(move |_| (place, fresh_decision(net, place)))
        });
        Self::new(kept.cloned().chain(made)).map_err(|_| ClassViolation::Unsafe)
    }
}

/// What a token carries when it arrives on `place`.
fn fresh_decision(net: &PtNet, place: PlaceId) -> Decision {
    if net.is_env(place) {
        Decision::Committed(net.consumers(place).iter().copied().collect())
    } else {
        Decision::Top
    }
}
