//! What one token has decided. A commitment set is always sorted and free of repeats.

use std::sync::Arc;

use petrisynth_net::TransitionId;

use crate::sorted::sorted;

/// The transitions that a token allows to fire.
///
/// Collect one from any iterator of transitions; order and repeats do not matter. Clones share
/// their memory.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CommitmentSet(Arc<[TransitionId]>);

impl CommitmentSet {
    /// The commitment set that allows nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether `transition` is allowed.
    pub fn contains(&self, transition: TransitionId) -> bool {
        self.0.binary_search(&transition).is_ok()
    }

    /// The allowed transitions, in ascending order.
    pub fn transitions(&self) -> &[TransitionId] {
        &self.0
    }
}

impl FromIterator<TransitionId> for CommitmentSet {
    fn from_iter<I: IntoIterator<Item = TransitionId>>(transitions: I) -> Self {
        Self(sorted(transitions).into())
    }
}

/// The second half of a token in a [`DecisionSet`](crate::DecisionSet).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Decision {
    /// The paper's ⊤: the token has yet to choose, and allows nothing until it does.
    Top,
    /// The token has chosen.
    Committed(CommitmentSet),
}

impl Decision {
    /// The commitment set, unless this is ⊤.
    pub fn commitment(&self) -> Option<&CommitmentSet> {
        match self {
            Self::Top => None,
            Self::Committed(commitment) => Some(commitment),
        }
    }

    /// Whether this is a commitment set that holds `transition`.
    pub fn allows(&self, transition: TransitionId) -> bool {
        self.commitment().is_some_and(|c| c.contains(transition))
    }
}

impl From<CommitmentSet> for Decision {
    fn from(commitment: CommitmentSet) -> Self {
        Self::Committed(commitment)
    }
}
