//! Finds the representative of the orbit of one marking, and those of its successors.
//!
//! `scores` always belongs to the marking that was loaded last.

use petrisynth_canon::{Canonical, Canonicalizer, Colour, Count, State};

use super::codec;
use super::small_group::{Score, SmallGroup};
use crate::id::{PlaceId, TransitionId};
use crate::represented::net::RepresentedNet;
use crate::{Meter, Stopped};

pub(super) struct Representer<'a> {
    net: &'a RepresentedNet,
    group: Option<&'a SmallGroup>,
    scores: Vec<Score>,
    next_scores: Vec<Score>,
    canonicalizer: Canonicalizer,
    state: State,
}

impl<'a> Representer<'a> {
    pub(super) fn new(net: &'a RepresentedNet, group: Option<&'a SmallGroup>) -> Self {
        Self {
            net,
            group,
            scores: vec![0; group.map_or(0, SmallGroup::order)],
            next_scores: Vec::new(),
            canonicalizer: Canonicalizer::new(net.signature()),
            state: State::new(),
        }
    }

    pub(super) fn load(&mut self, marked: &[(PlaceId, u32)]) {
        if let Some(group) = self.group {
            self.scores.fill(0);
            group.add(&mut self.scores, marked, 1);
        }
    }

    /// The size of the loaded marking's orbit, and the orbits of the colours under its stabiliser.
    /// Those are left out if the stabiliser is known to be trivial.
    pub(super) fn orbit(
        &mut self,
        marked: &[(PlaceId, u32)],
        meter: &Meter,
    ) -> Result<(Count, Vec<Colour>), Stopped> {
        if self.net.signature().is_trivial() {
            return Ok((Count::ONE, Vec::new()));
        }
        if let Some(group) = self
            .group
            .filter(|group| group.winner(&self.scores).is_some())
        {
            return Ok(((group.order() as u64).into(), Vec::new()));
        }
        let canonical = self.canonicalize(marked, meter)?;
        Ok((canonical.orbit_size(), canonical.colour_orbits()))
    }

    /// Appends the bytes of the representative of `marked`, which is used as scratch.
    ///
    /// It must be the loaded marking, after the transition `fired` if there is one.
    pub(super) fn encode(
        &mut self,
        marked: &mut [(PlaceId, u32)],
        fired: Option<TransitionId>,
        bytes: &mut Vec<u8>,
        meter: &Meter,
    ) -> Result<(), Stopped> {
        let net = self.net;
        meter.work(1 + marked.len())?;
        if let Some(images) = self.short_cut(fired) {
            marked
                .iter_mut()
                .for_each(|(place, _)| *place = images[place.index()]);
        } else if !net.signature().is_trivial() {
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

    fn short_cut(&mut self, fired: Option<TransitionId>) -> Option<&'a [PlaceId]> {
        let group = self.group?;
        self.next_scores.clone_from(&self.scores);
        if let Some(transition) = fired {
            group.add(&mut self.next_scores, self.net.pt().preset(transition), -1);
            group.add(&mut self.next_scores, self.net.pt().postset(transition), 1);
        }
        group.winner(&self.next_scores)
    }

    /// Canonicalizes the marking as a bag of facts, one for each marked place that has colours.
    fn canonicalize(
        &mut self,
        marked: &[(PlaceId, u32)],
        meter: &Meter,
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
}
