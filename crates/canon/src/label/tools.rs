//! What the problems of one search share: scratch memory, and the callback that can stop it.

use super::automorphisms::Automorphisms;
use super::reduce::Reducer;
use super::refine::Refiner;
use crate::form::Encoder;

#[derive(Default)]
pub(super) struct Scratch {
    pub(super) refiner: Refiner,
    pub(super) reducer: Reducer,
    pub(super) encoder: Encoder,
    pub(super) found: Automorphisms,
}

/// What all frames of one run share.
pub(super) struct Tools<'a> {
    pub(super) scratch: &'a mut Scratch,
    stop: &'a mut dyn FnMut() -> bool,
    stopped: bool,
}

impl<'a> Tools<'a> {
    pub(super) fn new(scratch: &'a mut Scratch, stop: &'a mut dyn FnMut() -> bool) -> Self {
        Self {
            scratch,
            stop,
            stopped: false,
        }
    }

    /// Asks the callback, unless it has said so before.
    pub(super) fn should_stop(&mut self) -> bool {
        self.stopped = self.stopped || (self.stop)();
        self.stopped
    }
}
