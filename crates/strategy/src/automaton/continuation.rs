//! Which outputs of a firing go on as the token that is being followed.
//!
//! This is a matter of reading, not of semantics, so it goes by how models are usually written. A
//! token stays with its player, the system or the environment. An output on a partner's place is that
//! partner's. Among the others it prefers, in this order: its own place; the place on which it started;
//! one from which it can return there; one with more of the start's colours; and one of the same
//! high-level place as its own, then as its start.
//!
//! So in `leave: Move(x), At(x, p) -> Sched, Far(x), Free(p)` the token from `Far(t1)` goes on as
//! `Far(t1)`, and the one from `Free(p1)` as `Free(p1)`.

use std::cmp::Reverse;

use petrisynth_net::{CopyNet, Firing, Meter, PlaceId, RepresentedNet, Stopped, Token};

pub(super) struct Continuation<'a> {
    net: &'a RepresentedNet,
    start: PlaceId,
    /// For each place, whether the strategy's arcs lead from it to the start within one player.
    can_return: Vec<bool>,
}

impl<'a> Continuation<'a> {
    pub(super) fn new(
        net: &'a RepresentedNet,
        strategy: &CopyNet,
        start: PlaceId,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let game = net.pt();
        let mut is_unvisited = vec![false; game.transition_count()];
        for (firing, _) in strategy.firings() {
            is_unvisited[firing.transition.index()] = true;
        }
        let mut can_return = vec![false; game.place_count()];
        let mut pending = vec![start];
        while let Some(place) = pending.pop() {
            meter.work(1)?;
            if game.is_env(place) != game.is_env(start)
                || std::mem::replace(&mut can_return[place.index()], true)
            {
                continue;
            }
            for &t in game.producers(place) {
                // A transition that only puts the token back does not bring any other token here.
                let puts_back = game.preset(t).iter().any(|&(input, _)| input == place);
                if !puts_back && std::mem::take(&mut is_unvisited[t.index()]) {
                    pending.extend(game.preset(t).iter().map(|&(input, _)| input));
                }
            }
        }
        Ok(Self {
            net,
            start,
            can_return,
        })
    }

    /// Those of the tokens `made` by the firing that continue `token`, one of its inputs.
    pub(super) fn of(&self, token: Token, firing: &Firing, made: &[Token]) -> Vec<Token> {
        let (game, own) = (self.net.pt(), token.place());
        let is_ally = |other: &&Token| game.is_env(other.place()) == game.is_env(own);
        let partners = || (firing.inputs.iter().filter(is_ally)).filter(|&&other| other != token);
        let is_handed_back = |place| {
            let found = firing
                .inputs
                .binary_search_by_key(&place, |input| input.place());
            place != own && found.is_ok()
        };
        let origin = |place| self.net.place_origin(place).0;
        let likeness = |place: PlaceId| {
            (
                place == own,
                place == self.start,
                self.can_return[place.index()],
                self.shared_colours(place, self.start),
                origin(place) == origin(own),
                origin(place) == origin(self.start),
            )
        };
        // An output that has nothing of the start belongs to a partner who is more like it.
        let is_partners = |place: PlaceId| {
            let shared = self.shared_colours(place, own);
            !self.can_return[place.index()]
                && self.shared_colours(place, self.start) == 0
                && partners().any(|partner| self.shared_colours(place, partner.place()) > shared)
        };
        let mut outputs: Vec<_> = made.iter().filter(is_ally).copied().collect();
        outputs.retain(|output| !is_handed_back(output.place()));
        outputs.retain(|output| game.process_of(output.place()).is_none());
        outputs.sort_by_key(|output| Reverse(likeness(output.place())));
        let best = outputs.first().map(|output| likeness(output.place()));
        outputs.retain(|o| Some(likeness(o.place())) == best && !is_partners(o.place()));
        outputs
    }

    /// How many colours of `other` the place has.
    fn shared_colours(&self, place: PlaceId, other: PlaceId) -> usize {
        let [colours, wanted] = [place, other].map(|place| self.net.place_origin(place).1);
        wanted
            .iter()
            .filter(|colour| colours.contains(colour))
            .count()
    }
}
