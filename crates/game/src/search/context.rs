//! All that is needed to make sense of a position: the net, the commitments and the analysis.

use petrisynth_net::arcs::places;
use petrisynth_net::{Meter, PlaceId, PtNet, RepresentedNet, Stopped, Symmetry, TransitionId};

use super::analysis::{Analyser, Facts};
use super::commitment::Commitments;
use super::index::Index;
use super::token::{Token, Tokens};

#[derive(Debug)]
pub(super) struct Context<'a> {
    pub(super) net: &'a RepresentedNet,
    pub(super) pt: &'a PtNet,
    pub(super) index: &'a Index<'a>,
    pub(super) meter: &'a Meter<'a>,
    pub(super) commitments: Commitments<'a>,
    pub(super) analyser: Analyser<'a>,
}

impl<'a> Context<'a> {
    pub(super) fn new(index: &'a Index<'a>, meter: &'a Meter<'a>, finds_dead_ends: bool) -> Self {
        Self {
            net: index.net,
            pt: index.pt,
            index,
            meter,
            commitments: Commitments::new(index),
            analyser: Analyser::new(index, finds_dead_ends),
        }
    }

    pub(super) fn facts(&self) -> &Facts<'a> {
        self.analyser.facts()
    }

    /// Reports these steps to the meter, with what the analyser and the store have used meanwhile.
    pub(super) fn work(&mut self, steps: usize) -> Result<(), Stopped> {
        match self.commitments.take_new_bytes() {
            0 => {}
            bytes => self.meter.allocate(bytes),
        }
        self.meter.work(steps + self.analyser.take_steps())
    }

    /// Whether there is a token on the place, and it is known to allow the transition.
    pub(super) fn allows(&self, tokens: &Tokens, place: PlaceId, t: TransitionId) -> bool {
        (tokens.on(place)).is_some_and(|token| self.commitments.allows(token.commitment, t))
    }

    /// Whether a waiting token in the transition's preset refuses it.
    pub(super) fn forbids(&self, tokens: &Tokens, t: TransitionId) -> bool {
        let mut preset = places(self.pt.preset(t)).filter_map(|place| tokens.on(place));
        preset.any(|token| token.is_waiting() && !self.commitments.allows(token.commitment, t))
    }

    /// The consumers of its place that the token is known to allow.
    pub(super) fn allowed_by(&self, token: Token) -> impl Iterator<Item = TransitionId> {
        let consumers = self.pt.consumers(token.place).iter().copied();
        consumers.filter(move |&t| self.commitments.allows(token.commitment, t))
    }

    /// Whether it could help a waiting token to allow the transition. One that the token can fire
    /// alone cannot: the token would not be waiting.
    pub(super) fn is_worth_allowing(&self, t: TransitionId) -> bool {
        self.facts().is_live(t) && !self.index.needs_two_tokens(t) && self.pt.preset(t).len() > 1
    }

    pub(super) fn permuted_tokens(&mut self, tokens: &Tokens, symmetry: &Symmetry) -> Tokens {
        let image = |token: Token| Token {
            place: self.net.permute_place(symmetry, token.place),
            commitment: self.commitments.permuted(token.commitment, symmetry),
        };
        tokens.iter().map(image).collect()
    }

    pub(super) fn permuted_places(
        &self,
        places: impl IntoIterator<Item = PlaceId>,
        symmetry: &Symmetry,
    ) -> Vec<PlaceId> {
        let image = |place| self.net.permute_place(symmetry, place);
        let mut images: Vec<_> = places.into_iter().map(image).collect();
        images.sort_unstable();
        images
    }
}
