//! Several acceptance sets. Each winner is proved by following that player's strategy in all plays.

use std::collections::BTreeSet;

use petrisynth_buchi::Player::{Environment, System};
use petrisynth_buchi::{Arena, FlatArena, NodeId, Player, SolveError, arbitrary};
use petrisynth_buchi::{solve_generalized, solve_implicit_generalized};
use proptest::prelude::*;

use crate::{arena, position, seeded};

/// A node, and what the strategy remembers.
type Point = (NodeId, usize);

/// The points that can be reached in one move or more.
fn reachable(from: Point, moves: impl Fn(Point) -> Vec<Point>) -> BTreeSet<Point> {
    let (mut seen, mut pending) = (BTreeSet::new(), moves(from));
    while let Some(point) = pending.pop() {
        if seen.insert(point) {
            pending.extend(moves(point));
        }
    }
    seen
}

/// Whether `player` wins every play from `start` with these choices and this memory.
fn wins(
    (arena, sets): (&FlatArena, &[u32]),
    player: Player,
    start: NodeId,
    choice: impl Fn(Point) -> Option<NodeId>,
    memory: impl Fn(Point) -> usize,
) -> bool {
    let moves = |point: Point| {
        let is_allowed =
            |&next: &NodeId| arena.owner(point.0) != player || choice(point) == Some(next);
        Vec::from_iter(
            arena
                .successors(point.0)
                .filter(is_allowed)
                .map(|next| (next, memory(point))),
        )
    };
    let is_in = |set: u32, (node, _): Point| set >> node.index() & 1 == 1;
    let loses_at = |point: Point| {
        let can_avoid = |&set: &u32| {
            let outside = |point| {
                if is_in(set, point) {
                    Vec::new()
                } else {
                    moves(point)
                }
            };
            reachable(point, outside).contains(&point)
        };
        let on_a_cycle = |&other: &Point| reachable(other, moves).contains(&point);
        arena.owner(point.0) == player && moves(point).is_empty()
            || match player {
                System => sets.iter().any(can_avoid),
                Environment => {
                    let cycle =
                        Vec::from_iter(reachable(point, moves).into_iter().filter(on_a_cycle));
                    let is_met = |&set: &u32| cycle.iter().any(|&point| is_in(set, point));
                    !cycle.is_empty() && sets.iter().all(is_met)
                }
            }
    };
    !loses_at((start, 0)) && !reachable((start, 0), moves).into_iter().any(loses_at)
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn both_strategies_win(arena in arbitrary::arena(10, 3), sets in proptest::collection::vec(any::<u32>(), 0..4)) {
        let is_in = |node: NodeId, set: usize| sets[set] >> node.index() & 1 == 1;
        let solution = solve_generalized(&arena, sets.len(), is_in, || false)?;
        let (game, after) = ((&arena, &sets[..]), |(node, set)| solution.awaited_after(node, set));
        for node in solution.region(System) {
            prop_assert!(wins(game, System, node, |(node, set)| solution.choice(node, set), after));
        }
        for node in solution.region(Environment) {
            prop_assert!(wins(game, Environment, node, |(node, _)| solution.choice(node, 0), |_| 0));
        }
        prop_assert_eq!(solution.region(System).chain(solution.region(Environment)).count(), arena.node_count());

        let start = NodeId::new(0);
        let is_in = |node: &NodeId, set| is_in(*node, set);
        let found = solve_implicit_generalized(start, |node| position(&arena, *node), sets.len(), is_in, || false)?;
        prop_assert_eq!(found.winner(), solution.winner(start));
        prop_assert!(wins(game, found.winner(), start, |point| Some(found.choice(&point)?.0), after));
    }
}

#[test]
fn a_faulty_or_oversized_game_is_refused() {
    let solve = |arena, sets| solve_generalized(&arena, sets, |_, _| true, || false).err();
    let unknown = SolveError::UnknownNode(NodeId::new(7));
    assert_eq!(solve(arena(&[("S", &[7])]), 2), Some(unknown));
    assert_eq!(
        solve(arena(&[("S", &[1]), ("S", &[0])]), usize::MAX),
        Some(SolveError::TooLarge)
    );
}
