//! Nodes of shapes whose stabilisers are too large to list.
//!
//! A node is made canonical in two steps. The first takes the whole node to its canonical form.
//! That form's shape need not be the one that stands for its orbit in the shape graph, so the
//! second step takes it there. Both depend on the node's orbit alone.

use std::collections::BTreeSet;

use petrisynth_canon::{Canonical, Count};
use petrisynth_net::{Meter, PlaceId, RepresentedNet, Stopped, TransitionId};

use super::account::check_with;
use super::bits::Bits;
use super::halt::Halt;
use super::shape::Layout;
use crate::orbits::Orbits;

/// Marks the tag of a fact that says what a token allows, above the tags of tokens.
const ALLOWS: u64 = 1 << 63;
/// Marks the tag of a fact that says that a token is choosing.
const CHOOSES: u64 = 1 << 62;

/// One shape with a large stabiliser.
pub(super) struct LargeShape<'a> {
    net: &'a RepresentedNet,
    layout: Layout<'a>,
    permissions: Vec<(PlaceId, TransitionId)>,
    meter: &'a Meter<'a>,
    orbits: &'a mut Orbits,
}

impl<'a> LargeShape<'a> {
    pub(super) fn new(
        net: &'a RepresentedNet,
        layout: Layout<'a>,
        meter: &'a Meter<'a>,
        orbits: &'a mut Orbits,
    ) -> Self {
        Self {
            net,
            permissions: layout.permissions().collect(),
            layout,
            meter,
            orbits,
        }
    }

    /// The number of decision sets that are symmetric to a node.
    pub(super) fn orbit_size<const W: usize>(&mut self, bits: Bits<W>) -> Result<Count, Stopped> {
        self.describe(bits, &[]);
        Ok(self.canonicalize()?.orbit_size())
    }

    /// Emits the canonical nodes that add bits of `free` to `base` and hold no two rivals.
    ///
    /// They are grown one bit at a time, from one node of each orbit under the symmetries that keep
    /// `base` and the tokens that choose.
    pub(super) fn resolve<const W: usize>(
        &mut self,
        base: Bits<W>,
        free: Bits<W>,
        rivals: &[Bits<W>],
        mut emit: impl FnMut(Bits<W>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut choosing: Vec<_> = free.positions().map(|b| self.permissions[b].0).collect();
        choosing.dedup();
        let mut emitted = BTreeSet::new();
        let mut level = vec![(base, free)];
        while !level.is_empty() {
            let (mut next, mut forms, mut form_bytes) = (Vec::new(), BTreeSet::new(), 0);
            for &(bits, addable) in &level {
                let node = self.canonical(bits)?;
                if emitted.insert(node) {
                    emit(node)?;
                }
                for bit in self.worth_adding(bits, addable, &choosing)?.positions() {
                    let sets = 2 * (emitted.len() + level.len() + next.capacity());
                    let scratch = sets * size_of::<Bits<W>>() + form_bytes;
                    check_with(self.meter, emitted.len(), scratch)?;
                    self.describe(bits.with(bit), &choosing);
                    let form = self.canonicalize()?.form().to_vec();
                    let size = form.len() + 2 * size_of_val(&form);
                    if forms.insert(form) {
                        form_bytes += size;
                        let barred = rivals.get(bit).unwrap_or(&Bits::EMPTY).with(bit);
                        next.push((bits.with(bit), addable.without(barred)));
                    }
                }
            }
            level = next;
        }
        Ok(())
    }

    /// Some of `addable`, and at least one of each orbit under the stabiliser of the resolution
    /// `bits`: those whose first colour that can move at all is the least that it can become.
    fn worth_adding<const W: usize>(
        &mut self,
        bits: Bits<W>,
        addable: Bits<W>,
        choosing: &[PlaceId],
    ) -> Result<Bits<W>, Stopped> {
        if addable.is_empty() {
            return Ok(addable);
        }
        self.describe(bits, choosing);
        let least = self.canonicalize()?.colour_orbits();
        let mut sizes = vec![0_usize; least.len()];
        least.iter().for_each(|colour| sizes[colour.index()] += 1);
        let is_first = |&bit: &usize| {
            let (place, transition) = self.permissions[bit];
            let colours = self.net.place_origin(place).1.iter();
            let colours = colours.chain(self.net.transition_origin(transition).1);
            // A colour has size 1 if it is fixed, and 0 if it is not the least of its orbit.
            colours.map(|c| sizes[c.index()]).find(|&size| size != 1) != Some(0)
        };
        Ok(addable.positions().filter(is_first).collect())
    }

    fn canonical<const W: usize>(&mut self, bits: Bits<W>) -> Result<Bits<W>, Stopped> {
        if bits.is_empty() {
            return Ok(bits);
        }
        self.describe(bits, &[]);
        let there = self.canonicalize()?.symmetry().clone();
        let shape = self.layout.shape.permuted(self.net, &there);
        shape.describe(self.net, &mut self.orbits.state);
        let symmetry = there.then(self.canonicalize()?.symmetry());
        let image = |bit| (self.layout).image(self.net, &symmetry, self.permissions[bit]);
        Ok(bits.positions().map(image).collect())
    }

    fn describe<const W: usize>(&mut self, bits: Bits<W>, choosing: &[PlaceId]) {
        let state = &mut self.orbits.state;
        self.layout.shape.describe(self.net, state);
        for (place, transition) in bits.positions().map(|bit| self.permissions[bit]) {
            let (place, colours) = self.net.place_origin(place);
            let (transition, mode) = self.net.transition_origin(transition);
            let tag = ALLOWS | (place.index() as u64) << 32 | transition.index() as u64;
            state.insert_from(tag, colours.iter().chain(mode).copied());
        }
        for &place in choosing {
            let (place, colours) = self.net.place_origin(place);
            state.insert(CHOOSES | place.index() as u64, colours);
        }
    }

    fn canonicalize(&mut self) -> Result<Canonical<'_>, Stopped> {
        self.meter.check()?;
        self.orbits.canonical(|| self.meter.check())
    }
}
