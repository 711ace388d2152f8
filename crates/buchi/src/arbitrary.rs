//! Shrinking [`proptest`](mod@proptest) generators.
//!
//! ```
//! use petrisynth_buchi::{arbitrary, solve};
//! use proptest::test_runner::TestRunner;
//!
//! let solutions_pass_the_checker = TestRunner::deterministic().run(&arbitrary::arena(30, 3), |arena| {
//!     Ok(solve(&arena, || false)?.check(&arena, || false)?)
//! });
//! assert!(solutions_pass_the_checker.is_ok());
//! ```

use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::sample::Index;

use crate::arena::FlatArena;
use crate::node::{NodeId, Player};

/// Either player. Shrinks to System.
pub fn player() -> impl Strategy<Value = Player> {
    proptest::sample::select(&[Player::System, Player::Environment][..])
}

/// Arenas of 1 to `max_nodes` nodes, each with at most `max_degree` successors. Shrinks to fewer
/// nodes, fewer edges and lower successors.
///
/// The shares of accepting nodes, of dead ends and of edges between neighbouring nodes vary from
/// arena to arena, so that some arenas are won by one player outright and others take many rounds.
pub fn arena(max_nodes: usize, max_degree: usize) -> impl Strategy<Value = FlatArena> {
    // A node or an edge has a trait if its draw is below the arena's share.
    let edge = (any::<u8>(), any::<Index>());
    let edges = vec(edge, max_degree.min(1)..=max_degree);
    let node = (player(), any::<u8>(), any::<u8>(), edges);
    let shares = (0..160_u8, 0..24_u8, any::<u8>());
    (shares, vec(node, 1..=max_nodes.max(1))).prop_map(|((accepting, dead, near), nodes)| {
        let count = nodes.len();
        let mut arena = FlatArena::new();
        for (index, (owner, accepting_draw, dead_draw, mut edges)) in nodes.into_iter().enumerate()
        {
            if dead_draw < dead {
                edges.clear();
            }
            let successors = edges.into_iter().map(|(near_draw, target)| {
                NodeId::new(if near_draw < near {
                    (index + target.index(5)).saturating_sub(2).min(count - 1)
                } else {
                    target.index(count)
                })
            });
            arena.add_node(owner, accepting_draw < accepting, successors);
        }
        arena
    })
}
