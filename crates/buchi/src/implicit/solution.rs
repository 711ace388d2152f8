//! What has been decided of a game on the user's own states.

use std::hash::Hash;

use super::States;
use crate::lazy::LazySolution;
use crate::node::{NodeId, Player};

/// The winner of the start state, and all that was decided on the way.
#[derive(Clone, Debug)]
pub struct ImplicitSolution<S> {
    pub(super) states: States<S>,
    pub(super) solution: LazySolution,
    /// The winner's moves that a play from the start can come to.
    pub(super) strategy: Vec<(NodeId, NodeId)>,
}

impl<S: Hash + Eq> ImplicitSolution<S> {
    /// The player who wins from the start state.
    pub fn winner(&self) -> Player {
        self.solution.winner()
    }

    /// The player who wins from `state`, if the search has decided it. It has decided every state
    /// that the winner's strategy can reach from the start.
    pub fn winner_at(&self, state: &S) -> Option<Player> {
        self.solution.winner_at(self.states.node(state)?)
    }

    /// The winning move at a state that is decided in favour of its owner.
    pub fn choice(&self, state: &S) -> Option<&S> {
        let choice = self.solution.choice(self.states.node(state)?)?;
        Some(self.states.state(choice))
    }

    /// The winner's strategy: each of the winner's states that a play from the start can reach
    /// under it, with the move there. The nearest to the start come first.
    pub fn strategy(&self) -> impl ExactSizeIterator<Item = (&S, &S)> + Clone {
        let moves = self.strategy.iter();
        moves.map(|&(from, to)| (self.states.state(from), self.states.state(to)))
    }

    /// The number of states that the search has met.
    pub fn state_count(&self) -> usize {
        self.states.iter().len()
    }
}
