//! A symbolic mode as data.

use petrisynth_canon::Instance;
use petrisynth_net::SymTransitionId;

/// A transition with an element of a dynamic subclass for each variable: the paper's symbolic
/// instance *t.Z<sup>\[λ,μ\]</sup>*.
///
/// It means something only beside the [`Representation`](crate::Representation) whose subclasses it
/// names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolicMode {
    transition: SymTransitionId,
    instances: Vec<Instance>,
}

impl SymbolicMode {
    /// `transition` with these instances, in the order of its
    /// [`mode_variables`](petrisynth_net::SymmetricNet::mode_variables).
    pub fn new(transition: SymTransitionId, instances: impl IntoIterator<Item = Instance>) -> Self {
        Self {
            transition,
            instances: instances.into_iter().collect(),
        }
    }

    /// The high-level transition.
    pub fn transition(&self) -> SymTransitionId {
        self.transition
    }

    /// For each variable its subclass, the paper's λ, and its element there, the paper's μ.
    pub fn instances(&self) -> &[Instance] {
        &self.instances
    }
}
