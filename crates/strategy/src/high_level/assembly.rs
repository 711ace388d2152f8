//! Writes a guess down as a high-level net, with one transition for each rule.
//!
//! The arcs are the game's own, each with variables for the remembered colours. A transition has the
//! bindings in which the game has a mode, the rule's twins are equal, and all tokens allow it.

use std::collections::BTreeMap;

use petrisynth_net::{
    ClassId, Colour, Guard, Meter, Stopped, SymPlaceId, SymTransitionId, Term, VariableId,
};

use super::arcs::{Binding, Side};
use super::draft::{CopyId, Draft};
use super::guards::separate;
use super::guess::Guess;
use super::memory::{Shape, Value};
use super::rules::{Rule, Rules, Twins};

/// The net, unless the vocabulary lacks the words for a guard.
pub(super) fn assemble<'a>(
    guess: &Guess<'_>,
    rules: &Rules,
    draft: Draft<'a>,
    meter: &Meter<'_>,
) -> Result<Option<Draft<'a>>, Stopped> {
    let memory = guess.view.memory;
    let net = memory.game.symmetric;
    let mut assembly = Assembly {
        guess,
        draft,
        copies: BTreeMap::new(),
    };
    for place in net.places() {
        if let Some(tokens) = net.initial_tokens(place) {
            let copy = assembly.copy(place, memory.blank(place));
            assembly.draft.mark(copy, tokens.clone());
        }
    }
    for (rule, twins) in &rules.0 {
        let head = assembly.head(rule, twins);
        let Some(guard) = head.guard(guess, meter)? else {
            return Ok(None);
        };
        assembly.add(&head, guard);
    }
    Ok(Some(assembly.draft))
}

struct Assembly<'a, 'g> {
    guess: &'g Guess<'g>,
    draft: Draft<'a>,
    copies: BTreeMap<(SymPlaceId, Shape), CopyId>,
}

/// A rule with variables for its colours.
struct Head {
    origin: SymTransitionId,
    /// Those of the game's mode come first.
    variables: Vec<(VariableId, ClassId)>,
    /// What the tokens of each input arc remember.
    inputs: Vec<Vec<Value<VariableId>>>,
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
        let net = self.guess.view.memory.game.symmetric;
        let mut by_position = net.mode_variables(origin).to_vec();
        let mut variables: Vec<_> = by_position.iter().map(|&v| (v, net.class_of(v))).collect();
        let mut twins = twins.iter();
        let mut variable = |class| {
            let twin = twins.next().and_then(|twins| twins.first());
            let variable = twin.map(|&at| by_position[at]).unwrap_or_else(|| {
                let variable = self.draft.variable(class, &by_position);
                variables.push((variable, class));
                variable
            });
            by_position.push(variable);
            variable
        };
        let values = |shape: &Shape| shape.iter().map(|v| v.map(&mut variable)).collect();
        let inputs = shapes.iter().map(values).collect();
        Head {
            origin,
            variables,
            inputs,
        }
    }

    fn add(&mut self, head: &Head, guard: Guard) {
        let memory = self.guess.view.memory;
        let mode = memory.game.symmetric.mode_variables(head.origin);
        let classes = BTreeMap::from_iter(head.variables.iter().copied());
        let arcs = Side::BOTH.map(|side| {
            let mut arcs = Vec::new();
            for (at, arc) in memory.game.arcs(head.origin, side).iter().enumerate() {
                let values = match side {
                    Side::Input => head.inputs[at].clone(),
                    Side::Output => memory.handed_on(head.origin, mode, &head.inputs, arc.place),
                };
                let shape = values.iter().map(|value| value.map(|v| classes[&v]));
                let remembered = values.iter().filter_map(|value| value.colour());
                let copy = self.copy(arc.place, shape.collect());
                arcs.push((copy, extended(arc.term, remembered.collect())));
            }
            arcs
        });
        self.draft.add_transition(head.origin, arcs, guard);
    }
}

/// The term with the variables added to the end of its tuples.
fn extended(term: &Term, variables: Vec<VariableId>) -> Term {
    let parts = match term {
        Term::Scaled(factor, inner) => return *factor * extended(inner, variables),
        Term::Tuple(parts) => parts,
        term => std::slice::from_ref(term),
    };
    let remembered = variables.into_iter().map(Term::from);
    Term::Tuple(parts.iter().cloned().chain(remembered).collect())
}

impl Head {
    /// What the strategy adds to the game's guard. One binding of each orbit is looked at.
    fn guard(&self, guess: &Guess<'_>, meter: &Meter<'_>) -> Result<Option<Guard>, Stopped> {
        let (game, vocabulary) = (guess.view.memory.game, guess.view.vocabulary);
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
        separate(
            &vocabulary.questions(&self.variables),
            &accepted,
            &rejected,
            meter,
        )
    }

    /// Whether the rule's tokens allow the binding; nothing if the game has no such mode.
    fn is_allowed(
        &self,
        guess: &Guess<'_>,
        binding: Binding<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<bool>, Stopped> {
        let game = guess.view.memory.game;
        let mode = &binding.colours[..game.symmetric.mode_variables(self.origin).len()];
        let Some(t) = game.net.transition(self.origin, mode) else {
            return Ok(None);
        };
        meter.work(40 * game.pt.preset(t).len())?;
        let colour = |variable: VariableId| -> Colour { binding.colour(variable.into()) };
        let mut arcs = game
            .places_by_arc(t, Side::Input)
            .into_iter()
            .zip(&self.inputs);
        Ok(Some(arcs.all(|(places, values)| {
            let values: Vec<_> = values.iter().map(|value| value.map(colour)).collect();
            // An arc without tokens belongs to the rule in which it remembers nothing.
            (!places.is_empty() || values.iter().all(|&value| value == Value::Unknown))
                && (places.iter()).all(|&p| game.pt.is_env(p) || guess.allows(p, &values, t))
        })))
    }
}
