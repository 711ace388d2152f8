//! How [`solve`](crate::solve) goes about its work. Within the class, no option changes the answer.

/// How much of the two-player game is built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Method {
    /// Explore on demand, until the winner is certain.
    #[default]
    Search,
    /// Build all of the exact game first. Only for small games, or as a cross-check.
    ///
    /// It gives up on a large game that has turned out unsafe or to have two environment tokens, so
    /// it may answer [`Outcome::Outside`](crate::Outcome::Outside) where the search has a verdict.
    Full,
}

/// A way in which an engine saves work. All are on by default; they can be turned off to
/// test or measure them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Pruning {
    /// Solve one node of each orbit.
    Symmetry,
    /// Leave out transitions after which a bad place or a deadlock is certain.
    DeadEnds,
    /// Where a token has to move, branch only on how it does.
    StubbornSets,
    /// Skip commitment sets that share the decisions for which others were lost.
    Learning,
    /// Let a lost node stand for every node with its marking that shares those decisions.
    Subsumption,
    /// Try one move for each orbit of a node's moves.
    SymmetricMoves,
    /// Begin again in another order, a few times, where the search loses many nodes.
    Restarts,
    /// In [`solve_with_lead`](crate::solve_with_lead), follow the most promising moves depth first.
    Dives,
    /// In [`solve_with_lead`](crate::solve_with_lead), look first at the markings in which few tokens
    /// have left the places on which they began.
    NearHome,
    /// Drop a watch once every firing that is left comes after the departure that it records.
    OutrunWatches,
}

impl Pruning {
    /// Every rule.
    pub const ALL: &'static [Self] = &[
        Self::Symmetry,
        Self::DeadEnds,
        Self::StubbornSets,
        Self::Learning,
        Self::Subsumption,
        Self::SymmetricMoves,
        Self::Restarts,
        Self::Dives,
        Self::NearHome,
        Self::OutrunWatches,
    ];

    fn bit(self) -> u32 {
        1 << self as u32
    }
}

/// The options of [`solve`](crate::solve).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
pub struct SolveOptions {
    method: Method,
    turned_off: u32,
    explanation: bool,
}

impl SolveOptions {
    /// Sets the method.
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Turns one pruning rule on or off.
    #[must_use]
    pub fn with_pruning(mut self, rule: Pruning, on: bool) -> Self {
        self.turned_off &= !rule.bit();
        self.turned_off |= if on { 0 } else { rule.bit() };
        self
    }

    /// Asks for an [`Explanation`](crate::Explanation) if the game is unrealizable.
    #[must_use]
    pub fn with_explanation(mut self, explanation: bool) -> Self {
        self.explanation = explanation;
        self
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    pub(crate) fn prunes(&self, rule: Pruning) -> bool {
        self.turned_off & rule.bit() == 0
    }

    pub(crate) fn explains(&self) -> bool {
        self.explanation
    }
}
