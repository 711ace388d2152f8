//! Nodes, plays and diagnoses as the values of `--json`.

use petrisynth::Diagnosis;
use petrisynth::bounded::Choice;
use petrisynth::check::{Ending, Explanation, Move};
use petrisynth::net::{PlaceId, RepresentedNet, TransitionId, Witness};
use serde_json::{Value, json};

#[derive(Clone, Copy)]
pub(crate) struct Json<'a>(pub(crate) &'a RepresentedNet);

impl Json<'_> {
    pub(crate) fn place(self, place: PlaceId) -> Value {
        let text = self.0.display_place(place).to_string();
        json!({ "name": self.0.pt().place_name(place), "text": text })
    }

    pub(crate) fn witness(self, witness: &Witness) -> Value {
        json!({
            "sequence": self.sequence(witness.firings().iter().copied()),
            "loop_start": (!witness.cycle().is_empty()).then(|| witness.prefix().len()),
            "text": witness.replay(self.0).outcome(),
        })
    }

    /// The first play, with the rest beside its keys.
    pub(crate) fn diagnosis(self, diagnosis: &Diagnosis) -> Value {
        let mut object = self.play(&diagnosis.plays()[0]);
        object["knowledge_wins"] = diagnosis.knowledge_wins().into();
        if let Some(dilemma) = diagnosis.dilemma() {
            let choice = |(choice, play): (&Choice, _)| {
                json!({
                    "allows": self.transitions(choice.allows()),
                    "refuses": self.transitions(choice.refuses()),
                    "unseen": self.transitions(choice.unseen()),
                    "play": self.play(play),
                })
            };
            let choices = dilemma.choices().iter().zip(diagnosis.plays());
            object["dilemma"] = json!({
                "place": self.place(dilemma.place()),
                "past": self.transitions(dilemma.past()),
                "choices": Value::from_iter(choices.map(choice)),
            });
        }
        object
    }

    fn play(self, play: &Explanation) -> Value {
        let object = |step: &Move| match step {
            Move::Commit { place, allowed } => Some(json!({
                "place": self.place(*place),
                "allows": self.transitions(allowed),
                "refuses": self.transitions(&step.refused(self.0.pt())),
            })),
            _ => Some(json!({ "fires": self.transition(step.firing()?) })),
        };
        let stem = play.stem().iter().filter_map(Move::firing);
        let mut ending = self.ending(play.ending());
        ending["text"] = play.conclusion(self.0).into();
        json!({
            "sequence": self.sequence(play.firings()),
            "loop_start": (!play.cycle().is_empty()).then(|| stem.count()),
            "moves": Value::from_iter(play.moves().iter().filter_map(object)),
            "ending": ending,
        })
    }

    fn ending(self, ending: &Ending) -> Value {
        match ending {
            Ending::BadPlace(place) => json!({ "kind": "bad-place", "place": self.place(*place) }),
            Ending::Combination(combination) => {
                let tokens = self.0.pt().combination(*combination).iter();
                let places = Value::from_iter(tokens.map(|&(place, _)| self.place(place)));
                json!({ "kind": "forbidden-combination", "places": places })
            }
            Ending::Deadlock { refused } => {
                json!({ "kind": "deadlock", "transitions": self.transitions(refused) })
            }
            Ending::Race { place, transitions } => json!({
                "kind": "race",
                "place": self.place(*place),
                "transitions": self.transitions(transitions),
            }),
            Ending::Starvation(place) => {
                json!({ "kind": "starvation", "place": self.place(*place) })
            }
            Ending::Progress(goal) => {
                json!({ "kind": "progress", "goal": self.0.display_progress_goal(*goal).to_string() })
            }
            _ => json!({ "kind": "other" }),
        }
    }

    /// The names in the P/T game, by which a program can replay the firings.
    fn sequence(self, firings: impl Iterator<Item = TransitionId>) -> Value {
        firings.map(|t| self.0.pt().transition_name(t)).collect()
    }

    fn transition(self, transition: TransitionId) -> Value {
        let text = self.0.display_transition(transition).to_string();
        json!({ "name": self.0.pt().transition_name(transition), "text": text })
    }

    fn transitions(self, transitions: &[TransitionId]) -> Value {
        transitions.iter().map(|&t| self.transition(t)).collect()
    }
}
