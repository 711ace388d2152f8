//! The form of a canonicalizer's last answer.
//!
//! An answer is shared, so writing its form on demand takes locks, which for a small state cost as
//! much as the writing. But whoever asks for one form mostly asks for all. So the form of a state is
//! written ahead, while nothing is shared, if that of the answer before was asked for.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::form::Encoder;
use crate::{Colour, Description, Signature, State, Symmetry};

#[derive(Default)]
pub(super) struct Forms {
    /// Whether the form of the last state has been asked for. No result depends on it.
    is_asked: AtomicBool,
    /// The length of the form at the start of `ahead`, if it has been written there.
    ahead_length: Option<usize>,
    ahead: Vec<u8>,
    on_demand: OnceLock<Vec<u8>>,
    spare: Mutex<Spare>,
}

/// What writing a form needs.
#[derive(Default)]
struct Spare {
    encoder: Encoder,
    /// The memory of `on_demand`, while that is empty.
    buffer: Vec<u8>,
    /// For the forms of values, which also hold the data that is beside no colour.
    description: Option<Box<Description>>,
}

impl Forms {
    /// Forgets the last answer, and tells whether it was a state whose form has been asked for.
    #[inline]
    pub(super) fn forget(&mut self) -> bool {
        if let Some(form) = self.on_demand.take() {
            let spare = self.spare.get_mut();
            spare.unwrap_or_else(PoisonError::into_inner).buffer = form;
        }
        self.ahead_length = None;
        std::mem::take(self.is_asked.get_mut())
    }

    pub(super) fn write_ahead(&mut self, state: &State, symmetry: &Symmetry) {
        let spare = self.spare.get_mut().unwrap_or_else(PoisonError::into_inner);
        let length = (spare.encoder).encode_over(state, renaming(symmetry), &mut self.ahead);
        self.ahead_length = Some(length);
    }

    #[inline]
    pub(super) fn of_state(&self, state: &State, symmetry: &Symmetry) -> &[u8] {
        self.is_asked.store(true, Ordering::Relaxed);
        match self.ahead_length {
            Some(length) => &self.ahead[..length],
            None => {
                self.demand(|spare, form| spare.encoder.encode(state, renaming(symmetry), form))
            }
        }
    }

    pub(super) fn of_value(
        &self,
        signature: &Signature,
        describe: impl FnOnce(&mut Description),
        symmetry: &Symmetry,
    ) -> &[u8] {
        self.demand(|spare, form| {
            let whole = || Box::new(Description::whole(signature));
            let description = spare.description.get_or_insert_with(whole);
            description.write_form(describe, symmetry, &mut spare.encoder, form);
        })
    }

    /// The form, which `write` puts into an empty buffer if it is asked for the first time.
    fn demand(&self, write: impl FnOnce(&mut Spare, &mut Vec<u8>)) -> &[u8] {
        self.on_demand.get_or_init(|| {
            let mut spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner);
            let mut form = std::mem::take(&mut spare.buffer);
            form.clear();
            write(&mut spare, &mut form);
            form
        })
    }
}

#[inline]
fn renaming(symmetry: &Symmetry) -> impl Fn(Colour) -> u32 + Copy {
    let images = symmetry.images();
    move |colour| images.get(colour.index()).unwrap_or(&colour).0
}
