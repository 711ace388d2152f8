//! Numbering the user's own states, and building the whole arena on them.

use std::hash::Hash;

use ahash::RandomState;
use indexmap::IndexSet;

use crate::arena::FlatArena;
use crate::error::SolveError;
use crate::node::{NodeId, Player};
use crate::stop::StopCheck;

/// What [`solve_implicit`](crate::solve_implicit) and [`FlatArena::from_successors`] need to know
/// of a state.
#[derive(Clone, Debug)]
pub struct Position<I> {
    /// The player who moves.
    pub owner: Player,
    /// Whether the state is one of those that System wants to visit infinitely often.
    pub accepting: bool,
    /// The states that the owner can move to. On the fly they are tried in this order, so put the
    /// most promising first.
    pub successors: I,
}

/// The state of each node of an arena, and the node of each state.
#[derive(Clone, Debug)]
pub struct States<S>(IndexSet<S, RandomState>);

impl<S: Hash + Eq> States<S> {
    pub(super) fn new() -> Self {
        Self(IndexSet::default())
    }

    /// The node of a state, which is the next if the state is new.
    pub(super) fn number(&mut self, state: S) -> Result<NodeId, SolveError> {
        match self.0.insert_full(state).0 {
            index if index < NodeId::LIMIT => Ok(NodeId::new(index)),
            _ => Err(SolveError::TooLarge),
        }
    }

    /// The node of a state, if the arena has one.
    pub fn node(&self, state: &S) -> Option<NodeId> {
        self.0.get_index_of(state).map(NodeId::new)
    }

    /// The state of a node.
    ///
    /// # Panics
    ///
    /// If the arena has no such node.
    pub fn state(&self, node: NodeId) -> &S {
        &self.0[node.index()]
    }

    /// Each node with its state, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (NodeId, &S)> + Clone {
        let states = self.0.iter().enumerate();
        states.map(|(index, state)| (NodeId::new(index), state))
    }
}

impl FlatArena {
    /// The arena of all states that can be reached from `starts` in the game that `position`
    /// describes. They are numbered breadth first, so the first start is node 0.
    ///
    /// `position` is called once for each state, and `stop` about once for every thousand states and
    /// edges.
    ///
    /// ```
    /// use petrisynth_buchi::{FlatArena, Player, Position, solve};
    ///
    /// // The players take one to three matches in turn. Whoever finds none left cannot move.
    /// let matches = |&(left, owner): &(u32, Player)| Position {
    ///     owner,
    ///     accepting: false,
    ///     successors: (1..=left.min(3)).map(move |taken| (left - taken, owner.opponent())),
    /// };
    /// let (arena, states) = FlatArena::from_successors([(21, Player::System)], matches, || false)?;
    /// let solution = solve(&arena, || false)?;
    /// for (node, &(left, owner)) in states.iter() {
    ///     assert_eq!(solution.winner(node) == owner, left % 4 != 0);
    /// }
    /// # Ok::<(), petrisynth_buchi::SolveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `stop` returns `true`, or if there are too many states.
    pub fn from_successors<S: Hash + Eq, I: IntoIterator<Item = S>>(
        starts: impl IntoIterator<Item = S>,
        mut position: impl FnMut(&S) -> Position<I>,
        stop: impl FnMut() -> bool,
    ) -> Result<(Self, States<S>), SolveError> {
        let mut stop_check = StopCheck::new(stop);
        let (mut arena, mut states) = (Self::new(), States::new());
        for start in starts {
            stop_check.step()?;
            states.number(start)?;
        }
        let (mut next, mut targets) = (0, Vec::new());
        while let Some(state) = states.0.get_index(next) {
            stop_check.step()?;
            let position = position(state);
            for successor in position.successors {
                stop_check.step()?;
                targets.push(states.number(successor)?);
            }
            arena.add_node(position.owner, position.accepting, targets.drain(..));
            next += 1;
        }
        Ok((arena, states))
    }
}
