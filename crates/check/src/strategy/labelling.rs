//! The map from a strategy's nodes to the game's.
//!
//! A [`Labelling`] exists only if the map is an initial homomorphism, every arc of the strategy has
//! weight one, and its initial marking is safe.

use std::collections::HashMap;

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::{Budget, Halt, Violation};

type Arcs<'a> = &'a [(PlaceId, u32)];

pub(super) struct Labelling<'a> {
    pub(super) game: &'a PtNet,
    pub(super) strategy: &'a PtNet,
    places: Vec<PlaceId>,
    transitions: Vec<TransitionId>,
    /// For each place of the strategy, the labels of its outgoing transitions, sorted.
    outgoing: Vec<Vec<TransitionId>>,
    /// The strategy's transitions by label and preset.
    copies: HashMap<(TransitionId, Arcs<'a>), Vec<TransitionId>>,
}

impl<'a> Labelling<'a> {
    pub(super) fn new(
        game: &'a PtNet,
        strategy: &'a PtNet,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Halt> {
        let mut places = Vec::with_capacity(strategy.place_count());
        for p in strategy.places() {
            budget.spend(4)?;
            let original = strategy.place_label(p).and_then(|l| game.find_place(l));
            places.push(original.ok_or_else(|| at_start(Violation::PlaceLabel(p)))?);
        }
        let mut transitions = Vec::with_capacity(strategy.transition_count());
        for t in strategy.transitions() {
            budget.spend(4)?;
            let label = strategy.transition_label(t);
            let original = label.and_then(|l| game.find_transition(l));
            transitions.push(original.ok_or_else(|| at_start(Violation::TransitionLabel(t)))?);
        }
        let mut labelling = Self {
            game,
            strategy,
            places,
            transitions,
            outgoing: Vec::new(),
            copies: HashMap::new(),
        };
        labelling.check_initial_marking().map_err(at_start)?;
        for t in strategy.transitions() {
            budget.spend(1 + strategy.preset(t).len() + strategy.postset(t).len())?;
            budget.allocate(96);
            labelling.check_arcs(t).map_err(at_start)?;
            let key = (labelling.transition(t), strategy.preset(t));
            labelling.copies.entry(key).or_default().push(t);
        }
        for p in strategy.places() {
            let consumers = strategy.consumers(p).iter();
            let mut labels: Vec<_> = consumers.map(|&t| labelling.transition(t)).collect();
            budget.spend(1 + labels.len())?;
            budget.allocate(48 + size_of_val(&labels[..]));
            labels.sort_unstable();
            labels.dedup();
            labelling.outgoing.push(labels);
        }
        Ok(labelling)
    }

    /// The game's place that `p` copies.
    pub(super) fn place(&self, p: PlaceId) -> PlaceId {
        self.places[p.index()]
    }

    /// The game's transition that `t` copies.
    pub(super) fn transition(&self, t: TransitionId) -> TransitionId {
        self.transitions[t.index()]
    }

    pub(super) fn is_env(&self, p: PlaceId) -> bool {
        self.game.is_env(self.place(p))
    }

    pub(super) fn is_bad(&self, p: PlaceId) -> bool {
        self.game.is_bad(self.place(p))
    }

    /// The game's transitions that a token on `p` does not refuse, sorted.
    pub(super) fn allowed(&self, p: PlaceId) -> &[TransitionId] {
        if self.is_env(p) {
            self.game.consumers(self.place(p))
        } else {
            &self.outgoing[p.index()]
        }
    }

    /// The strategy's transitions with this label and exactly this preset.
    pub(super) fn copies<'s>(
        &'s self,
        label: TransitionId,
        preset: Arcs<'s>,
    ) -> &'s [TransitionId] {
        self.copies.get(&(label, preset)).map_or(&[], Vec::as_slice)
    }

    fn check_initial_marking(&self) -> Result<(), Violation> {
        let Self { game, strategy, .. } = *self;
        let mut tokens = vec![0; game.place_count()];
        for p in strategy.places() {
            match strategy.initial_tokens(p) {
                count @ (0 | 1) => tokens[self.place(p).index()] += count,
                _ => return Err(Violation::Unsafe(p)),
            }
        }
        game.places()
            .find(|&p| tokens[p.index()] != game.initial_tokens(p))
            .map_or(Ok(()), |p| Err(Violation::InitialMarking(p)))
    }

    fn check_arcs(&self, t: TransitionId) -> Result<(), Violation> {
        let original = self.transition(t);
        if !self.maps_onto(self.strategy.preset(t), self.game.preset(original)) {
            return Err(Violation::Preset(t));
        }
        if !self.maps_onto(self.strategy.postset(t), self.game.postset(original)) {
            return Err(Violation::Postset(t));
        }
        Ok(())
    }

    fn maps_onto(&self, copy: Arcs<'_>, original: Arcs<'_>) -> bool {
        let mut image: Vec<_> = copy.iter().map(|&(p, _)| self.place(p)).collect();
        image.sort_unstable();
        let wanted = (original.iter()).flat_map(|&(p, n)| std::iter::repeat_n(p, n as usize));
        copy.iter().all(|&(_, weight)| weight == 1) && wanted.eq(image)
    }
}

fn at_start(violation: Violation) -> Halt {
    Halt::Broken(violation, Vec::new())
}
