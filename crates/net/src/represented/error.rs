//! Why a symmetric net is not expanded, and which part of it is to blame.

use crate::Limit;
use crate::id::{GoalId, SymPlaceId, SymTransitionId};
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::{GoalKind, Rule};
use crate::{StopReason, Stopped};

/// Why a [`RepresentedNet`](crate::RepresentedNet) was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExpandError {
    /// With the tuples of this place, the net is too large.
    #[error("place `{name}` takes the represented net past {limit}")]
    PlaceTooLarge {
        /// The place.
        place: SymPlaceId,
        /// Its name.
        name: String,
        /// The limit.
        limit: Limit,
    },
    /// With the modes of this transition the net is too large, or they are too hard to find.
    #[error("transition `{name}` takes the represented net past {limit}")]
    TransitionTooLarge {
        /// The transition.
        transition: SymTransitionId,
        /// Its name.
        name: String,
        /// The limit.
        limit: Limit,
    },
    /// The goal has too many modes, or they are too hard to find.
    #[error("a `{}` statement takes the represented net past {limit}", kind.keyword())]
    GoalTooLarge {
        /// The goal.
        goal: GoalId,
        /// Its kind.
        kind: GoalKind,
        /// The limit. Modes count as transitions, and their tokens as arcs.
        limit: Limit,
    },
    /// A term for this place counts one tuple more often than 32 bits allow.
    #[error(
        "a term for place `{name}` is past the limit of {} equal tokens",
        u32::MAX
    )]
    Overflow {
        /// The place.
        place: SymPlaceId,
        /// Its name.
        name: String,
    },
    /// The control stopped the work.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl ExpandError {
    /// Whether a net with fewer modes might not have met it.
    pub(super) fn is_for_too_many_modes(&self) -> bool {
        match self {
            Self::TransitionTooLarge { .. } | Self::GoalTooLarge { .. } => true,
            Self::Stopped(stopped) => matches!(
                stopped.reason(),
                StopReason::TooLarge | StopReason::Limit(Limit::Memory(_))
            ),
            Self::PlaceTooLarge { .. } | Self::Overflow { .. } => false,
        }
    }
}

/// What a rule belongs to.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Transition(SymTransitionId),
    Goal(GoalId),
}

impl Owner {
    /// The transitions, then the goals.
    pub(super) fn all(net: &SymmetricNet) -> impl Iterator<Item = Self> {
        (net.transitions().map(Self::Transition)).chain(net.goals().map(Self::Goal))
    }

    pub(super) fn rule(self, net: &SymmetricNet) -> &Rule {
        match self {
            Self::Transition(transition) => net.rule(transition),
            Self::Goal(goal) => net.goal_rule(goal),
        }
    }

    /// The error for a rule whose modes take the net past a limit.
    pub(super) fn past(self, net: &SymmetricNet, limit: Limit) -> ExpandError {
        match self {
            Self::Transition(transition) => ExpandError::TransitionTooLarge {
                transition,
                name: net.transition_name(transition).to_owned(),
                limit,
            },
            Self::Goal(goal) => ExpandError::GoalTooLarge {
                goal,
                kind: net.goal_kind(goal),
                limit,
            },
        }
    }
}
