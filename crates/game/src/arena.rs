//! Solving an arena under a meter.

use petrisynth_buchi::{Arena, Solution, SolveError, solve};
use petrisynth_net::{Meter, Stopped};

/// Solves an arena whose edges all lead to its own nodes, so that only its size can be at fault.
pub(crate) fn solve_arena(arena: &impl Arena, meter: &Meter<'_>) -> Result<Solution, Stopped> {
    let solution = meter.with_stop(|stop| match solve(arena, stop) {
        Err(SolveError::Stopped) => None,
        solution => Some(solution),
    })?;
    solution.map_err(|_| meter.too_large())
}
