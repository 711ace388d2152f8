//! The part of its causal past that a token remembers.

use petrisynth_net::{RepresentedNet, Symmetry, TransitionId};

/// Firings with their ages, sorted. The firing that made the token has age 0, those that made that
/// firing's tokens have age 1, and so on.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct History(Vec<(u8, TransitionId)>);

impl History {
    /// What a token remembers to this depth, if `t` made it from tokens with these histories.
    pub(super) fn after<'a>(
        t: TransitionId,
        inputs: impl IntoIterator<Item = &'a Self>,
        depth: u8,
    ) -> Self {
        let earlier = inputs.into_iter().flat_map(|history| &history.0);
        let firings = earlier.map(|&(age, t)| (age + 1, t)).chain([(0, t)]);
        Self::of(firings.filter(|&(age, _)| age < depth))
    }

    pub(super) fn permuted(&self, net: &RepresentedNet, symmetry: &Symmetry) -> Self {
        Self::of((self.0.iter()).map(|&(age, t)| (age, net.permute_transition(symmetry, t))))
    }

    fn of(firings: impl Iterator<Item = (u8, TransitionId)>) -> Self {
        let mut firings: Vec<_> = firings.collect();
        firings.sort_unstable();
        firings.dedup();
        Self(firings)
    }

    /// The steps that it takes to copy it, and roughly an eighth of its bytes.
    pub(super) fn size(&self) -> usize {
        6 + 2 * self.0.len()
    }
}
