//! A play with the words that explain it.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::Lines;
use crate::id::{PlaceId, TransitionId};
use crate::play::Play;
use crate::represented::net::RepresentedNet;

/// A play with the words that explain it: to [`display`](Self::display) as text, or to show on a page
/// of `petrisynth-formats`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replay {
    caption: String,
    play: Play,
    outcome: String,
    remarks: BTreeMap<usize, Remarks>,
}

/// What is said about one marking.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Remarks {
    notes: Vec<String>,
    focus: Vec<PlaceId>,
}

impl Replay {
    /// A firing sequence of the P/T game from its initial marking, and its heading.
    pub fn new(caption: impl Into<String>, firings: Vec<TransitionId>) -> Self {
        Self {
            caption: caption.into(),
            play: Play::finite(firings),
            outcome: String::new(),
            remarks: BTreeMap::new(),
        }
    }

    /// Sets the heading.
    #[must_use]
    pub fn with_caption(self, caption: impl Into<String>) -> Self {
        let caption = caption.into();
        Self { caption, ..self }
    }

    /// Sets the firings that follow the others, and repeat for ever.
    #[must_use]
    pub fn with_cycle(self, cycle: Vec<TransitionId>) -> Self {
        let play = Play::new(self.play.stem().to_vec(), cycle);
        Self { play, ..self }
    }

    /// Sets the text that says how the play ends.
    #[must_use]
    pub fn with_outcome(self, outcome: impl Into<String>) -> Self {
        let outcome = outcome.into();
        Self { outcome, ..self }
    }

    /// Adds a remark on the marking after so many firings, or on the last if the play is shorter.
    #[must_use]
    pub fn with_note(mut self, after_firings: usize, note: impl Into<String>) -> Self {
        let remarks = self.remarks.entry(after_firings).or_default();
        remarks.notes.push(note.into());
        self
    }

    /// Singles out the token on a place of that marking.
    #[must_use]
    pub fn with_focus(mut self, after_firings: usize, place: PlaceId) -> Self {
        let remarks = self.remarks.entry(after_firings).or_default();
        remarks.focus.push(place);
        self
    }

    /// The heading.
    pub fn caption(&self) -> &str {
        &self.caption
    }

    /// The firings, with the cycle once at their end.
    pub fn firings(&self) -> &[TransitionId] {
        self.play.steps()
    }

    /// The last of the firings, which repeat for ever. There are none if the play is finite.
    pub fn cycle(&self) -> &[TransitionId] {
        self.play.cycle()
    }

    /// How the play ends.
    pub fn outcome(&self) -> &str {
        &self.outcome
    }

    /// The remarks on the marking after so many firings.
    pub fn notes(&self, after_firings: usize) -> impl Iterator<Item = &str> {
        let remarks = self.remarks(after_firings);
        remarks.flat_map(|remarks| remarks.notes.iter().map(String::as_str))
    }

    /// The places whose tokens are singled out in that marking.
    pub fn focus(&self, after_firings: usize) -> impl Iterator<Item = PlaceId> {
        let remarks = self.remarks(after_firings);
        remarks.flat_map(|remarks| remarks.focus.iter().copied())
    }

    /// The heading, a numbered line for each firing with the remarks between them, and the outcome.
    ///
    /// # Panics
    ///
    /// If the play has a transition that the game does not have.
    pub fn display(&self, game: &RepresentedNet) -> impl Display + use<> {
        let mut lines = Lines::default();
        if !self.caption.is_empty() {
            lines.push(format_args!("{}:", self.caption));
        }
        for step in 0..=self.firings().len() {
            if let Some(&fired) = self.firings()[..step].last() {
                lines.push(format_args!("{step:3}. {}", game.display_firing(fired)));
            }
            for note in self.notes(step) {
                lines.push(format_args!("         {note}"));
            }
        }
        if !self.outcome.is_empty() {
            lines.push(format_args!("     {}", self.outcome));
        }
        lines
    }

    fn remarks(&self, step: usize) -> impl Iterator<Item = &Remarks> {
        let is_last = step == self.firings().len();
        let steps = step..=if is_last { usize::MAX } else { step };
        self.remarks.range(steps).map(|(_, remarks)| remarks)
    }
}
