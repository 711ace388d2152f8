//! The ways to use a net's symmetries.

/// How a [`TwoPlayerGame`](crate::TwoPlayerGame) treats symmetric decision sets: the three
/// ways of the paper's Table 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reduction {
    /// One node for each orbit, found by its canonical form.
    #[default]
    Canonical,
    /// One node for each orbit, found by testing whether some image of a decision set is a node
    /// already. It tries every symmetry, so it is refused for very large groups.
    Membership,
    /// One node for each decision set.
    None,
}
