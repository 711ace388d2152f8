//! Solves a game that is given by a function on the user's own states.
//!
//! The lazy search goes first, and mostly needs a few steps for each edge that it asks for. Where it
//! needs more, the excess pays for drawing the rest of the arena, an edge for every few steps. So
//! the search has taken a bounded number of steps for each edge by the time that the arena is whole,
//! and the solver for whole games takes over. An arena may be huge or endless, so that solver also
//! tries what has been drawn, whenever this has grown several times over.

mod drawn;
mod solution;
mod states;

use std::hash::Hash;

use drawn::{Drawn, START};
pub use solution::ImplicitSolution;
pub use states::{Position, States};

use crate::arena::Arena;
use crate::error::{LazyError, SolveError};
use crate::lazy::{LazySolution, Search};
use crate::node::Player;
use crate::solve::solve;
use crate::stop::{STEPS_PER_CALL, StopCheck};

/// The steps that the search takes before anything else is done, and between looks at its excess.
const TURN: u64 = 1 << 12;

/// The steps that it may take for each edge that it asks for, with no excess.
const STEPS_PER_REQUEST: u64 = 6;

/// The excess that pays for one edge.
const STEPS_PER_DRAW: u64 = 2;

/// By what factor the edges must grow between two tries to solve a part of the arena.
const GROWTH: u64 = 8;

/// The steps for each node and edge after which such a try is given up.
const STEPS_PER_TRY: u64 = 32;

/// Decides who wins from `start` in the game that `position` describes. `position` is called once
/// for each state that is met.
///
/// It explores as little as [`solve_lazily`](crate::solve_lazily) while that is quick, so the game
/// may be endless. Where that search slows down, it builds the arena alongside. It thus takes at
/// most a few times as long as [`FlatArena::from_successors`](crate::FlatArena::from_successors) and
/// [`solve`] together, on any arena.
///
/// `stop` is called before each successor is drawn, and between those about once for every thousand
/// nodes and edges handled.
///
/// ```
/// use petrisynth_buchi::{Player, Position, solve_implicit};
///
/// // The players take one to three matches in turn. Whoever finds none left cannot move.
/// let matches = |&(left, owner): &(u32, Player)| Position {
///     owner,
///     accepting: false,
///     successors: (1..=left.min(3)).map(move |taken| (left - taken, owner.opponent())),
/// };
/// let start = (21, Player::System);
/// let solution = solve_implicit(start, matches, || false)?;
/// assert_eq!(solution.winner(), Player::System);
/// assert_eq!(solution.choice(&start), Some(&(20, Player::Environment)));
/// # Ok::<(), petrisynth_buchi::SolveError>(())
/// ```
///
/// # Errors
///
/// If `stop` returns `true`, or if the explored part grows too large.
pub fn solve_implicit<S: Hash + Eq, I: IntoIterator<Item = S>>(
    start: S,
    position: impl FnMut(&S) -> Position<I>,
    stop: impl FnMut() -> bool,
) -> Result<ImplicitSolution<S>, SolveError> {
    let mut drawn = Drawn::new(start, position)?;
    let solution = decide(Search::new(&mut drawn, START, stop))?;
    Ok(drawn.into_solution(solution))
}

fn decide<S: Hash + Eq, I: IntoIterator<Item = S>, P: FnMut(&S) -> Position<I>>(
    mut search: Search<'_, Drawn<S, I, P>, impl FnMut() -> bool>,
) -> Result<LazySolution, SolveError> {
    let (mut drawn_ahead, mut edges_when_tried) = (0, 0);
    loop {
        match search.run(search.stop_check.steps() + TURN) {
            Ok(Some(solution)) => return Ok(solution),
            Ok(None) => {}
            Err(LazyError::Stopped) => return Err(SolveError::Stopped),
            Err(LazyError::TooLarge) => return Err(SolveError::TooLarge),
            Err(LazyError::Arena(error)) => return Err(error),
        }
        let (drawn, stop_check) = (&mut *search.arena, &mut search.stop_check);
        let excess = stop_check
            .steps()
            .saturating_sub(STEPS_PER_REQUEST * drawn.request_count());
        while drawn_ahead < excess / STEPS_PER_DRAW {
            stop_check.ask()?;
            if !drawn.draw_ahead()? {
                // No node has moves left to draw, so it does not matter whom those would favour.
                let solution = solve(&drawn.against(Player::System), || stop_check.ask().is_err())?;
                let both = [Player::System, Player::Environment];
                return Ok(LazySolution::of_whole(
                    &solution,
                    START,
                    drawn.node_count(),
                    &both,
                ));
            }
            drawn_ahead += 1;
        }
        let edges = drawn.edge_count();
        if 2 * drawn_ahead > edges && edges >= GROWTH * edges_when_tried {
            edges_when_tried = edges;
            for player in [Player::System, Player::Environment] {
                if let Some(solution) = try_part(&drawn.against(player), edges, player, stop_check)?
                {
                    return Ok(solution);
                }
            }
        }
    }
}

/// The solution, if a player soon turns out to win in a part whose last node stands for the rest.
fn try_part(
    part: &impl Arena,
    edge_count: u64,
    player: Player,
    stop_check: &mut StopCheck<impl FnMut() -> bool>,
) -> Result<Option<LazySolution>, SolveError> {
    let mut calls = 0..=STEPS_PER_TRY * (part.node_count() as u64 + edge_count) / STEPS_PER_CALL;
    let mut is_stopped = false;
    let solved = solve(part, || {
        is_stopped = stop_check.ask().is_err();
        is_stopped || calls.next().is_none()
    });
    match solved {
        Ok(solution) if solution.winner(START) == player => {
            let count = part.node_count() - 1;
            Ok(Some(LazySolution::of_whole(
                &solution,
                START,
                count,
                &[player],
            )))
        }
        Err(error) if is_stopped => Err(error),
        _ => Ok(None),
    }
}
