//! Solves a game that is given by a function on the user's own states, by numbering them.

use std::hash::Hash;

use indexmap::IndexSet;

use super::arena::{LazyArena, Loss};
use super::solution::LazySolution;
use super::solve::solve_lazily;
use crate::error::{LazyError, SolveError};
use crate::node::{NodeId, Player};

/// What [`solve_implicit`] needs to know of a state.
#[derive(Clone, Debug)]
pub struct Position<I> {
    /// The player who moves.
    pub owner: Player,
    /// Whether the state is one of those that System wants to visit infinitely often.
    pub accepting: bool,
    /// The states that the owner can move to. They are drawn only as they are needed, so put the
    /// most promising first.
    pub successors: I,
}

/// The winner of the start state, and all that was decided on the way.
#[derive(Clone, Debug)]
pub struct ImplicitSolution<S> {
    states: IndexSet<S>,
    solution: LazySolution,
}

impl<S: Hash + Eq> ImplicitSolution<S> {
    /// The player who wins from the start state.
    pub fn winner(&self) -> Player {
        self.solution.winner()
    }

    /// The player who wins from `state`, if the search has decided it. It has decided every state
    /// that the winner's strategy can reach from the start.
    pub fn winner_at(&self, state: &S) -> Option<Player> {
        self.solution.winner_at(self.node(state)?)
    }

    /// The winning move at a state that is decided in favour of its owner.
    pub fn choice(&self, state: &S) -> Option<&S> {
        let choice = self.solution.choice(self.node(state)?)?;
        self.states.get_index(choice.index())
    }

    /// The number of states that the search has met.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    fn node(&self, state: &S) -> Option<NodeId> {
        self.states.get_index_of(state).map(NodeId::new)
    }
}

/// Decides who wins from `start` in the game that `position` describes, as [`solve_lazily`] does.
/// `position` is called once for each state that the search meets.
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
    let mut arena = Numbering {
        position,
        states: IndexSet::new(),
        positions: Vec::new(),
    };
    let start = arena.number(start)?;
    let solution = solve_lazily(&mut arena, start, stop).map_err(|error| match error {
        LazyError::Stopped => SolveError::Stopped,
        LazyError::TooLarge => SolveError::TooLarge,
        LazyError::Arena(error) => error,
    })?;
    Ok(ImplicitSolution {
        states: arena.states,
        solution,
    })
}

struct Numbering<S, I: IntoIterator, P> {
    position: P,
    states: IndexSet<S>,
    /// The iterator of a state is dropped when it can be of no further use.
    positions: Vec<Position<Option<I::IntoIter>>>,
}

impl<S: Hash + Eq, I: IntoIterator<Item = S>, P: FnMut(&S) -> Position<I>> Numbering<S, I, P> {
    fn number(&mut self, state: S) -> Result<NodeId, SolveError> {
        let (index, new) = self.states.insert_full(state);
        if index >= NodeId::LIMIT {
            return Err(SolveError::TooLarge);
        }
        if new {
            let position = (self.position)(&self.states[index]);
            self.positions.push(Position {
                owner: position.owner,
                accepting: position.accepting,
                successors: Some(position.successors.into_iter()),
            });
        }
        Ok(NodeId::new(index))
    }
}

impl<S: Hash + Eq, I: IntoIterator<Item = S>, P: FnMut(&S) -> Position<I>> LazyArena
    for Numbering<S, I, P>
{
    type Error = SolveError;

    fn owner(&self, node: NodeId) -> Player {
        self.positions[node.index()].owner
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.positions[node.index()].accepting
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, SolveError> {
        let successors = &mut self.positions[node.index()].successors;
        let Some(state) = successors.as_mut().and_then(Iterator::next) else {
            *successors = None;
            return Ok(None);
        };
        self.number(state).map(Some)
    }

    fn on_lost(&mut self, node: NodeId, _: Loss) {
        self.positions[node.index()].successors = None;
    }
}
