//! Why the paper's two-player game is not built.

use petrisynth_decision::Rules;
use petrisynth_net::{GoalKind, PtNet, Statement, Stopped, TransitionId, Witness};

/// Why a [`TwoPlayerGame`](crate::TwoPlayerGame) or a [`SymbolicGame`](crate::SymbolicGame) is not
/// built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TwoPlayerGameError {
    /// The caller cancelled it, or one of the caller's limits was reached.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// A play reaches a marking that is unsafe or has two environment tokens.
    #[error("the game is outside the class: {}", .0.violation())]
    Outside(Witness),
    /// The postsets of the system's places in one marking are too large, taken together.
    #[error("reached the limit of {limit} transitions in the postsets of one marking")]
    #[non_exhaustive]
    PostsetsTooLarge {
        /// The largest sum of their sizes that a node can hold.
        limit: usize,
    },
    /// [`Reduction::Membership`](crate::Reduction::Membership) would try too many symmetries.
    #[error("reached the limit of {limit} symmetries for membership tests")]
    #[non_exhaustive]
    TooManySymmetries {
        /// The size of the largest group that is tried in full.
        limit: u64,
    },
    /// The rules are neither [`Rules::Paper`] nor [`Rules::Adam`].
    #[error("the rule set {0:?} has no game of this kind")]
    UnsupportedRules(Rules),
    /// The net has a statement of which the paper's game knows nothing.
    #[error("the paper's game cannot express `{}`", .0.keyword())]
    UnsupportedStatement(Statement),
    /// The net has goals, of which the paper's game knows nothing.
    #[error("the paper's game has only bad places, and cannot express `{}`", Vec::from_iter(.kinds.iter().map(|kind| kind.keyword())).join("` or `"))]
    #[non_exhaustive]
    UnsupportedGoals {
        /// The kinds of goal that it has.
        kinds: &'static [GoalKind],
    },
}

impl TwoPlayerGameError {
    /// The error for firings that leave the class.
    pub(crate) fn outside(net: &PtNet, firings: &[TransitionId]) -> Self {
        Self::Outside(Witness::from_firings(net, firings).expect("the firings leave the class"))
    }
}

/// Fails if the net has goals, or another statement beyond the paper's.
pub(crate) fn refuse_goals(net: &PtNet) -> Result<(), TwoPlayerGameError> {
    if let Some(statement) = net.statements().next() {
        return Err(TwoPlayerGameError::UnsupportedStatement(statement));
    }
    let kinds: &[_] = match (net.combinations().len(), net.transient_places()) {
        (0, []) => return Ok(()),
        (_, []) => &[GoalKind::Never],
        (0, _) => &[GoalKind::Transient],
        _ => &[GoalKind::Never, GoalKind::Transient],
    };
    Err(TwoPlayerGameError::UnsupportedGoals { kinds })
}
