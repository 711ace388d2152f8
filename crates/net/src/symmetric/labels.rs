//! The labels of a high-level strategy, which say what each of its nodes copies.
//!
//! A label is only a name and some colours. Whether the game has such a node is for the checker to say.

use super::builder::SymmetricNetBuilder;
use super::guard::Guard;
use super::net::SymmetricNet;
use super::sorts::SymmetricNetError;
use super::term::ColourTerm;
use crate::id::{SymPlaceId, SymTransitionId};

/// Labels.
impl SymmetricNetBuilder {
    /// Says that the place copies the game's place of this name. The first `colours` parts of a
    /// tuple are the original's, and the others are what the copy remembers.
    ///
    /// # Errors
    ///
    /// If the place's tuples are shorter than that.
    pub fn set_place_label(
        &mut self,
        place: SymPlaceId,
        name: impl Into<String>,
        colours: usize,
    ) -> Result<&mut Self, SymmetricNetError> {
        let place = self.place(place)?;
        if colours > place.sort.len() {
            return Err(SymmetricNetError::LabelTooLong(place.name.clone()));
        }
        place.label = Some((name.into(), colours));
        Ok(self)
    }

    /// Says that the transition copies the game's transition of this name, in the mode that has
    /// these colours. A variable that occurs only here comes last in the transition's own modes.
    ///
    /// # Errors
    ///
    /// If a guard could not hold one of the colours.
    pub fn set_transition_label(
        &mut self,
        transition: SymTransitionId,
        name: impl Into<String>,
        colours: impl IntoIterator<Item = ColourTerm>,
    ) -> Result<&mut Self, SymmetricNetError> {
        let colours = Vec::from_iter(colours);
        for &colour in &colours {
            self.check_guard(&Guard::equal(colour, colour))?;
        }
        self.transition(transition)?.label = Some((name.into(), colours));
        Ok(self)
    }
}

/// Labels.
impl SymmetricNet {
    /// Whether some node has a label, as those of a high-level strategy do.
    pub fn is_labelled(&self) -> bool {
        self.places().any(|p| self.place_label(p).is_some())
            || self
                .transitions()
                .any(|t| self.transition_label(t).is_some())
    }

    /// The name of the place that this one copies, and how many of its colours are the original's.
    pub fn place_label(&self, place: SymPlaceId) -> Option<(&str, usize)> {
        let (name, colours) = self.0.places[place.index()].label.as_ref()?;
        Some((name, *colours))
    }

    /// The name of the transition that this one copies, and the colours of the original's mode.
    pub fn transition_label(&self, transition: SymTransitionId) -> Option<(&str, &[ColourTerm])> {
        let (name, colours) = self.0.transitions[transition.index()].label.as_ref()?;
        Some((name, colours))
    }
}
