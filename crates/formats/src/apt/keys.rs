//! The words of APT that the reader and the writer must agree on.

/// The winning condition of a game in which only bad places lose.
pub(super) const LOCAL_SAFETY: &str = "A_SAFETY";
/// The winning condition of a game whose `.final_markings` are forbidden combinations.
pub(super) const GLOBAL_SAFETY: &str = "GLOBAL_SAFETY";
/// The attribute that holds a node's name where APT's grammar has no identifier for it.
pub(super) const SPELLING: &str = "spelling";
