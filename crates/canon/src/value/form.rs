//! Images of descriptions, and with them the forms of values.
//!
//! The form of a value is its number of extra vertices, the texts that its long tags stand for, and
//! the form of its whole description. People store forms, so none of this may change.

use super::Description;
use crate::form::{Encoder, push_integer};
use crate::{Canonicalizer, Colour, ColourClass, Signature, State, Symmetry};

impl Description {
    /// The image of a value's description, in a shape that hides the names of its extra vertices.
    pub(crate) fn image(&mut self, describe: impl FnOnce(&mut Self), symmetry: &Symmetry) -> State {
        match self.of(describe) {
            (state, 0) => state.permuted(symmetry),
            (state, extra) => with_extras_ordered(state, extra, symmetry),
        }
    }

    /// Writes the form of a value's image into an empty buffer.
    pub(crate) fn write_form(
        &mut self,
        describe: impl FnOnce(&mut Self),
        symmetry: &Symmetry,
        encoder: &mut Encoder,
        form: &mut Vec<u8>,
    ) {
        let (state, extra) = self.of(describe);
        if extra == 0 {
            encoder.encode(state, |colour| symmetry.apply(colour).0, form);
        } else {
            let ordered = with_extras_ordered(state, extra, symmetry);
            encoder.encode(&ordered, |vertex| vertex.0, form);
        }
        let facts = form.len();
        push_integer(form, extra as u64);
        self.write_long_texts(form);
        form.rotate_left(facts);
    }
}

/// The image of a state, in which the extra vertices come first and in a canonical order.
#[cold]
fn with_extras_ordered(state: &State, extra: usize, symmetry: &Symmetry) -> State {
    // The extra vertices become the only class, and the colours its constants.
    let rename = |&vertex: &Colour| {
        let as_extra = vertex.index().checked_sub(symmetry.images().len());
        Colour::new(as_extra.unwrap_or(extra + symmetry.apply(vertex).index()))
    };
    let mut renamed = State::new();
    for (tag, tuple) in state.facts() {
        renamed.insert_from(tag, tuple.iter().map(rename));
    }
    let extras = Signature::new([ColourClass::unordered(extra)])
        .expect("a value has under 2^24 nested keys");
    Canonicalizer::new(&extras)
        .canonicalize(&renamed)
        .to_state()
}
