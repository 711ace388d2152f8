//! The high-level transitions that a guess needs, gathered from firings that it allows.
//!
//! A *rule* is a transition of the game together with the copy from which each of its arcs takes.
//! Most such combinations never meet, so a rule is kept only once a firing has used it. If one is
//! missing, the checker finds the marking where the strategy is stuck, and that play supplies it.

use std::collections::BTreeMap;

use petrisynth_net::{Colour, Meter, Stopped, SymTransitionId, TransitionId};

use super::examples::sample;
use super::facts::Entry;
use super::guess::Guess;
use super::memory::{Shape, Tokens, Value};
use crate::tuning::GUESS_FIRINGS;

pub(super) type Rule = (SymTransitionId, Vec<Shape>);

/// A firing's colours are those of its mode, then those that its input arcs remember. For each
/// remembered one, this lists the earlier positions that have given it in every firing, each with the
/// steps round the ring from there. It is how `Told(y, m) -> A(y, x) if m == x` becomes
/// `Told(y, x) -> A(y, x)`.
pub(super) type Twins = Vec<Vec<(usize, i32)>>;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Rules {
    pub(super) twins: BTreeMap<Rule, Twins>,
    /// An entry about which the tokens of one arc disagree, so that the guess cannot be written down.
    pub(super) disagreement: Option<Entry>,
}

impl Rules {
    /// Covers some random plays of the guess, and gives them.
    pub(super) fn add_sample(
        &mut self,
        guess: Guess<'_>,
        meter: &Meter<'_>,
    ) -> Result<Vec<Vec<TransitionId>>, Stopped> {
        sample(|choose| {
            let (mut tokens, mut play) = (guess.memory().initial(), Vec::new());
            while play.len() < GUESS_FIRINGS {
                let allowed = self.add_allowed(guess, &tokens, meter)?;
                let Some(&t) = allowed.get(choose(allowed.len())) else {
                    break;
                };
                guess.memory().fire(&mut tokens, t);
                play.push(t);
            }
            Ok(play)
        })
    }

    /// Covers as much of the play as the guess allows, and all that it allows next.
    pub(super) fn add_play(
        &mut self,
        guess: Guess<'_>,
        play: &[TransitionId],
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let mut tokens = guess.memory().initial();
        for &t in play {
            if !self.add_allowed(guess, &tokens, meter)?.contains(&t) {
                return Ok(());
            }
            guess.memory().fire(&mut tokens, t);
        }
        self.add_allowed(guess, &tokens, meter).map(drop)
    }

    /// Covers the firings that the tokens allow, and gives them.
    fn add_allowed(
        &mut self,
        guess: Guess<'_>,
        tokens: &Tokens,
        meter: &Meter<'_>,
    ) -> Result<Vec<TransitionId>, Stopped> {
        let (net, mut allowed) = (guess.memory().game.pt, Vec::new());
        for &place in tokens.keys() {
            meter.work(10 + 5 * net.consumers(place).len())?;
            let is_first = |&&t: &&TransitionId| net.preset(t)[0].0 == place;
            let consumers = net.consumers(place).iter().filter(is_first);
            allowed.extend(consumers.filter(|&&t| guess.fires(tokens, t)));
        }
        meter.work(50 * allowed.len())?;
        allowed.iter().for_each(|&t| self.add(guess, tokens, t));
        Ok(allowed)
    }

    /// Covers one firing.
    pub(super) fn add(&mut self, guess: Guess<'_>, tokens: &Tokens, t: TransitionId) {
        let (memory, game) = (guess.memory(), guess.memory().game);
        let (origin, mode) = game.net.transition_origin(t);
        let mut inputs = Vec::<&[Value]>::new();
        for positions in game.inputs_by_arc(t) {
            let mut places = positions.iter().map(|&at| game.pt.preset(t)[at].0);
            let first = places.next().map_or(&[][..], |place| &tokens[&place]);
            if let Some(place) = places.find(|place| tokens[place][..] != *first) {
                let same = tokens[&place].iter().zip(first).take_while(|(a, b)| a == b);
                let (origin, _) = game.net.place_origin(place);
                self.disagreement = Some((origin, memory.facts_of(origin)[same.count()]));
            }
            inputs.push(first);
        }
        let class = |colour: Colour| game.symmetric.class_of(colour);
        let shape = |values: &&[Value]| values.iter().map(|value| value.map(class)).collect();
        let remembered = inputs.iter().copied().flatten().filter_map(|v| v.colour());
        let colours: Vec<_> = mode.iter().copied().chain(remembered).collect();
        let twins_of = |at: usize| {
            let distance = |from| {
                Some((
                    from,
                    guess.vocabulary().distance(colours[from], colours[at])?,
                ))
            };
            let mut twins: Vec<_> = (0..at)
                .filter(|&at| game.shows(origin, at))
                .filter_map(distance)
                .collect();
            twins.sort_by_key(|&(_, steps)| steps.abs());
            twins
        };
        let now: Twins = (mode.len()..colours.len()).map(twins_of).collect();
        let rule = (origin, inputs.iter().map(shape).collect());
        let always = self.twins.entry(rule).or_insert_with(|| now.clone());
        for (always, now) in always.iter_mut().zip(now) {
            always.retain(|twin| now.contains(twin));
        }
    }
}
