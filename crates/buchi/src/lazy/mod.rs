//! Solving on the fly: the arena is explored only as far as the winner of one node requires.

mod cycles;
mod graph;
mod implicit;
mod search;

use crate::node::NodeMap;
use crate::{LazyError, NodeId, Player};

pub use implicit::{ImplicitSolution, Position, solve_implicit};

/// A game graph that is made as it is explored.
///
/// The arena numbers its nodes densely as it makes them, and gives a node that it meets again the
/// same number. [`solve_lazily`] states in what order the methods are called.
pub trait LazyArena {
    /// Why a successor could not be made.
    type Error;

    /// The player who moves at `node`.
    fn owner(&self, node: NodeId) -> Player;

    /// Whether `node` is one of those that System wants to visit infinitely often.
    fn is_accepting(&self, node: NodeId) -> bool;

    /// A further successor of `node`, or `None` if there is no other. It may be any node: a new
    /// one, a known one, or one that is already lost.
    ///
    /// At a System node the arena may leave out successors that it knows to be lost.
    ///
    /// # Errors
    ///
    /// An error ends the search, and comes back as [`LazyError::Arena`].
    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Self::Error>;

    /// Tells the arena that System loses from `node`, so that it can learn from the loss.
    fn on_lost(&mut self, node: NodeId, cause: Loss) {
        let _ = (node, cause);
    }
}

/// Why System loses from a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Loss {
    /// It is a System node, and all its successors are lost.
    Exhausted,
    /// It is an Environment node, and this successor is lost.
    Through(NodeId),
    /// It lies in a set of nodes, none accepting, that System can leave only for a lost node.
    Trapped,
}

/// The winner of the start node, and all that was decided on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LazySolution {
    winner: Player,
    winners: NodeMap<Option<Player>>,
    choices: NodeMap<NodeId>,
}

impl LazySolution {
    /// The player who wins from the start node.
    pub fn winner(&self) -> Player {
        self.winner
    }

    /// The player who wins from `node`, if the search has decided it. It has decided every node
    /// that the winner's strategy can reach from the start.
    pub fn winner_at(&self, node: NodeId) -> Option<Player> {
        *self.winners.0.get(node.index())?
    }

    /// The winning move at a node that is decided in favour of its owner.
    pub fn choice(&self, node: NodeId) -> Option<NodeId> {
        self.choices.0.get(node.index())?.some()
    }
}

/// Decides who wins the Büchi game from `start`, and explores as little as it can.
///
/// Every node is presumed won by System until it is shown lost. The search is depth first, does
/// not recurse, and keeps these promises:
///
/// - An Environment node is asked for a further successor only when each earlier one has been
///   explored, or is on the current path, and is still presumed won.
/// - A System node is asked for a further successor only when each earlier one has been reported
///   lost, or when it lies on a cycle without an accepting node. It then keeps several successors,
///   and all are explored.
/// - A node is asked only while it can be reached from `start` through nodes that are not lost. It
///   is never asked after it is lost, or after it has answered `None`.
/// - [`on_lost`](LazyArena::on_lost) is called once for each node found lost, and after the calls
///   for its causes. The nodes of one trap are reported one after the other.
///
/// The time is close to linear in the explored part if cycles without an accepting node are few or
/// small. If they are tangled together it can be quadratic, and [`solve`](crate::solve) is the
/// better choice. The memory is about 40 bytes for each node and 16 for each edge that the arena
/// hands out.
///
/// `stop` is called before each request for a successor, and between requests about once for every
/// thousand nodes and edges handled.
///
/// # Errors
///
/// If `stop` returns `true`, if the arena fails, or if the explored part grows too large.
pub fn solve_lazily<A: LazyArena + ?Sized>(
    arena: &mut A,
    start: NodeId,
    stop: impl FnMut() -> bool,
) -> Result<LazySolution, LazyError<A::Error>> {
    search::Search::new(arena, stop).run(start)
}
