//! Symmetries applied to decision sets. They commute with every rule.

use petrisynth_net::{PlaceId, RepresentedNet, Symmetry};

use crate::{Decision, DecisionSet, RaceWatch, SafetyWatch};

impl DecisionSet {
    /// The image under a symmetry of `net`, watches included.
    ///
    /// # Panics
    ///
    /// It may, if the symmetry is not one of the net's signature.
    #[must_use]
    pub fn permuted(&self, net: &RepresentedNet, symmetry: &Symmetry) -> Self {
        if symmetry.is_identity() {
            return self.clone();
        }
        let place = |&place: &PlaceId| net.permute_place(symmetry, place);
        let transition = |&transition: &_| net.permute_transition(symmetry, transition);
        let tokens = self.tokens().map(|(p, decision)| {
            let allowed = decision
                .commitment()
                .map(|c| c.transitions().iter().map(transition));
            (
                place(&p),
                allowed.map_or(Decision::Top, |a| Decision::Committed(a.collect())),
            )
        });
        let race = self.race_watches().iter().map(|w| {
            let (gone, knowing) = (w.gone().iter().map(place), w.knowing().iter().map(place));
            RaceWatch::new(transition(&w.transition()), gone, knowing)
        });
        let safety = self.safety_watches().iter().map(|w| {
            SafetyWatch::new(w.vacated().iter().map(place), w.knowing().iter().map(place))
        });
        Self::new(tokens)
            .expect("a symmetry is one to one")
            .with_watches(race, safety)
    }
}
