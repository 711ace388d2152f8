//! The nodes of a game in the user's words, for the text and for the JSON.

use petrisynth::net::{PlaceId, RepresentedNet, TransitionId};
use serde_json::{Value, json};

/// The text cuts a longer list short. The JSON is always complete.
const LONGEST_LIST: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Names<'a>(pub(crate) &'a RepresentedNet);

impl Names<'_> {
    /// `  3. env enter(x=s1): Coming(s1), Quiet(s1) -> Inside(s1)`
    pub(crate) fn firing(self, number: usize, transition: TransitionId) -> String {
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

    pub(crate) fn bag(self, tokens: &[(PlaceId, u32)]) -> String {
        list(tokens, |&(place, count)| match count {
            1 => self.0.display_place(place).to_string(),
            _ => format!("{count} * {}", self.0.display_place(place)),
        })
    }

    pub(crate) fn transitions(self, transitions: &[TransitionId]) -> String {
        list(transitions, |&transition| {
            self.0.display_transition(transition).to_string()
        })
    }

    /// The names in the P/T game, by which a program can replay the firings.
    pub(crate) fn sequence(self, firings: impl IntoIterator<Item = TransitionId>) -> Value {
        let name = |transition| self.0.pt().transition_name(transition);
        firings.into_iter().map(name).collect()
    }

    pub(crate) fn place_object(self, place: PlaceId) -> Value {
        let text = self.0.display_place(place).to_string();
        json!({ "name": self.0.pt().place_name(place), "text": text })
    }

    pub(crate) fn transition_object(self, transition: TransitionId) -> Value {
        let text = self.0.display_transition(transition).to_string();
        json!({ "name": self.0.pt().transition_name(transition), "text": text })
    }

    pub(crate) fn transition_objects(self, transitions: &[TransitionId]) -> Value {
        transitions
            .iter()
            .map(|&transition| self.transition_object(transition))
            .collect()
    }
}

pub(crate) fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    let shown: Vec<_> = items.iter().take(LONGEST_LIST).map(show).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}

/// `Steps 3 to 5 can repeat for ever`, for a play of `length` firings whose loop follows `stem`.
pub(crate) fn repetition(stem: usize, length: usize) -> String {
    match stem + 1 {
        first if first == length => format!("Step {length} can repeat for ever"),
        first => format!("Steps {first} to {length} can repeat for ever"),
    }
}
