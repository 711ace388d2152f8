//! What every method answers.

use petrisynth_check::Explanation;
use petrisynth_decision::Plan;
use petrisynth_net::Witness;

/// The answer to whether the system has a winning strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum Outcome {
    /// It has, and this plan is one.
    Realizable(Plan),
    /// It has not. The explanation is there if
    /// [`with_explanation`](crate::SolveOptions::with_explanation) asked for it, unless a limit was
    /// reached after the verdict.
    Unrealizable(Option<Explanation>),
    /// The answer depends on plays that leave the class, such as this one.
    Outside(Witness),
}
