//! The statements that take a game beyond causal memory and safety, and games with fewer of them.

use std::fmt;

use super::net::PtNet;
use super::processes::Processes;

/// A kind of statement that changes who knows what, or which runs count.
///
/// An engine that cannot honour one asks [`PtNet::statements`], and names it in its refusal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Statement {
    /// Some places form a process.
    Process,
    /// Several transitions are one action.
    Hidden,
    /// No token can refuse some transition.
    Uncontrollable,
    /// Some action is not put off for ever.
    Fair,
    /// There is a [`ProgressGoal`](crate::ProgressGoal).
    Progress,
}

impl Statement {
    /// All kinds, in order.
    pub const ALL: &[Self] = &[
        Self::Process,
        Self::Hidden,
        Self::Uncontrollable,
        Self::Fair,
        Self::Progress,
    ];

    /// The word that all statements of this kind have in the language.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Process => "process",
            Self::Hidden => "hidden",
            Self::Uncontrollable => "uncontrollable",
            Self::Fair => "fair",
            Self::Progress => "eventually",
        }
    }
}

/// The [keyword](Self::keyword).
impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.keyword())
    }
}

/// Statements.
impl PtNet {
    /// Whether the net has a statement of this kind. It takes constant time.
    pub fn uses(&self, statement: Statement) -> bool {
        match statement {
            Statement::Process => self.has_processes(),
            Statement::Hidden => self.action_count() < self.transition_count(),
            Statement::Uncontrollable => self.has_uncontrollable(),
            Statement::Fair => self.has_fairness(),
            Statement::Progress => self.progress_goals().len() > 0,
        }
    }

    /// The kinds of statement that the net [uses](Self::uses), in order.
    pub fn statements(&self) -> impl Iterator<Item = Statement> + Clone {
        (Statement::ALL.iter().copied()).filter(|&statement| self.uses(statement))
    }

    /// The game in which every token knows its causal past: it has no processes, and each
    /// transition is its own action. Places, transitions and goals keep their ids.
    #[must_use]
    pub fn without_processes(&self) -> Self {
        let mut net = self.clone();
        (net.processes, net.actions.shared) = (Processes::default(), None);
        net
    }

    /// The game in which every transition is fair. All ids are kept.
    #[must_use]
    pub fn with_all_fair(&self) -> Self {
        let mut net = self.clone();
        net.actions.fair = self.transitions().collect();
        net
    }
}
