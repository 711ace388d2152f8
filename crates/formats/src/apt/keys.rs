//! The words of APT that the reader and the writer must agree on.

/// The winning condition of a game in which only bad places lose.
pub(super) const LOCAL_SAFETY: &str = "A_SAFETY";
/// The winning condition of a game whose `.final_markings` are forbidden combinations.
pub(super) const GLOBAL_SAFETY: &str = "GLOBAL_SAFETY";
/// The winning condition of a game with processes, actions, fairness or progress goals. It means
/// what [`GLOBAL_SAFETY`] does, and keeps a reader that would ignore those from taking the file.
pub(super) const EXTENDED: &str = "PETRISYNTH_2";
/// The option that says that each bad place is listed as a final marking too, for ADAM's sake.
pub(super) const BAD_AS_FINAL: &str = "badAsFinal";
/// With a position after it, the option that holds a forbidden combination which has a place twice.
pub(super) const NEVER: &str = "never_";
/// The attribute that holds a node's name where APT's grammar has no identifier for it.
pub(super) const SPELLING: &str = "spelling";

/// The attributes that mean something on a place, and on a transition.
pub(super) const OF_PLACES: [&str; 6] = ["env", "bad", "transient", "process", "label", SPELLING];
pub(super) const OF_TRANSITIONS: [&str; 5] =
    ["fair", "uncontrollable", "action", "label", SPELLING];
