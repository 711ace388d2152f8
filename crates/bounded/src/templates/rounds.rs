//! The template in which tokens count rounds, modulo the number of players.
//!
//! A round ends when the environment's only token comes back to where it started. A token decides by how
//! many rounds are left until that of its own player, so players who never meet can still take turns.

use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::choices::Choices;
use super::uniformity::{Patterns, Uniformity};
use super::{Setting, Templates};
use crate::cut::{BLANK, Memories, Memory};
use crate::game::Game;
use crate::learner::{Properties, Template};

pub(super) struct Rounds<'a> {
    game: &'a Game<'a>,
    home: PlaceId,
    players: Memory,
    patterns: Patterns<'a>,
    choices: Choices<'a, u64>,
}

impl<'a> Rounds<'a> {
    pub(super) fn all(setting: Setting<'a>) -> Templates<'a> {
        let game = setting.game;
        let suits = |&home: &_| !game.net.producers(home).is_empty() && !game.net.has_processes();
        let patterns = Patterns::coarse(setting, Uniformity::Distance);
        let template = |(home, patterns): (_, Patterns<'a>)| -> Box<dyn Template + 'a> {
            Box::new(Self {
                game,
                home,
                players: patterns.player_count() as Memory,
                patterns,
                choices: Choices::new(game),
            })
        };
        Vec::from_iter(game.home.filter(suits).zip(patterns).map(template))
    }
}

impl Template for Rounds<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_small: true,
            ..Properties::default()
        }
    }

    /// The environment's token has the latest count, if it takes part.
    fn remember(&mut self, _: &Sat, t: TransitionId, inputs: &[Memory]) -> Memories {
        let net = self.game.net;
        let taken = || Token::on(net.preset(t), inputs);
        let witness = taken().find(|token| net.is_env(token.place()));
        let before = witness.or(taken().next()).map_or(BLANK, Token::memory);
        let is_back = places(net.postset(t)).any(|place| place == self.home);
        let round = (before + Memory::from(is_back)) % self.players;
        let counts = |place| net.is_env(place) || self.game.has_choice(place);
        let memory = |place| if counts(place) { round } else { BLANK };
        places(net.postset(t)).map(memory).collect()
    }

    fn allows(&self, model: &Sat, token: Token, t: TransitionId) -> bool {
        let question = |t| self.patterns.in_round(token, t);
        self.choices.allows(model, token.place(), t, question)
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, t: TransitionId) -> Lit {
        let question = |t| self.patterns.in_round(token, t);
        self.choices.permission(sat, token.place(), t, question)
    }
}
