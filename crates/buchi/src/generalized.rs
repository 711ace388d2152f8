//! Generalized Büchi games, in which System must visit each of several sets infinitely often.
//!
//! System takes the sets in turn. So it plays a Büchi game on the pairs of a node and the set that is
//! *awaited*. A pair is accepting if the node is in that set, and the next set is awaited after it.
//! The winner of a node does not depend on which set comes first.

use std::hash::Hash;

use crate::arena::Arena;
use crate::error::SolveError;
use crate::implicit::{ImplicitSolution, Position, solve_implicit};
use crate::node::{NodeId, Player, nodes};
use crate::solution::Solution;
use crate::solve::solve;
use crate::stop::StopCheck;

/// Who wins a generalized Büchi game from each node, and a winning strategy for each player.
///
/// System's strategy remembers which set is *awaited*. That may start as any, and becomes
/// [`awaited_after`](Self::awaited_after) with each move of either player. Environment's strategy
/// needs no memory.
///
/// Methods panic if the solved game does not have the node or the set. With no sets, 0 is awaited.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneralizedSolution {
    pairs: Pairs,
    solution: Solution,
}

/// The pairs of a node and a set, numbered by node and then by set.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Pairs {
    set_count: usize,
    is_accepting: Vec<bool>,
}

impl Pairs {
    fn join(&self, node: NodeId, set: usize) -> NodeId {
        assert!(set < self.set_count, "there is no acceptance set {set}");
        NodeId::new(node.index() * self.set_count + set)
    }

    fn node(&self, pair: NodeId) -> NodeId {
        NodeId::new(pair.index() / self.set_count)
    }

    fn awaited_after(&self, pair: NodeId) -> usize {
        (pair.index() + usize::from(self.is_accepting[pair.index()])) % self.set_count
    }
}

struct Product<'a, A: ?Sized> {
    arena: &'a A,
    pairs: &'a Pairs,
}

impl<A: Arena + ?Sized> Arena for Product<'_, A> {
    fn node_count(&self) -> usize {
        self.pairs.is_accepting.len()
    }

    fn owner(&self, pair: NodeId) -> Player {
        self.arena.owner(self.pairs.node(pair))
    }

    fn is_accepting(&self, pair: NodeId) -> bool {
        self.pairs.is_accepting[pair.index()]
    }

    fn successors(&self, pair: NodeId) -> impl Iterator<Item = NodeId> {
        let awaited = self.pairs.awaited_after(pair);
        let successors = self.arena.successors(self.pairs.node(pair));
        successors.map(move |successor| self.pairs.join(successor, awaited))
    }
}

impl GeneralizedSolution {
    /// The player who wins the plays that start at `node`.
    pub fn winner(&self, node: NodeId) -> Player {
        self.solution.winner(self.pairs.join(node, 0))
    }

    /// The nodes that `player` wins, in order.
    pub fn region(&self, player: Player) -> impl Iterator<Item = NodeId> {
        let count = self.solution.node_count() / self.pairs.set_count;
        nodes(count).filter(move |&node| self.winner(node) == player)
    }

    /// The winning move at `node` while a set is awaited, or `None` if its owner loses there.
    /// Environment's is the same for all sets.
    pub fn choice(&self, node: NodeId, awaited: usize) -> Option<NodeId> {
        let mut pair = self.pairs.join(node, awaited);
        if self.solution.winner(pair) == Player::Environment {
            // The least rank at a node, and then the least set with it, never rise along these
            // moves. Once both stay as they are, the play avoids that set.
            let pairs = (0..self.pairs.set_count).map(|set| self.pairs.join(node, set));
            pair = pairs.min_by_key(|&pair| self.solution.rank(pair))?;
        }
        Some(self.pairs.node(self.solution.choice(pair)?))
    }

    /// The set that is awaited after a move from `node`: the next in turn if `node` is in this one,
    /// and else this one still.
    pub fn awaited_after(&self, node: NodeId, awaited: usize) -> usize {
        self.pairs.awaited_after(self.pairs.join(node, awaited))
    }
}

/// Solves the game in which System wins an endless play if it visits each of `set_count` sets
/// infinitely often. `is_in` tells whether a node is in the set with a number. Which nodes the arena
/// itself calls accepting plays no part.
///
/// It costs what [`solve`] does on an arena that is `set_count` times as large.
///
/// ```
/// use petrisynth_buchi::{FlatArena, NodeId, Player, solve_generalized};
///
/// // From the hall, a guard must see both rooms again and again.
/// let [hall, east, west] = [0, 1, 2].map(NodeId::new);
/// let mut arena = FlatArena::new();
/// arena.add_node(Player::System, false, [east, west]);
/// arena.add_node(Player::Environment, false, [hall]);
/// arena.add_node(Player::Environment, false, [hall]);
///
/// let solution = solve_generalized(&arena, 2, |node, set| node == [east, west][set], || false)?;
/// assert_eq!(solution.choice(hall, 0), Some(east));
/// assert_eq!(solution.awaited_after(east, 0), 1);
/// assert_eq!(solution.choice(hall, 1), Some(west));
/// # Ok::<(), petrisynth_buchi::SolveError>(())
/// ```
///
/// # Errors
///
/// If `stop` returns `true`, if a successor is no node, or if that larger arena is too large.
pub fn solve_generalized(
    arena: &(impl Arena + ?Sized),
    set_count: usize,
    is_in: impl Fn(NodeId, usize) -> bool,
    mut stop: impl FnMut() -> bool,
) -> Result<GeneralizedSolution, SolveError> {
    let (set_count, is_in) = at_least_one(set_count, |&node, set| is_in(node, set));
    let count = arena.node_count();
    if count.saturating_mul(set_count) > NodeId::LIMIT {
        return Err(SolveError::TooLarge);
    }
    let (mut is_accepting, mut stop_check) = (Vec::new(), StopCheck::new(&mut stop));
    for node in nodes(count) {
        stop_check.take(set_count)?;
        is_accepting.extend((0..set_count).map(|set| is_in(&node, set)));
        for successor in arena.successors(node) {
            stop_check.step()?;
            if successor.index() >= count {
                return Err(SolveError::UnknownNode(successor));
            }
        }
    }
    let pairs = Pairs {
        set_count,
        is_accepting,
    };
    let solution = solve(
        &Product {
            arena,
            pairs: &pairs,
        },
        stop,
    )?;
    Ok(GeneralizedSolution { pairs, solution })
}

/// Decides such a game as [`solve_generalized`] does, but on the fly as [`solve_implicit`] does.
/// [`Position::accepting`] plays no part.
///
/// The solution's states are pairs of a state and the set that is awaited there, from `(start, 0)`
/// on. After a state in the awaited set, the next in turn is awaited. `position` is called once for
/// each pair that is met.
///
/// ```
/// use petrisynth_buchi::{Player, Position, solve_implicit_generalized};
///
/// // A lift must come to the lowest and to the highest floor again and again.
/// let lift = |&floor: &u8| Position {
///     owner: Player::System,
///     accepting: false,
///     successors: [floor.saturating_sub(1), (floor + 1).min(4)],
/// };
/// let is_in = |&floor: &u8, set: usize| floor == [0, 4][set];
/// let solution = solve_implicit_generalized(2, lift, 2, is_in, || false)?;
/// assert_eq!(solution.choice(&(2, 0)), Some(&(1, 0)));
/// assert_eq!(solution.choice(&(2, 1)), Some(&(3, 1)));
/// # Ok::<(), petrisynth_buchi::SolveError>(())
/// ```
///
/// # Errors
///
/// If `stop` returns `true`, or if the explored part grows too large.
pub fn solve_implicit_generalized<S: Hash + Eq, I: IntoIterator<Item = S>>(
    start: S,
    mut position: impl FnMut(&S) -> Position<I>,
    set_count: usize,
    is_in: impl Fn(&S, usize) -> bool,
    stop: impl FnMut() -> bool,
) -> Result<ImplicitSolution<(S, usize)>, SolveError> {
    let (set_count, is_in) = at_least_one(set_count, is_in);
    let of_pair = |(state, awaited): &(S, usize)| {
        let Position {
            owner, successors, ..
        } = position(state);
        let accepting = is_in(state, *awaited);
        let awaited = (awaited + usize::from(accepting)) % set_count;
        Position {
            owner,
            accepting,
            successors: successors.into_iter().map(move |next| (next, awaited)),
        }
    };
    solve_implicit((start, 0), of_pair, stop)
}

/// With no sets every endless play is won, as it is with one set of all nodes.
fn at_least_one<S>(
    set_count: usize,
    is_in: impl Fn(&S, usize) -> bool,
) -> (usize, impl Fn(&S, usize) -> bool) {
    (set_count.max(1), move |state: &S, set| {
        set_count == 0 || is_in(state, set)
    })
}
