//! Plays in the user's names, as text and as JSON: how the system loses, or leaves the class.

use petrisynth::game::{Ending, Explanation, Move};
use petrisynth::net::{ClassViolation, PlaceId, RepresentedNet, TransitionId, Witness};
use serde_json::{Value, json};

use crate::report::Report;

/// The text cuts a longer list short. The JSON is always complete.
const LONGEST_LIST: usize = 8;

/// Adds a losing play: each firing, and each choice of a token that had one.
pub(crate) fn explain(report: &mut Report, net: &RepresentedNet, explanation: &Explanation) {
    let names = Names(net);
    report
        .line("The system loses this play, and other choices lose too.")
        .line("");
    let mut fired = 0;
    let mut moves = Vec::new();
    for step in explanation.moves() {
        match step {
            Move::Fire(transition) => {
                fired += 1;
                report.line(names.firing(fired, *transition));
                moves.push(json!({ "fires": names.transition_object(*transition) }));
            }
            Move::Commit { place, allowed } => {
                let options = net.pt().consumers(*place).iter().copied();
                let refused: Vec<_> = options
                    .filter(|t| allowed.binary_search(t).is_err())
                    .collect();
                if allowed.len() > 1 || !refused.is_empty() {
                    let choice = names.choice(*place, allowed, &refused);
                    report.line(format_args!("         {choice}"));
                }
                moves.push(json!({
                    "place": names.place_object(*place),
                    "allows": names.transition_objects(allowed),
                    "refuses": names.transition_objects(&refused),
                }));
            }
            _ => {}
        }
    }
    let (sentence, mut ending) = names.ending(explanation.ending());
    if !moves.is_empty() {
        report.line("");
    }
    report.line(&sentence);
    ending["text"] = sentence.into();
    let sequence = names.sequence(explanation.firings());
    report.key(
        "explanation",
        json!({ "sequence": sequence, "moves": moves, "ending": ending }),
    );
}

/// The answer to a question about a game that is outside the class.
pub(crate) fn outside(net: &RepresentedNet, outside: &Witness) -> Report {
    let violation = outside.violation();
    let class = violation.name();
    let mut report = Report::unknown(&format!(
        "the game is outside the class ({class}): {violation}"
    ));
    report.key("class", class);
    witness(&mut report, net, outside);
    report
}

/// Adds a firing sequence that leaves the class.
pub(crate) fn witness(report: &mut Report, net: &RepresentedNet, witness: &Witness) {
    let (violation, firings) = (witness.violation(), witness.firings());
    let loop_start = (!witness.cycle().is_empty()).then(|| witness.prefix().len());
    let names = Names(net);
    report.line("");
    for (index, &transition) in firings.iter().enumerate() {
        report.line(names.firing(index + 1, transition));
    }
    if !firings.is_empty() {
        report.line("");
    }
    let sentence = match loop_start.map(|start| (start + 1, firings.len())) {
        Some((first, last)) if first == last => format!("Step {last} can repeat for ever."),
        Some((first, last)) => format!("Steps {first} to {last} can repeat for ever."),
        None => names.surplus(violation, firings),
    };
    let sequence = names.sequence(firings.iter().copied());
    report.line(&sentence);
    report.key(
        "witness",
        json!({ "sequence": sequence, "loop_start": loop_start, "text": sentence }),
    );
}

struct Names<'a>(&'a RepresentedNet);

impl Names<'_> {
    /// `  3. env  enter(x=s1): Coming(s1), Quiet(s1) -> Inside(s1)`
    fn firing(&self, number: usize, transition: TransitionId) -> String {
        let pt = self.0.pt();
        let player = if pt.is_system_only(transition) {
            "sys"
        } else {
            "env"
        };
        let name = self.0.display_transition(transition);
        let [from, to] = [pt.preset(transition), pt.postset(transition)].map(|arcs| self.bag(arcs));
        format!("{number:3}. {player} {name}: {from} -> {to}")
            .trim_end()
            .to_owned()
    }

    fn choice(&self, place: PlaceId, allows: &[TransitionId], refuses: &[TransitionId]) -> String {
        let place = self.0.display_place(place);
        match (self.transitions(allows), self.transitions(refuses)) {
            (allows, _) if refuses.is_empty() => format!("{place} allows {allows}"),
            (_, refuses) if allows.is_empty() => format!("{place} refuses {refuses}"),
            (allows, refuses) => format!("{place} allows {allows}; refuses {refuses}"),
        }
    }

    fn ending(&self, ending: &Ending) -> (String, Value) {
        match ending {
            Ending::BadPlace(place) => (
                format!("Bad place: {} is marked.", self.0.display_place(*place)),
                json!({ "kind": "bad-place", "place": self.place_object(*place) }),
            ),
            Ending::Deadlock { refused } => (
                format!(
                    "Deadlock: the net could go on with {}, but the system refuses.",
                    self.transitions(refused)
                ),
                json!({ "kind": "deadlock", "transitions": self.transition_objects(refused) }),
            ),
            Ending::Race { place, transitions } => (
                format!(
                    "Race: {} and {} are both enabled and allowed, and both need the token on {}.",
                    self.0.display_transition(transitions[0]),
                    self.0.display_transition(transitions[1]),
                    self.0.display_place(*place),
                ),
                json!({
                    "kind": "race",
                    "place": self.place_object(*place),
                    "transitions": self.transition_objects(transitions),
                }),
            ),
            _ => (
                "The system has lost.".to_owned(),
                json!({ "kind": "other" }),
            ),
        }
    }

    /// Where the tokens that are too many lie after the firings.
    fn surplus(&self, violation: ClassViolation, firings: &[TransitionId]) -> String {
        let pt = self.0.pt();
        let mut marking = pt.initial_marking();
        if firings
            .iter()
            .try_for_each(|&transition| marking.fire(pt, transition))
            .is_err()
        {
            return format!("Then {violation}.");
        }
        let mut tokens = marking.marked().to_vec();
        tokens.retain(|&(place, count)| match violation {
            ClassViolation::TwoEnv => pt.is_env(place),
            _ => count > 1,
        });
        let marking = if firings.is_empty() {
            "The initial marking"
        } else {
            "The marking then"
        };
        format!("{marking} holds {}.", self.bag(&tokens))
    }

    fn bag(&self, tokens: &[(PlaceId, u32)]) -> String {
        list(tokens, |&(place, count)| match count {
            1 => self.0.display_place(place).to_string(),
            _ => format!("{count} * {}", self.0.display_place(place)),
        })
    }

    fn transitions(&self, transitions: &[TransitionId]) -> String {
        list(transitions, |&transition| {
            self.0.display_transition(transition).to_string()
        })
    }

    /// The names in the P/T game, by which a program can replay the firings.
    fn sequence(&self, firings: impl Iterator<Item = TransitionId>) -> Value {
        firings
            .map(|transition| self.0.pt().transition_name(transition))
            .collect()
    }

    fn place_object(&self, place: PlaceId) -> Value {
        let text = self.0.display_place(place).to_string();
        json!({ "name": self.0.pt().place_name(place), "text": text })
    }

    fn transition_object(&self, transition: TransitionId) -> Value {
        let text = self.0.display_transition(transition).to_string();
        json!({ "name": self.0.pt().transition_name(transition), "text": text })
    }

    fn transition_objects(&self, transitions: &[TransitionId]) -> Value {
        transitions
            .iter()
            .map(|&transition| self.transition_object(transition))
            .collect()
    }
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    let shown: Vec<_> = items.iter().take(LONGEST_LIST).map(show).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}
