//! Solving an arena under a meter, whole or on the fly.

use petrisynth_buchi::{Arena, LazyArena, LazyError, LazySolution, NodeId, Solution, SolveError};
use petrisynth_net::{Meter, Stopped};

/// Solves an arena whose edges all lead to its own nodes, so that only its size can be at fault.
pub(crate) fn solve_arena(arena: &impl Arena, meter: &Meter<'_>) -> Result<Solution, Stopped> {
    let solution = meter.with_stop(|stop| match petrisynth_buchi::solve(arena, stop) {
        Err(SolveError::Stopped) => None,
        solution => Some(solution),
    })?;
    solution.map_err(|_| meter.too_large())
}

/// Why an attempt to solve on the fly ends without a winner.
pub(crate) enum Abort {
    Stopped(Stopped),
    /// The attempt has used up what it was granted. The engine goes on in another way.
    GiveUp,
}

impl From<Stopped> for Abort {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// Solves on the fly, unless the arena gives up, or `poll` does. That is called as the solver's stop
/// callback is.
pub(crate) fn try_lazily(
    arena: &mut impl LazyArena<Error = Abort>,
    start: NodeId,
    meter: &Meter<'_>,
    mut poll: impl FnMut() -> Result<(), Abort>,
) -> Result<Option<LazySolution>, Stopped> {
    let mut polled = None;
    let stop = || poll().map_err(|abort| polled = Some(abort)).is_err();
    let abort = match petrisynth_buchi::solve_lazily(arena, start, stop) {
        Ok(solution) => return Ok(Some(solution)),
        Err(LazyError::Arena(abort)) => abort,
        Err(_) => polled.unwrap_or_else(|| meter.too_large().into()),
    };
    match abort {
        Abort::Stopped(stopped) => Err(stopped),
        Abort::GiveUp => Ok(None),
    }
}
