//! Symmetries applied to decision sets. They commute with every rule.

use petrisynth_net::{PlaceId, RepresentedNet, Symmetry};

use crate::commitment::Decision;
use crate::set::DecisionSet;
use crate::watch::{CombinationWatch, RaceWatch, SafetyWatch};

impl DecisionSet {
    /// The image under a symmetry of `net`, watches and obligations included.
    ///
    /// # Panics
    ///
    /// If the symmetry or the decision set is not one of the net's.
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
        let combination = self.combination_watches().iter().map(|w| {
            CombinationWatch::new(w.lacking().iter().map(place), w.knowing().iter().map(place))
        });
        Self::new(tokens)
            .expect("a symmetry is one to one")
            .with_watches(race, safety)
            .with_combination_watches(combination)
            .with_obligations(self.obligations().iter().map(place))
    }
}
