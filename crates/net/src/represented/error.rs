//! Why a symmetric net is not expanded, and which part of it is to blame.

use crate::id::{GoalId, SymPlaceId, SymProcessId, SymTransitionId};
use crate::pt::builder::whereabouts;
use crate::pt::statement::Statement;
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::{GoalKind, Rule};
use crate::{Limit, StopReason, Stopped};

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
    #[error("{} statement takes the represented net past {limit}", with_article(kind.keyword()))]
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
    /// The declaration of these processes has too many modes, or they are too hard to find.
    #[error("process `{name}` takes the represented net past {limit}")]
    ProcessTooLarge {
        /// The declaration.
        process: SymProcessId,
        /// Its name.
        name: String,
        /// The limit. Modes count as transitions, and their places as arcs.
        limit: Limit,
    },
    /// The net declares processes, but none of them has a place.
    #[error("process `{name}` has no place")]
    EmptyProcess {
        /// The first declaration.
        process: SymProcessId,
        /// Its name.
        name: String,
    },
    /// Two processes have one place.
    #[error("place `{place}` is in two processes, `{}` and `{}`", processes[0], processes[1])]
    SharedPlace {
        /// The declaration of the second.
        process: SymProcessId,
        /// The place in the user's words.
        place: String,
        /// The processes in the user's words.
        processes: [String; 2],
    },
    /// The initial marking, a preset or a postset has two tokens of one process.
    #[error("process `{name}` has two tokens {}", whereabouts(mode.as_deref()))]
    TwoTokens {
        /// The process's declaration.
        process: SymProcessId,
        /// The process in the user's words.
        name: String,
        /// The transition, or `None` for the initial marking.
        transition: Option<SymTransitionId>,
        /// The transition's mode in the user's words.
        mode: Option<String>,
    },
    /// Only some transitions of a named action are fair, or only some are uncontrollable.
    #[error("`{name}` differs from another transition of its action in being `{statement}`")]
    MixedAction {
        /// The first transition that differs from the action's first.
        transition: SymTransitionId,
        /// Its name.
        name: String,
        /// What they differ in.
        statement: Statement,
    },
}

fn with_article(word: &str) -> String {
    let article = if word.starts_with(['a', 'e']) {
        "an"
    } else {
        "a"
    };
    format!("{article} `{word}`")
}

impl ExpandError {
    /// Whether the net is wrong, so that no limit would admit it.
    pub fn is_wrong_declaration(&self) -> bool {
        matches!(
            self,
            Self::EmptyProcess { .. }
                | Self::SharedPlace { .. }
                | Self::TwoTokens { .. }
                | Self::MixedAction { .. }
        )
    }

    /// Whether a net with fewer modes might not have met it.
    pub(super) fn is_for_too_many_modes(&self) -> bool {
        match self {
            Self::TransitionTooLarge { .. }
            | Self::GoalTooLarge { .. }
            | Self::ProcessTooLarge { .. } => true,
            Self::Stopped(stopped) => matches!(
                stopped.reason(),
                StopReason::TooLarge | StopReason::Limit(Limit::Memory(_))
            ),
            _ => false,
        }
    }
}

/// What a rule belongs to.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Transition(SymTransitionId),
    Goal(GoalId),
    /// A declaration of processes, and the position of one of its parts.
    Process(SymProcessId, usize),
}

impl Owner {
    /// The transitions, then the goals, then the parts of the processes.
    pub(super) fn all(net: &SymmetricNet) -> impl Iterator<Item = Self> {
        let parts = |p| (0..net.process_rules(p).len()).map(move |part| Self::Process(p, part));
        (net.transitions().map(Self::Transition))
            .chain(net.goals().map(Self::Goal))
            .chain(net.processes().flat_map(parts))
    }

    /// Whether its inputs name places one by one, so that they need not be marked together.
    pub(super) fn names_places(self, net: &SymmetricNet) -> bool {
        match self {
            Self::Transition(_) => false,
            Self::Goal(goal) => net.goal_kind(goal) == GoalKind::Transient,
            Self::Process(..) => true,
        }
    }

    pub(super) fn rule(self, net: &SymmetricNet) -> &Rule {
        match self {
            Self::Transition(transition) => net.rule(transition),
            Self::Goal(goal) => net.goal_rule(goal),
            Self::Process(process, part) => &net.process_rules(process)[part],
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
            Self::Process(process, _) => ExpandError::ProcessTooLarge {
                process,
                name: net.process_name(process).to_owned(),
                limit,
            },
        }
    }
}
