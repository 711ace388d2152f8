//! A strategy beside its game: which node each copies, and what each token allows.

use petrisynth_net::{
    CopyNet, Firing, Meter, Mismatch, PlaceId, PtNet, Stopped, Token, TransitionId,
};
use smallvec::SmallVec;

use super::violation::Violation;

pub(super) struct Labelling<'a> {
    pub(super) game: &'a PtNet,
    pub(super) copies: &'a CopyNet,
    /// The same as a net. Only its arcs and its initial marking are used.
    pub(super) strategy: &'a PtNet,
    /// For each place of the strategy, the transitions of the game that a system token allows there, sorted.
    outgoing: Vec<Vec<TransitionId>>,
}

impl<'a> Labelling<'a> {
    /// The copies must have passed [`CopyNet::verify`].
    pub(super) fn new(
        game: &'a PtNet,
        copies: &'a CopyNet,
        strategy: &'a PtNet,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let nodes = strategy.place_count() + strategy.transition_count();
        meter.reserve((96 * nodes + 12 * strategy.arc_count()) as u64)?;
        meter.work(8 * nodes + strategy.arc_count())?;
        Ok(Self {
            game,
            copies,
            strategy,
            outgoing: copies.permissions(game),
        })
    }

    /// The game's place that `p` copies.
    pub(super) fn place(&self, p: PlaceId) -> PlaceId {
        self.token(p).place()
    }

    /// The game's transition that `t` copies.
    pub(super) fn transition(&self, t: TransitionId) -> TransitionId {
        self.copies.original(t)
    }

    pub(super) fn is_env(&self, p: PlaceId) -> bool {
        self.game.is_env(self.place(p))
    }

    /// Whether `t` can be in a race.
    pub(super) fn is_controllable(&self, t: TransitionId) -> bool {
        !self.game.is_uncontrollable(self.transition(t))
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
        let firing = Firing::new(t, places.into_iter().map(|p| self.token(p)));
        let copies = self.copies.indices(&firing).map(TransitionId::new);
        let mut copies: SmallVec<[_; 2]> = copies.collect();
        copies.sort_unstable();
        match copies[..] {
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

    fn token(&self, p: PlaceId) -> Token {
        self.copies.tokens()[p.index()]
    }
}

/// The condition on labels and arcs that a net breaks.
pub(super) fn violation_of(mismatch: Mismatch) -> Violation {
    match mismatch {
        Mismatch::PlaceLabel(p) => Violation::PlaceLabel(p),
        Mismatch::TransitionLabel(t) => Violation::TransitionLabel(t),
        Mismatch::Unsafe(p) => Violation::Unsafe(p),
        Mismatch::InitialMarking(p) => Violation::InitialMarking(p),
        Mismatch::Preset(t) => Violation::Preset(t),
        Mismatch::Postset(t) => Violation::Postset(t),
    }
}
