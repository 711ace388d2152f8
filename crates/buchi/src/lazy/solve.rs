//! The entry point of the search, and what it promises to the arena.

use super::arena::LazyArena;
use super::search::Search;
use super::solution::LazySolution;
use crate::error::LazyError;
use crate::node::NodeId;

/// Decides who wins the Büchi game from `start`, and explores as little as it can.
///
/// Every node is presumed won by System until it is shown lost. The search is depth first, does
/// not recurse, and keeps these promises:
///
/// - An Environment node is asked for a further successor only when each earlier one has been
///   explored, or is on the current path, and is still presumed won.
/// - A System node is asked for a further successor only when each earlier one has been reported
///   lost, or when it lies on a cycle without an accepting node and
///   [is widened](LazyArena::may_widen). It then keeps several successors, and all are explored.
/// - A node is asked only while it can be reached from `start` through nodes that are not lost. It
///   is never asked after it is lost, or after it has answered `None`.
/// - [`on_lost`](LazyArena::on_lost) is called once for each node found lost, and after the calls
///   for its causes. The nodes of one trap are reported one after the other, right after
///   [`exits`](LazyArena::exits) has given no edge for it.
///
/// The time is close to linear in the explored part if cycles without an accepting node are few or
/// small. If many of them overlap that order can make it quadratic, which
/// [`solve_implicit`](crate::solve_implicit) avoids. The memory is about 40 bytes for each node and
/// 16 for each edge that the arena hands out.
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
    let solution = Search::new(arena, start, stop).run(u64::MAX)?;
    Ok(solution.expect("no search takes 2^64 steps"))
}
