//! Follows edges of the quotient with a concrete run.

use super::{Edge, Quotient, Trace};
use crate::{OrbitId, Symmetric, Symmetry};

/// A run, and where it has got to in the quotient.
pub(super) struct Walk<'a, T, L> {
    quotient: &'a Quotient<'a, T, L>,
    pub(super) trace: Trace<T, L>,
    /// Takes the representative of the last orbit to the last state of the run.
    pub(super) back: Symmetry,
}

impl<'a, T: Symmetric + Eq, L> Walk<'a, T, L> {
    /// A shortest run from an initial state into an orbit.
    pub(super) fn to(quotient: &'a Quotient<'a, T, L>, mut orbit: OrbitId) -> Self {
        let mut edges = Vec::new();
        while let Some(index) = orbit.index().checked_sub(quotient.starts.len()) {
            let parent = quotient.parents[index];
            edges.extend(quotient.edges(parent).find(|edge| edge.target == orbit));
            orbit = parent;
        }
        let back = quotient.starts[orbit.index()].clone();
        let mut walk = Self {
            quotient,
            trace: Trace::new(quotient.representative(orbit).permuted(&back)),
            back,
        };
        walk.follow(edges.iter().rev());
        walk
    }

    /// Takes the model's steps that these edges stand for.
    pub(super) fn follow<'e>(&mut self, edges: impl IntoIterator<Item = &'e Edge<'e>>) {
        for edge in edges {
            let process = edge.process.permuted(&self.back);
            self.back = edge.symmetry.inverse().then(&self.back);
            let target = self
                .quotient
                .representative(edge.target)
                .permuted(&self.back);
            let step = (self.quotient.steps)(self.trace.end())
                .into_iter()
                .find(|step| step.process == process && step.target == target);
            let step = step.expect("the model's steps are symmetric, which `SymmetryCheck` tests");
            self.trace.steps.push(step);
        }
    }
}

impl<T: Symmetric + Eq, L> Quotient<'_, T, L> {
    /// A shortest concrete run from an initial state to some state of an orbit.
    ///
    /// # Panics
    ///
    /// If there is no such orbit, or if the model's steps turn out not to be symmetric.
    pub fn trace_to(&self, orbit: OrbitId) -> Trace<T, L> {
        self.representative(orbit);
        Walk::to(self, orbit).trace
    }
}
