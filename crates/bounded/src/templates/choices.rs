//! What tokens allow, in templates that give up strategies which are seldom wanted.
//!
//! A token [without a choice](Game::has_choice) allows everything. One that can move alone either
//! does so in exactly one way, or allows some meeting. So few rounds go into learning to move at all.

use std::hash::Hash;

use ahash::AHashMap;
use petrisynth_net::{PlaceId, TransitionId};
use petrisynth_sat::{Lit, Sat};

use crate::game::Game;

/// A variable for each question. Both methods take the questions of one token, by transition. Where there
/// is none, it refuses.
pub(super) struct Choices<'a, Question> {
    game: &'a Game<'a>,
    variables: AHashMap<Question, Lit>,
}

impl<'a, Question: Hash + Eq> Choices<'a, Question> {
    pub(super) fn new(game: &'a Game<'a>) -> Self {
        let variables = AHashMap::new();
        Self { game, variables }
    }

    /// The transitions that take only the token on the place, and that it can refuse.
    fn own_moves(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> + use<'a, Question> {
        let net = self.game.net;
        let is_own = move |&t: &_| net.preset(t).len() == 1 && net.can_refuse(place, t);
        net.consumers(place).iter().copied().filter(is_own)
    }

    pub(super) fn allows(
        &self,
        model: &Sat,
        place: PlaceId,
        t: TransitionId,
        question: impl Fn(TransitionId) -> Option<Question>,
    ) -> bool {
        let entry = || self.variables.get(&question(t)?);
        !self.game.has_choice(place) || entry().is_some_and(|&variable| model.holds(variable))
    }

    pub(super) fn permission(
        &mut self,
        sat: &mut Sat,
        place: PlaceId,
        t: TransitionId,
        question: impl Fn(TransitionId) -> Option<Question>,
    ) -> Lit {
        if !self.game.has_choice(place) {
            return sat.truth();
        }
        let first = self.own_moves(place).find_map(&question);
        if first.is_some_and(|first| !self.variables.contains_key(&first)) {
            let own_moves = Vec::from_iter(self.own_moves(place));
            let (mut ways, mut meetings) = (Vec::new(), Vec::new());
            for &t in self.game.net.consumers(place) {
                let list = if own_moves.contains(&t) {
                    &mut ways
                } else {
                    &mut meetings
                };
                list.push(self.variable(sat, question(t)));
            }
            ways.push(sat.any(meetings));
            sat.at_most_one(sat.truth(), &ways);
            sat.add(ways);
        }
        self.variable(sat, question(t))
    }

    fn variable(&mut self, sat: &mut Sat, question: Option<Question>) -> Lit {
        match question {
            Some(question) => *self
                .variables
                .entry(question)
                .or_insert_with(|| sat.variable()),
            None => !sat.truth(),
        }
    }
}
