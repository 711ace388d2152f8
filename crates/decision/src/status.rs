//! What the rules say of a node and of an edge.

use petrisynth_net::{ClassViolation, CombinationId, PlaceId, TransitionId};

use crate::set::DecisionSet;

/// Who picks the successor of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// The paper's player 0.
    System,
    /// The paper's player 1.
    Environment,
}

/// How play goes on from a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// The system resolves ⊤.
    Undecided,
    /// The system fires a system-only transition.
    SystemEnabled,
    /// The environment fires a transition.
    EnvironmentDependent,
    /// Nothing can fire, and the system has won.
    Terminating,
    /// The system has lost.
    Lost(Defeat),
}

impl Status {
    /// Whether the node is a rest: the system has not lost, and has nothing left to do before the
    /// environment moves, if it ever does.
    pub fn is_rest(self) -> bool {
        matches!(self, Self::EnvironmentDependent | Self::Terminating)
    }

    /// Whether the node is accepting in a game without transient places, where every rest is.
    /// [`Rules::is_accepting`](crate::Rules::is_accepting) answers for any game.
    pub fn is_accepting(self) -> bool {
        self.is_rest()
    }

    /// Whether the play is decided. In the paper such a node has a loop as its only edge.
    pub fn is_final(self) -> bool {
        matches!(self, Self::Terminating | Self::Lost(_))
    }
}

/// Why a node is lost. Where several reasons hold, a bad place comes first, then a forbidden
/// combination, and then the first of this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Defeat {
    /// This bad place is marked.
    BadPlace(PlaceId),
    /// These two transitions compete for a system token.
    Nondeterminism(TransitionId, TransitionId),
    /// In another order of firing, this transition competes with one that has fired.
    Race(TransitionId),
    /// The marking enables transitions, but the tokens refuse them all.
    Deadlock,
    /// The marking holds this forbidden combination.
    Combination(CombinationId),
    /// In another order of firing, a marking holds a forbidden combination.
    HiddenCombination,
    /// The marking enables nothing, and this transient place is marked.
    Starvation(PlaceId),
}

/// The label of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// A ⊤-resolution.
    Resolve,
    /// The firing of a transition.
    Fire(TransitionId),
}

impl Step {
    /// The transition, if this step is a firing.
    pub fn firing(self) -> Option<TransitionId> {
        match self {
            Self::Resolve => None,
            Self::Fire(transition) => Some(transition),
        }
    }
}

/// An edge: its label, and the node that it reaches or how it leaves the class.
pub type Successor = (Step, Result<DecisionSet, ClassViolation>);
