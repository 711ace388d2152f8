//! Canonical forms for the engines, which keep their scratch memory and can be stopped.

use petrisynth_canon::{Canonical, Canonicalizer, State, Symmetry};
use petrisynth_net::{Meter, RepresentedNet, Stopped};

/// A canonicalizer for a net's symmetries, with the state that it works on.
pub(crate) struct Orbits {
    canonicalizer: Canonicalizer,
    pub(crate) state: State,
}

impl Orbits {
    pub(crate) fn new(net: &RepresentedNet) -> Self {
        Self {
            canonicalizer: Canonicalizer::new(net.signature()),
            state: State::new(),
        }
    }

    /// Canonicalizes the state. If that takes a search, `poll` is called at each of its steps.
    #[inline]
    pub(crate) fn canonical(
        &mut self,
        mut poll: impl FnMut() -> Result<(), Stopped>,
    ) -> Result<Canonical<'_>, Stopped> {
        let mut stopped = None;
        let stop = || poll().map_err(|why| stopped = Some(why)).is_err();
        let canonical = self.canonicalizer.canonicalize_until(&self.state, stop);
        canonical.map_err(|_| stopped.expect("only `poll` interrupts it"))
    }

    /// A symmetry that takes the state to the canonical one.
    pub(crate) fn symmetry(&mut self, meter: &Meter<'_>) -> Result<Symmetry, Stopped> {
        Ok(self.canonical(|| meter.check())?.symmetry().clone())
    }
}
