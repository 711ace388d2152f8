//! Writes a guess down as a high-level net, with one transition for each rule.
//!
//! The arcs are the game's own, each with variables for the remembered colours. A transition has the
//! bindings in which the game has a mode, the rule's twins are equal, and all tokens allow it.

use std::collections::BTreeMap;

use petrisynth_net::{
    ClassId, ColourTerm, Meter, Stopped, SymPlaceId, SymTransitionId, VariableId,
};

use super::arcs::{Binding, Game, Side};
use super::draft::{ArcCopy, CopyId, Draft};
use super::guards::{Cases, separate};
use super::guess::Guess;
use super::memory::{Shape, Values};
use super::rules::{Rule, Rules, Twins};

/// The net, unless the vocabulary lacks the words for a guard.
pub(super) fn assemble<'a>(
    game: &Game<'a>,
    guess: Guess<'_>,
    rules: &Rules,
    meter: &Meter<'_>,
) -> Result<Option<Draft<'a>>, Stopped> {
    let net = game.symmetric;
    let mut assembly = Assembly {
        guess,
        draft: Draft::new(net),
        copies: BTreeMap::new(),
    };
    for place in net.places() {
        if let Some(tokens) = net.initial_tokens(place) {
            let copy = assembly.copy(place, Shape::new());
            (assembly.draft.initial).push(ArcCopy::plain(copy, tokens.clone()));
        }
    }
    for (rule, twins) in &rules.twins {
        let head = assembly.head(rule, twins);
        match head.guard(guess, meter)? {
            Some(guard) => assembly.add(&head, guard),
            None => return Ok(None),
        }
    }
    Ok(Some(assembly.draft))
}

struct Assembly<'a, 'g> {
    guess: Guess<'g>,
    draft: Draft<'a>,
    copies: BTreeMap<(SymPlaceId, Shape), CopyId>,
}

/// A rule with variables for its colours.
struct Head {
    origin: SymTransitionId,
    /// Those of the game's mode come first.
    variables: Vec<(VariableId, ClassId)>,
    /// What the tokens of each input arc remember.
    inputs: Vec<Values<ColourTerm>>,
}

impl Assembly<'_, '_> {
    fn copy(&mut self, place: SymPlaceId, shape: Shape) -> CopyId {
        let copy = self.copies.entry((place, shape));
        *copy.or_insert_with_key(|(_, shape)| {
            let remembered = shape.iter().filter_map(|value| value.colour());
            self.draft.add_place(place, remembered.collect())
        })
    }

    fn head(&mut self, &(origin, ref shapes): &Rule, twins: &Twins) -> Head {
        let net = self.guess.memory().game.symmetric;
        let mode = net.mode_variables(origin);
        let mut by_position: Vec<_> = mode.iter().map(|&v| ColourTerm::from(v)).collect();
        let mut variables: Vec<_> = mode.iter().map(|&v| (v, net.class_of(v))).collect();
        let mut twins = twins.iter();
        let mut variable = |class| {
            let twin = twins.next().and_then(|twins| twins.first());
            let twin = twin.map(|&(at, steps)| ColourTerm {
                shift: by_position[at].shift + steps,
                ..by_position[at]
            });
            let colour = twin.unwrap_or_else(|| {
                let used: Vec<_> = variables.iter().map(|&(variable, _)| variable).collect();
                let variable = self.draft.variable(class, &used);
                variables.push((variable, class));
                variable.into()
            });
            by_position.push(colour);
            colour
        };
        let values = |shape: &Shape| shape.iter().map(|v| v.map(&mut variable)).collect();
        let inputs = shapes.iter().map(values).collect();
        Head {
            origin,
            variables,
            inputs,
        }
    }

    fn add(&mut self, head: &Head, guard: Cases) {
        let (memory, origin) = (self.guess.memory(), head.origin);
        let mode = memory.game.symmetric.mode_variables(origin).iter();
        let mode: Vec<_> = mode.map(|&v| ColourTerm::from(v)).collect();
        let arcs = Side::BOTH.map(|side| {
            let mut arcs = Vec::new();
            for (at, arc) in memory.game.arcs(origin, side).iter().enumerate() {
                let values = match side {
                    Side::Input => head.inputs[at].clone(),
                    Side::Output => memory.handed_on(
                        origin,
                        &mode,
                        |i| &head.inputs[i],
                        (arc.place, arc.predecessor),
                    ),
                };
                let shape = values.iter().map(|v| v.map(|c| self.draft.class_of(c)));
                arcs.push(ArcCopy {
                    copy: self.copy(arc.place, shape.collect()),
                    own: arc.term.clone(),
                    remembered: values.iter().filter_map(|value| value.colour()).collect(),
                });
            }
            arcs
        });
        self.draft.add_transition(origin, arcs, guard);
    }
}

impl Head {
    /// What the strategy adds to the game's guard. One binding of each orbit is looked at.
    fn guard(&self, guess: Guess<'_>, meter: &Meter<'_>) -> Result<Option<Cases>, Stopped> {
        let (game, vocabulary) = (guess.memory().game, guess.vocabulary());
        let mut bindings = vec![Vec::new()];
        for &(_, class) in &self.variables {
            let mut longer = Vec::new();
            for chosen in &bindings {
                meter.work(20 * game.symmetric.class_size(class))?;
                let colours = vocabulary.representatives(class, chosen).into_iter();
                longer.extend(colours.map(|colour| [chosen, &[colour][..]].concat()));
            }
            bindings = longer;
        }
        let variables: Vec<_> = self
            .variables
            .iter()
            .map(|&(variable, _)| variable)
            .collect();
        let (mut accepted, mut rejected) = (Vec::new(), Vec::new());
        for colours in &bindings {
            let binding = Binding {
                net: game.symmetric,
                variables: &variables,
                colours,
            };
            match self.is_allowed(guess, binding, meter)? {
                Some(true) => accepted.push(binding),
                Some(false) => rejected.push(binding),
                None => {}
            }
        }
        let seen = (0..variables.len()).filter(|&at| game.shows(self.origin, at));
        let seen = Vec::from_iter(seen.map(|at| self.variables[at]));
        separate(&vocabulary.questions(&seen), &accepted, &rejected, meter)
    }

    /// Whether the rule's tokens allow the binding; nothing if the game has no such mode.
    fn is_allowed(
        &self,
        guess: Guess<'_>,
        binding: Binding<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<bool>, Stopped> {
        let game = guess.memory().game;
        let mode = &binding.colours[..game.symmetric.mode_variables(self.origin).len()];
        let Some(t) = game.net.transition(self.origin, mode) else {
            return Ok(None);
        };
        meter.work(40 * game.pt.preset(t).len())?;
        let mut arcs = game.inputs_by_arc(t).iter().zip(&self.inputs);
        Ok(Some(arcs.all(|(positions, values)| {
            let values: Values = values
                .iter()
                .map(|v| v.map(|c| binding.colour(c)))
                .collect();
            let mut places = positions.iter().map(|&at| game.pt.preset(t)[at].0);
            // An arc without tokens belongs to the rule in which it remembers nothing.
            (!positions.is_empty() || values.is_empty())
                && places.all(|place| guess.allows(place, &values, t))
        })))
    }
}
