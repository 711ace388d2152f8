//! One play that the system loses: as text, as JSON and for a page.

use petrisynth::check::{Ending, Explanation, Move};
use petrisynth::formats::Replay;
use petrisynth::net::{PlaceId, RepresentedNet, TransitionId};
use serde_json::{Value, json};

use crate::names::{Names, repetition};
use crate::report::Report;

pub(crate) struct Play<'a> {
    names: Names<'a>,
    lost: Explanation,
}

impl<'a> Play<'a> {
    pub(crate) fn new(net: &'a RepresentedNet, lost: Explanation) -> Self {
        let names = Names(net);
        Play { names, lost }
    }

    /// Adds the firings and the ending.
    pub(crate) fn print_firings(&self, report: &mut Report) {
        for (index, transition) in self.lost.firings().enumerate() {
            report.line(self.names.firing(index + 1, transition));
        }
        report.line(format_args!("     {}", self.conclusion()));
    }

    /// Adds the firings, each choice of a token that had one, and the ending.
    pub(crate) fn print_moves(&self, report: &mut Report) {
        let mut fired = 0;
        for step in self.lost.moves() {
            if let Some(transition) = step.firing() {
                fired += 1;
                report.line(self.names.firing(fired, transition));
            } else if let Some(choice) = self.choice(step) {
                report.line(format_args!("         {choice}"));
            }
        }
        if !self.lost.moves().is_empty() {
            report.line("");
        }
        report.line(self.conclusion());
    }

    pub(crate) fn json(&self) -> Value {
        let names = self.names;
        let object = |step: &Move| match step {
            Move::Commit { place, allowed } => Some(json!({
                "place": names.place_object(*place),
                "allows": names.transition_objects(allowed),
                "refuses": names.transition_objects(&self.refused(*place, allowed)),
            })),
            _ => Some(json!({ "fires": names.transition_object(step.firing()?) })),
        };
        json!({
            "sequence": names.sequence(self.lost.firings()),
            "loop_start": self.loop_start(),
            "moves": Value::from_iter(self.lost.moves().iter().filter_map(object)),
            "ending": self.ending(),
        })
    }

    pub(crate) fn replay(&self, caption: &str) -> Replay {
        Replay::new(caption, firings(self.lost.stem()))
            .with_cycle(firings(self.lost.cycle()))
            .with_outcome(self.conclusion())
    }

    /// How many firings lead up to the loop, if the play is endless.
    fn loop_start(&self) -> Option<usize> {
        (!self.lost.cycle().is_empty()).then(|| firings(self.lost.stem()).len())
    }

    fn refused(&self, place: PlaceId, allowed: &[TransitionId]) -> Vec<TransitionId> {
        let options = self.names.0.pt().consumers(place).iter().copied();
        Vec::from_iter(options.filter(|t| allowed.binary_search(t).is_err()))
    }

    /// What a token decides, unless it just takes its only way out.
    fn choice(&self, step: &Move) -> Option<String> {
        let Move::Commit { place, allowed } = step else {
            return None;
        };
        let refused = self.refused(*place, allowed);
        let place = self.names.0.display_place(*place);
        let [allows, refuses] = [allowed, &refused].map(|list| self.names.transitions(list));
        match (allowed.len(), refused.len()) {
            (0 | 1, 0) => None,
            (_, 0) => Some(format!("{place} allows {allows}")),
            (0, _) => Some(format!("{place} refuses {refuses}")),
            _ => Some(format!("{place} allows {allows}; refuses {refuses}")),
        }
    }

    fn conclusion(&self) -> String {
        let (names, net) = (self.names, self.names.0);
        match self.lost.ending() {
            Ending::BadPlace(place) => {
                format!("Bad place: {} is marked.", net.display_place(*place))
            }
            Ending::Combination(combination) => format!(
                "Forbidden combination: the marking holds {}.",
                names.bag(net.pt().combination(*combination)),
            ),
            Ending::Deadlock { refused } => format!(
                "Deadlock: the net could go on with {}, but the system refuses.",
                names.transitions(refused),
            ),
            Ending::Race { place, transitions } => format!(
                "Race: {} and {} are both enabled and allowed, and both need the token on {}.",
                net.display_transition(transitions[0]),
                net.display_transition(transitions[1]),
                net.display_place(*place),
            ),
            Ending::Starvation(place) => {
                let place = net.display_place(*place);
                match self.loop_start() {
                    None => format!("Starvation: the play is over, and {place} is still marked."),
                    Some(stem) => {
                        let repeats = repetition(stem, self.lost.firings().count());
                        format!("Starvation: {place} stays marked. {repeats}.")
                    }
                }
            }
            _ => "The system has lost.".to_owned(),
        }
    }

    fn ending(&self) -> Value {
        let names = self.names;
        let mut ending = match self.lost.ending() {
            Ending::BadPlace(place) => {
                json!({ "kind": "bad-place", "place": names.place_object(*place) })
            }
            Ending::Combination(combination) => {
                let tokens = names.0.pt().combination(*combination).iter();
                let places = Value::from_iter(tokens.map(|&(place, _)| names.place_object(place)));
                json!({ "kind": "forbidden-combination", "places": places })
            }
            Ending::Deadlock { refused } => {
                json!({ "kind": "deadlock", "transitions": names.transition_objects(refused) })
            }
            Ending::Race { place, transitions } => json!({
                "kind": "race",
                "place": names.place_object(*place),
                "transitions": names.transition_objects(transitions),
            }),
            Ending::Starvation(place) => {
                json!({ "kind": "starvation", "place": names.place_object(*place) })
            }
            _ => json!({ "kind": "other" }),
        };
        ending["text"] = self.conclusion().into();
        ending
    }
}

fn firings(moves: &[Move]) -> Vec<TransitionId> {
    moves.iter().filter_map(Move::firing).collect()
}
