//! Work that may be given up: it gets a counted effort, and the caller has another way to go on.

use petrisynth_net::{Control, Effort, Limit, StopReason, Stopped};

/// How an [`attempt`] ended.
pub(crate) enum Attempt<T> {
    Done(T),
    /// Its effort is spent. It might succeed with more.
    Spent,
    /// It needs more nodes or memory than the limits allow, whatever its effort.
    TooLarge(Stopped),
}

/// Runs the work for at most so many steps.
///
/// The error is a stop that no other way can avoid: `control` is cancelled, or is out of time or of
/// its own effort.
pub(crate) fn attempt<T>(
    control: &Control,
    steps: u64,
    work: impl FnOnce(&Control) -> Result<T, Stopped>,
) -> Result<Attempt<T>, Stopped> {
    let stopped = match work(&control.part(steps)) {
        Ok(result) => return Ok(Attempt::Done(result)),
        Err(stopped) => stopped,
    };
    match stopped.reason() {
        StopReason::Cancelled | StopReason::Limit(Limit::Time(_)) => Err(stopped),
        StopReason::EffortSpent if control.effort().is_some_and(Effort::is_exceeded) => {
            Err(stopped)
        }
        StopReason::EffortSpent => Ok(Attempt::Spent),
        _ => Ok(Attempt::TooLarge(stopped)),
    }
}
