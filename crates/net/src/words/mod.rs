//! Evidence in the words of the game's author. The terminal and the pages both show these texts.

mod replay;
mod witness;

use std::fmt::{self, Display};

pub use replay::Replay;

use crate::id::{PlaceId, TransitionId};
use crate::pt::bag::in_words;
use crate::represented::net::RepresentedNet;

/// A longer list is cut short.
const LONGEST_LIST: usize = 8;

/// Several nodes in the user's words. A list ends in `and 3 more` after eight entries.
impl RepresentedNet {
    /// A bag of tokens: `Idle(c1), 2 * Queue`.
    pub fn display_tokens(&self, tokens: &[(PlaceId, u32)]) -> impl Display + use<> {
        list(tokens, |&token| {
            in_words(&[token], |p| self.display_place(p))
        })
    }

    /// Some transitions: `ask(x=c1), grant(x=c1)`.
    pub fn display_transitions(&self, transitions: &[TransitionId]) -> impl Display + use<> {
        list(transitions, |&t| self.display_transition(t).to_string())
    }

    /// A transition with the tokens that it moves, after `env` if the environment takes part and
    /// else `sys`: `env enter(x=s1): Coming(s1), Quiet(s1) -> Inside(s1)`.
    pub fn display_firing(&self, transition: TransitionId) -> impl Display + use<> {
        let pt = self.pt();
        let is_own = pt.is_system_only(transition) && !pt.is_uncontrollable(transition);
        let player = if is_own { "sys" } else { "env" };
        let name = self.display_transition(transition);
        let [from, to] = [pt.preset(transition), pt.postset(transition)];
        let [from, to] = [from, to].map(|tokens| self.display_tokens(tokens));
        let line = format!("{player} {name}: {from} -> {to}");
        line.trim_end().to_owned()
    }
}

/// The first few items, and how many more there are.
pub fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    let shown = Vec::from_iter(items.iter().take(LONGEST_LIST).map(show));
    match items.len() - shown.len() {
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}

/// `1 place`, `2 places`: for nouns with a regular plural.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `Steps 3 to 5 can repeat for ever`, for a play of `length` firings whose loop follows `stem`.
pub fn repetition(stem: usize, length: usize) -> String {
    match stem + 1 {
        first if first == length => format!("Step {length} can repeat for ever"),
        first => format!("Steps {first} to {length} can repeat for ever"),
    }
}

/// Text of several lines, which displays without a line break at its end.
#[derive(Clone, Debug, Default)]
pub struct Lines(String);

impl Lines {
    /// Adds one line. Control codes in users' names are spelt out, so none reaches a terminal.
    pub fn push(&mut self, line: impl Display) -> &mut Self {
        for c in line.to_string().chars() {
            if c.is_control() {
                self.0.extend(c.escape_default());
            } else {
                self.0.push(c);
            }
        }
        self.0.push('\n');
        self
    }

    /// Adds each line of a text.
    pub fn extend(&mut self, text: impl Display) -> &mut Self {
        text.to_string().lines().fold(self, Self::push)
    }

    /// The lines, each with its line break.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Display for Lines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.strip_suffix('\n').unwrap_or_default())
    }
}
