//! The map from a strategy's nodes to the game's.
//!
//! A [`Labelling`] exists only if the map is an initial homomorphism, every arc of the strategy has
//! weight one, and its initial marking is safe.

use ahash::HashMap;
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use super::violation::Violation;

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
    /// Reads the labels. It does work in proportion to the strategy's size.
    pub(super) fn new(game: &'a PtNet, strategy: &'a PtNet) -> Result<Self, Violation> {
        let place = |p| {
            let original = strategy.place_label(p).and_then(|l| game.find_place(l));
            original.ok_or(Violation::PlaceLabel(p))
        };
        let transition = |t| {
            let original = (strategy.transition_label(t)).and_then(|l| game.find_transition(l));
            original.ok_or(Violation::TransitionLabel(t))
        };
        let mut labelling = Self {
            game,
            strategy,
            places: strategy.places().map(place).collect::<Result<_, _>>()?,
            transitions: strategy
                .transitions()
                .map(transition)
                .collect::<Result<_, _>>()?,
            outgoing: Vec::new(),
            copies: HashMap::default(),
        };
        labelling.check_initial_marking()?;
        for t in strategy.transitions() {
            labelling.check_arcs(t)?;
            let key = (labelling.transition(t), strategy.preset(t));
            labelling.copies.entry(key).or_default().push(t);
        }
        for p in strategy.places() {
            let consumers = strategy.consumers(p).iter();
            let mut labels: Vec<_> = consumers.map(|&t| labelling.transition(t)).collect();
            labels.sort_unstable();
            labels.dedup();
            labelling.outgoing.push(labels);
        }
        Ok(labelling)
    }

    /// Charges the meter for the labelling of this strategy, before it is made.
    pub(super) fn charge(strategy: &PtNet, meter: &Meter<'_>) -> Result<(), Stopped> {
        let (nodes, arcs) = (
            strategy.place_count() + strategy.transition_count(),
            strategy.arc_count(),
        );
        meter.reserve((96 * nodes + 4 * arcs) as u64)?;
        meter.work(8 * nodes + arcs)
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

    pub(super) fn allows(&self, p: PlaceId, t: TransitionId) -> bool {
        self.allowed(p).binary_search(&t).is_ok()
    }

    /// The strategy's one transition for the game's `t` at these places, none of which refuses it.
    pub(super) fn only_copy(
        &self,
        t: TransitionId,
        places: impl IntoIterator<Item = PlaceId>,
    ) -> Result<TransitionId, Violation> {
        let mut preset: Vec<_> = places.into_iter().map(|p| (p, 1)).collect();
        preset.sort_unstable();
        match *self
            .copies
            .get(&(t, &preset))
            .map_or(&[][..], Vec::as_slice)
        {
            [] => Err(Violation::UnjustifiedRefusal(t)),
            [copy] => Ok(copy),
            [first, second, ..] => Err(Violation::SharedLabel([first, second])),
        }
    }

    /// The strategy's transitions that take no token, and so are always enabled.
    pub(super) fn sources(&self) -> impl Iterator<Item = TransitionId> + use<'a> {
        let strategy = self.strategy;
        strategy
            .transitions()
            .filter(|&t| strategy.preset(t).is_empty())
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
