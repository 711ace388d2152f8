//! The high-level transitions that a guess needs, gathered from firings that it allows.
//!
//! A *rule* is a transition of the game together with the copy from which each of its arcs takes.
//! Most such combinations never meet, so a rule is kept only once a firing has used it. If one is
//! missing, the checker finds the marking where the strategy is stuck, and that play supplies it.

use std::collections::BTreeMap;

use petrisynth_net::{Colour, Meter, Stopped, SymTransitionId, TransitionId};

use super::arcs::Side;
use super::facts::Entry;
use super::guess::Guess;
use super::memory::{Memory, Shape, Tokens};
use super::play::Play;

pub(super) type Rule = (SymTransitionId, Vec<Shape>);

/// A firing's colours are those of its mode, then those that its input arcs remember. For each
/// remembered one, this lists the earlier positions that have had the same colour in every firing.
/// It is how `Told(y, m) -> A(y, x) if m == x` becomes `Told(y, x) -> A(y, x)`.
pub(super) type Twins = Vec<Vec<usize>>;

#[derive(Default)]
pub(super) struct Rules(pub(super) BTreeMap<Rule, Twins>);

/// Why a guess cannot be written down: the tokens of one arc disagree about this entry.
pub(super) struct Disagreement(pub(super) Entry);

impl Rules {
    /// The rules for as much of each play as the guess allows.
    pub(super) fn of_plays(
        guess: &Guess<'_>,
        plays: &[Play],
        meter: &Meter<'_>,
    ) -> Result<Result<Self, Disagreement>, Stopped> {
        let mut rules = Self::default();
        for play in plays {
            meter.work(200 * play.firings.len())?;
            if let Err(disagreement) = rules.add_play(guess, play) {
                return Ok(Err(disagreement));
            }
        }
        Ok(Ok(rules))
    }

    fn add_play(&mut self, guess: &Guess<'_>, play: &Play) -> Result<(), Disagreement> {
        let memory = guess.view.memory;
        let mut tokens = memory.initial();
        for &t in &play.firings {
            if !guess.fires(&tokens, t) {
                return Ok(());
            }
            self.add(memory, &tokens, t)?;
            memory.fire(&mut tokens, t);
        }
        let enabled = play.end.iter().flat_map(|end| &end.enabled);
        let mut allowed = enabled.filter(|&&t| guess.fires(&tokens, t));
        allowed.try_for_each(|&t| self.add(memory, &tokens, t))
    }

    /// Makes sure that a rule covers this firing.
    pub(super) fn add(
        &mut self,
        memory: Memory<'_>,
        tokens: &Tokens,
        t: TransitionId,
    ) -> Result<(), Disagreement> {
        let game = memory.game;
        let (origin, mode) = game.net.transition_origin(t);
        let inputs = memory.inputs(tokens, t);
        for (places, values) in game.places_by_arc(t, Side::Input).iter().zip(&inputs) {
            for place in places {
                if let Some(slot) = tokens[place]
                    .iter()
                    .zip(&**values)
                    .position(|(a, b)| a != b)
                {
                    let (place, _) = game.net.place_origin(*place);
                    return Err(Disagreement((place, memory.facts_of(place)[slot])));
                }
            }
        }
        let class = |colour: Colour| game.symmetric.class_of(colour);
        let shapes = inputs
            .iter()
            .map(|values| values.iter().map(|v| v.map(class)).collect());
        let remembered = inputs
            .iter()
            .flat_map(|values| values.iter().filter_map(|v| v.colour()));
        let colours: Vec<_> = mode.iter().copied().chain(remembered).collect();
        let positions = mode.len()..colours.len();
        let any_earlier = || positions.clone().map(|at| (0..at).collect()).collect();
        let twins = self
            .0
            .entry((origin, shapes.collect()))
            .or_insert_with(any_earlier);
        for (at, twins) in positions.zip(twins) {
            twins.retain(|&earlier| colours[earlier] == colours[at]);
        }
        Ok(())
    }
}
