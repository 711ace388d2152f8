//! A set of transitions in the user's words: by their high-level transitions and their colours.

use std::collections::BTreeSet;

use petrisynth_net::{Colour, RepresentedNet, SymTransitionId, TransitionId};

/// The most modes, or runs of colours, that a description lists.
const MOST_LISTED: usize = 3;

/// Some modes of one high-level transition.
pub(crate) struct Modes<'a> {
    net: &'a RepresentedNet,
    origin: SymTransitionId,
    transitions: &'a [TransitionId],
    /// For each variable, the colours that it has in these modes.
    colours: Vec<BTreeSet<Colour>>,
}

impl<'a> Modes<'a> {
    /// Groups transitions, which are in ascending order, by their high-level transition.
    pub(crate) fn group(
        net: &'a RepresentedNet,
        transitions: &'a [TransitionId],
    ) -> impl Iterator<Item = Self> {
        let origin = |t: &TransitionId| net.transition_origin(*t).0;
        let groups = transitions.chunk_by(move |a, b| origin(a) == origin(b));
        groups.map(move |transitions| {
            let (origin, mode) = net.transition_origin(transitions[0]);
            let colours = |at| {
                transitions
                    .iter()
                    .map(move |&t| net.transition_origin(t).1[at])
            };
            Self {
                net,
                origin,
                transitions,
                colours: (0..mode.len()).map(|at| colours(at).collect()).collect(),
            }
        })
    }

    /// The name, and the colours that all the modes share, as the words of an identifier.
    pub(crate) fn words(&self) -> impl Iterator<Item = &'a str> {
        let net = self.net.symmetric();
        let shared = self.colours.iter().filter(|colours| colours.len() == 1);
        let shared = shared.flatten().map(|&colour| net.colour_name(colour));
        std::iter::once(net.transition_name(self.origin)).chain(shared)
    }

    /// Says which modes these are. `exit(x=t1, c=2..5)` stands for all that bind `x` and `c` so, with
    /// any value of the other variables. Where no such pattern fits, a few modes are listed, and many
    /// are counted: `exit(x=t1) in 29 of 60 modes`.
    pub(crate) fn describe(&self) -> String {
        let bindings: Vec<_> = (0..self.colours.len()).map(|at| self.binding(at)).collect();
        let fits = |&t: &TransitionId| {
            let mode = self.net.transition_origin(t).1;
            (0..mode.len()).all(|at| bindings[at].is_none() || self.colours[at].contains(&mode[at]))
        };
        let count = self.transitions.len();
        let fitting = match count {
            1 => 1,
            _ => self.net.transitions_of(self.origin).filter(fits).count(),
        };
        if count < fitting && count <= MOST_LISTED || count == 1 {
            let each =
                (self.transitions.iter()).map(|&t| self.net.display_transition(t).to_string());
            return each.collect::<Vec<_>>().join(", ");
        }
        let mut text = self.net.symmetric().transition_name(self.origin).to_owned();
        let bindings: Vec<_> = bindings.into_iter().flatten().collect();
        if !bindings.is_empty() {
            text = format!("{text}({})", bindings.join(", "));
        }
        if count < fitting {
            text = format!("{text} in {count} of {fitting} modes");
        }
        text
    }

    /// `c=0|2..5` for the variable at this position, unless it has every colour or too many runs.
    fn binding(&self, at: usize) -> Option<String> {
        let (net, signature) = (self.net.symmetric(), self.net.signature());
        let colours = Vec::from_iter(self.colours[at].iter().copied());
        let runs: Vec<_> = colours
            .chunk_by(|a, b| a.index() + 1 == b.index())
            .collect();
        let is_whole_class = colours.len() == signature.class_size(signature.class_of(colours[0]));
        if is_whole_class || runs.len() > MOST_LISTED {
            return None;
        }
        let runs = runs.iter().map(|run| {
            let [first, last] = [run[0], run[run.len() - 1]].map(|colour| net.colour_name(colour));
            match run.len() {
                1 => first.to_owned(),
                2 => format!("{first}|{last}"),
                _ => format!("{first}..{last}"),
            }
        });
        let variable = net.variable_name(net.mode_variables(self.origin)[at]);
        Some(format!("{variable}={}", runs.collect::<Vec<_>>().join("|")))
    }
}
