//! The template in which a system token remembers its last firing, and one bit: its *flag*.
//!
//! The last firing says whom it meets next, and the flag what it does alone. A flag carries a result:
//! that someone has voted no, or which way a lift is going. A new token has it if one that the firing takes
//! has it, unless the firing sets or clears it. The solver finds which firings do, and what tokens allow.
//! All of that goes by [pattern](Patterns), so it does not grow with the number of players.

use ahash::{AHashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::choices::Choices;
use super::uniformity::{Patterns, Uniformity};
use super::{Setting, Templates};
use crate::cut::{Memories, Memory};
use crate::game::{Game, may_decide};
use crate::learner::{Properties, Template};

/// The last firing and the flag, which is a `bool` in a memory and a literal in a name.
type Parts<Flag> = (Option<TransitionId>, Flag);

/// A pattern, and whether it is about setting the flag or about clearing it.
type Effect = (u64, bool);

pub(super) struct Flags<'a> {
    game: &'a Game<'a>,
    patterns: Patterns<'a>,
    /// If the environment stops, a flag is news of one of its moves, and nothing clears it. Otherwise it
    /// is set and cleared by the system's own moves, and need not pass to each token that a firing makes.
    carries_news: bool,
    choices: Choices<'a, (u64, bool)>,
    effects: AHashMap<Effect, Lit>,
    /// The tokens of counterexamples, from the blank one on.
    names: IndexSet<Parts<Lit>, RandomState>,
}

impl<'a> Flags<'a> {
    pub(super) fn all(setting: Setting<'a>) -> Templates<'a> {
        let game = setting.game;
        let patterns = Patterns::coarse(setting, Uniformity::Line);
        let template = |patterns| -> Box<dyn Template + 'a> {
            Box::new(Self {
                game,
                patterns,
                carries_news: game.environment_ends(),
                choices: Choices::new(game),
                effects: AHashMap::new(),
                names: IndexSet::default(),
            })
        };
        Vec::from_iter(patterns.filter(|_| !game.net.has_processes()).map(template))
    }

    /// The effect of the firing on a token that it puts on the place, if it can have that.
    fn effect(&self, t: TransitionId, place: PlaceId, sets: bool) -> Option<Effect> {
        let net = self.game.net;
        let is_shared = || {
            places(net.postset(t))
                .filter(|&p| may_decide(net, p))
                .count()
                > 1
        };
        let is_possible = match self.carries_news {
            true => sets && !net.is_system_only(t),
            false => net.is_system_only(t) || !sets && is_shared(),
        };
        let pattern = is_possible.then(|| self.patterns.of(place, Some(t), t))?;
        Some((pattern?, sets))
    }

    fn maker(&self, t: TransitionId, place: PlaceId) -> Option<TransitionId> {
        self.game.has_choice(place).then_some(t)
    }
}

/// What the answer of a token with these parts goes by.
fn question<'a>(
    game: &'a Game<'_>,
    patterns: &'a Patterns<'_>,
    place: PlaceId,
    (maker, flag): Parts<bool>,
) -> impl Fn(TransitionId) -> Option<(u64, bool)> + 'a {
    move |t| {
        Some((
            patterns.of(place, maker, t)?,
            flag && game.net.preset(t).len() == 1,
        ))
    }
}

fn pack((maker, flag): Parts<bool>) -> Memory {
    2 * maker.map_or(0, |t| t.index() as Memory + 1) + Memory::from(flag)
}

fn unpack(memory: Memory) -> Parts<bool> {
    let maker = (memory as usize / 2).checked_sub(1);
    (maker.map(TransitionId::new), memory % 2 == 1)
}

impl Template for Flags<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_small: true,
            // With one player of the environment, few tokens have a choice.
            is_favoured: self.game.home.is_some(),
            ..Properties::default()
        }
    }

    fn prepare(&mut self, sat: &mut Sat) {
        self.names.insert((None, !sat.truth()));
    }

    fn remember(&mut self, model: &Sat, t: TransitionId, inputs: &[Memory]) -> Memories {
        let is_taken = inputs.iter().any(|&memory| unpack(memory).1);
        let memory = |place| {
            let does = |sets| {
                let effect = self.effect(t, place, sets);
                (effect.and_then(|effect| self.effects.get(&effect)))
                    .is_some_and(|&lit| model.holds(lit))
            };
            let flag = may_decide(self.game.net, place) && (does(true) || is_taken && !does(false));
            pack((self.maker(t, place), flag))
        };
        places(self.game.net.postset(t)).map(memory).collect()
    }

    fn allows(&self, model: &Sat, token: Token, t: TransitionId) -> bool {
        let (place, parts) = (token.place(), unpack(token.memory()));
        (self.choices).allows(
            model,
            place,
            t,
            question(self.game, &self.patterns, place, parts),
        )
    }

    fn name(&mut self, sat: &mut Sat, t: TransitionId, inputs: &[Memory]) -> Memories {
        let flags = inputs.iter().map(|&name| self.names[name as usize].1);
        let (net, is_taken) = (self.game.net, sat.any(flags));
        let name = |place| {
            let mut flag = !sat.truth();
            if may_decide(self.game.net, place) {
                let [sets, clears] = [true, false].map(|sets| match self.effect(t, place, sets) {
                    Some(effect) => *self.effects.entry(effect).or_insert_with(|| sat.variable()),
                    None => flag,
                });
                let is_kept = !sat.any([!is_taken, clears]);
                flag = sat.any([sets, is_kept]);
            }
            self.names.insert_full((self.maker(t, place), flag)).0 as Memory
        };
        places(net.postset(t)).map(name).collect()
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, t: TransitionId) -> Lit {
        let (place, (maker, flag)) = (token.place(), self.names[token.memory() as usize]);
        let [without, with] = [false, true].map(|flag| {
            let question = question(self.game, &self.patterns, place, (maker, flag));
            self.choices.permission(sat, place, t, question)
        });
        sat.either(flag, with, without)
    }

    fn difference(&mut self, sat: &mut Sat, tokens: [Token; 2]) -> Lit {
        let [(maker, flag), (other, its)] = tokens.map(|t| self.names[t.memory() as usize]);
        match maker == other {
            true => sat.either(flag, !its, its),
            false => sat.truth(),
        }
    }

    fn bytes(&self) -> usize {
        40 * self.names.len()
    }
}
