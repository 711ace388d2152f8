//! Takes a marking to the one that represents its orbit.

use petrisynth_canon::{Canonical, Canonicalizer, State};

use super::codec;
use crate::meter::Meter;
use crate::{PlaceId, RepresentedNet, Stopped};

pub(super) struct Representer<'a> {
    net: &'a RepresentedNet,
    canonicalizer: Canonicalizer,
    state: State,
}

impl<'a> Representer<'a> {
    pub(super) fn new(net: &'a RepresentedNet) -> Self {
        Self {
            net,
            canonicalizer: Canonicalizer::new(net.signature()),
            state: State::new(),
        }
    }

    /// Canonicalizes the marking as a bag of facts, one for each marked place that has colours.
    pub(super) fn canonicalize(
        &mut self,
        marked: &[(PlaceId, u32)],
        meter: &mut Meter,
    ) -> Result<Canonical<'_>, Stopped> {
        self.state.clear();
        for &(place, tokens) in marked {
            let (origin, tuple) = self.net.place_origin(place);
            if !tuple.is_empty() {
                self.state
                    .insert(u64::from(tokens - 1) << 32 | origin.index() as u64, tuple);
            }
        }
        let steps = 1 + marked.len() + self.net.signature().colour_count();
        meter.work(steps)?;
        let mut outcome = Ok(());
        let canonical = self.canonicalizer.canonicalize_until(&self.state, || {
            outcome = meter.work(steps);
            outcome.is_err()
        });
        outcome.map(|()| canonical.expect("only the meter interrupts it"))
    }

    /// Appends the bytes of the marking's representative. `marked` is used as scratch.
    pub(super) fn encode(
        &mut self,
        marked: &mut [(PlaceId, u32)],
        bytes: &mut Vec<u8>,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let net = self.net;
        if net.signature().is_trivial() {
            meter.work(1 + marked.len())?;
        } else {
            let symmetry = self.canonicalize(marked, meter)?.symmetry();
            if !symmetry.is_identity() {
                marked
                    .iter_mut()
                    .for_each(|(place, _)| *place = net.permute_place(symmetry, *place));
            }
        }
        codec::encode(marked, net.pt().place_count(), bytes);
        Ok(())
    }
}
