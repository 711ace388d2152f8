//! A play that is finite, or that ends in a cycle.

use crate::id::TransitionId;

/// Steps from the initial marking: a stem, and then a cycle that repeats for ever. The cycle is empty
/// if the play is finite.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Play<Step = TransitionId> {
    steps: Vec<Step>,
    stem_length: usize,
}

/// The steps from the root of a tree to a node. `parent` gives the node and the step before any other.
pub(crate) fn steps_to<N: Copy, Step>(
    node: N,
    parent: impl Fn(N) -> Option<(N, Step)>,
) -> Vec<Step> {
    let ancestors = std::iter::successors(parent(node), |&(node, _)| parent(node));
    let mut steps = Vec::from_iter(ancestors.map(|(_, step)| step));
    steps.reverse();
    steps
}

impl<Step> Play<Step> {
    /// A stem and a cycle.
    pub fn new(mut stem: Vec<Step>, cycle: impl IntoIterator<Item = Step>) -> Self {
        let stem_length = stem.len();
        stem.extend(cycle);
        Self::repeating_from(stem, stem_length)
    }

    /// A play without a cycle.
    pub fn finite(steps: Vec<Step>) -> Self {
        Self::new(steps, [])
    }

    /// The play whose cycle is the steps from `start` on.
    ///
    /// # Panics
    ///
    /// If there are fewer than `start` steps.
    pub fn repeating_from(steps: Vec<Step>, start: usize) -> Self {
        assert!(start <= steps.len(), "the cycle starts within the play");
        Self {
            steps,
            stem_length: start,
        }
    }

    /// The stem, and then the cycle once.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The [steps](Self::steps), by value.
    pub fn into_steps(self) -> Vec<Step> {
        self.steps
    }

    /// The steps before the cycle.
    pub fn stem(&self) -> &[Step] {
        &self.steps[..self.stem_length]
    }

    /// The steps that repeat for ever.
    pub fn cycle(&self) -> &[Step] {
        &self.steps[self.stem_length..]
    }

    /// The same play in other terms, as in those of the game that a strategy copies.
    pub fn map<T>(&self, rename: impl FnMut(&Step) -> T) -> Play<T> {
        Play::repeating_from(self.steps.iter().map(rename).collect(), self.stem_length)
    }
}
