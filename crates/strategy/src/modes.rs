//! A set of transitions in the user's words: by their high-level transitions and shared colours.

use petrisynth_net::{Colour, RepresentedNet, SymTransitionId, TransitionId};

/// Some modes of one high-level transition.
pub(crate) struct Modes<'a> {
    net: &'a RepresentedNet,
    origin: SymTransitionId,
    transitions: &'a [TransitionId],
    /// The positions in a mode at which all of them have one colour, with that colour.
    shared: Vec<(usize, Colour)>,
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
            let (origin, first) = net.transition_origin(transitions[0]);
            let mut shared: Vec<_> = first.iter().copied().enumerate().collect();
            for &t in transitions {
                shared.retain(|&(at, colour)| net.transition_origin(t).1[at] == colour);
            }
            Self {
                net,
                origin,
                transitions,
                shared,
            }
        })
    }

    /// The name and the shared colours, as the words of an identifier: `exit`, `t1`.
    pub(crate) fn words(&self) -> impl Iterator<Item = &'a str> {
        let net = self.net.symmetric();
        let colours = self
            .shared
            .iter()
            .map(|&(_, colour)| net.colour_name(colour));
        std::iter::once(net.transition_name(self.origin)).chain(colours)
    }

    /// Says which modes these are: `exit(x=t1)` for all that bind `x` so. If they are only some of
    /// those, it lists a few, and counts many: `exit(x=t1) in 29 of 30 modes`.
    pub(crate) fn describe(&self) -> String {
        const MOST_LISTED: usize = 2;
        let count = self.transitions.len();
        let matching = match count {
            1 => 1,
            _ => self.matching_count(),
        };
        if count == matching {
            self.pattern()
        } else if count <= MOST_LISTED {
            let each = self
                .transitions
                .iter()
                .map(|&t| self.net.display_transition(t));
            each.map(|t| t.to_string()).collect::<Vec<_>>().join(", ")
        } else {
            format!("{} in {count} of {matching} modes", self.pattern())
        }
    }

    /// How many modes of the high-level transition have the shared colours.
    fn matching_count(&self) -> usize {
        let modes = self.net.transitions_of(self.origin);
        let modes = modes.map(|t| self.net.transition_origin(t).1);
        (modes.filter(|mode| self.shared.iter().all(|&(at, colour)| mode[at] == colour))).count()
    }

    fn pattern(&self) -> String {
        let net = self.net.symmetric();
        let (name, variables) = (
            net.transition_name(self.origin),
            net.mode_variables(self.origin),
        );
        let binding = |&(at, colour): &(usize, Colour)| {
            format!(
                "{}={}",
                net.variable_name(variables[at]),
                net.colour_name(colour)
            )
        };
        match self.shared.iter().map(binding).collect::<Vec<_>>() {
            bindings if bindings.is_empty() => name.to_owned(),
            bindings => format!("{name}({})", bindings.join(", ")),
        }
    }
}
