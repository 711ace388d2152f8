//! Solving on the fly, against the whole solver.

use petrisynth_buchi::{
    Arena, FlatArena, LazyArena, LazyError, Loss, NodeId, Player, Position, SolveError, arbitrary,
    check, solve, solve_implicit, solve_lazily,
};
use proptest::prelude::*;

use crate::spy::Spy;
use crate::{all_arenas, arena, seeded, tangle};

const START: NodeId = NodeId::new(0);

/// Solves with and without nodes that hold their edges back, and gives the spy of the latter.
fn solve_watched(arena: &FlatArena, start: NodeId) -> Spy<'_> {
    solve_under_spy(arena, start, true);
    solve_under_spy(arena, start, false)
}

/// Solves under the eyes of a spy, and confirms all that the solution claims.
fn solve_under_spy(arena: &FlatArena, start: NodeId, holds_back: bool) -> Spy<'_> {
    let mut spy = Spy::new(arena, start);
    spy.holds_back = holds_back;
    let lazy = solve_lazily(&mut spy, start, || false).unwrap();
    assert_eq!(lazy.winner(), solve(arena, || false).unwrap().winner(start));
    assert_eq!(lazy.winner_at(start), Some(lazy.winner()));
    check(arena, |n| lazy.winner_at(n), |n| lazy.choice(n), || false).unwrap();
    for node in arena.nodes() {
        let winner = lazy.winner_at(node);
        let reported = spy.losses[node.index()].is_some();
        assert_eq!(reported, winner == Some(Player::Environment));
        let owner_wins = winner == Some(arena.owner(node));
        assert_eq!(lazy.choice(node).is_some(), owner_wins);
    }
    spy
}

#[test]
fn every_arena_of_up_to_three_nodes_is_solved() {
    for arena in (1..=3).flat_map(all_arenas) {
        solve_watched(&arena, START);
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn small_dense_arenas_are_solved_from_every_node(arena in arbitrary::arena(12, 5)) {
        for start in arena.nodes() {
            solve_watched(&arena, start);
        }
    }

    #[test]
    fn larger_arenas_are_solved_from_every_node(arena in arbitrary::arena(60, 3)) {
        for start in arena.nodes() {
            solve_watched(&arena, start);
        }
    }

    #[test]
    fn a_successor_function_is_solved(arena in arbitrary::arena(30, 3)) {
        let name = |node: NodeId| node.to_string();
        let node = |name: &String| NodeId::new(name.parse().unwrap());
        let mut calls = 0;
        let position = |state: &String| {
            calls += 1;
            Position {
                owner: arena.owner(node(state)),
                accepting: arena.is_accepting(node(state)),
                successors: arena.successors(node(state)).map(name),
            }
        };
        let found = solve_implicit(name(START), position, || false)?;
        prop_assert_eq!(calls, found.state_count());
        prop_assert_eq!(found.winner(), solve(&arena, || false)?.winner(START));
        prop_assert_eq!(found.winner_at(&name(START)), Some(found.winner()));
        let choice = |n| found.choice(&name(n)).map(node);
        check(&arena, |n| found.winner_at(&name(n)), choice, || false)?;
    }
}

/// These take so many visits that the search postpones some, and needs several passes.
#[test]
fn tangled_arenas_are_solved() {
    let kinds = ["S*", "E*", "S", "E", "S", "E", "S", "E"];
    for seed in 0..300 {
        let kinds = &kinds[..4 + 2 * (seed as usize % 3)];
        solve_watched(&tangle(400, kinds, seed), START);
    }
}

#[test]
fn a_way_out_of_an_inner_trap_is_kept_when_the_outer_one_is_left() {
    let arena = arena(&[
        ("E", &[1]),
        ("S", &[2, 5]),
        ("E", &[3, 1]),
        ("S", &[2, 4]),
        ("E", &[1]),
        ("E*", &[5]),
    ]);
    let mut spy = Spy::new(&arena, START);
    spy.holds_back = true;
    let solution = solve_lazily(&mut spy, START, || false).unwrap();
    assert_eq!(solution.choice(NodeId::new(3)), Some(NodeId::new(4)));
}

#[test]
fn a_winning_first_choice_is_the_only_one_asked_for() {
    let arena = arena(&[("S", &[1, 2]), ("E*", &[0]), ("S", &[])]);
    assert_eq!(solve_watched(&arena, START).given[0], [NodeId::new(1)]);
}

#[test]
fn a_cycle_without_acceptance_is_widened_no_further_than_needed() {
    let arena = arena(&[("S", &[1]), ("S", &[0, 2, 3]), ("E*", &[2]), ("E*", &[3])]);
    let spy = solve_watched(&arena, START);
    assert_eq!(spy.given[1], [0, 2].map(NodeId::new));
    assert_eq!(spy.widenings, 1);
}

#[test]
fn a_trap_of_environments_own_needs_no_widening() {
    let arena = arena(&[("E", &[1, 0]), ("S*", &[0, 2]), ("E*", &[2])]);
    let spy = solve_watched(&arena, START);
    assert_eq!(spy.losses[0], Some(Loss::Trapped));
    assert_eq!(spy.widenings, 0);
}

#[test]
fn work_below_a_lost_node_resumes_only_when_needed() {
    // Node 2 first relies on node 1, which is then lost through node 3.
    for (second_choice, expected) in [(4, 1), (2, 2)] {
        let arena = arena(&[
            ("S", &[1, second_choice]),
            ("E*", &[2, 3]),
            ("S", &[1, 4]),
            ("S", &[]),
            ("E*", &[4]),
        ]);
        assert_eq!(solve_watched(&arena, START).given[2].len(), expected);
    }
}

#[test]
fn an_endless_game_is_solved_or_stopped() {
    let game = |accepting| {
        move |&state: &u64| Position {
            owner: Player::System,
            accepting,
            successors: state..,
        }
    };
    let staying_wins = solve_implicit(0, game(true), || false).unwrap();
    assert_eq!(staying_wins.state_count(), 1);
    let mut calls = 0..;
    let stopped = solve_implicit(0, game(false), || calls.next() == Some(500));
    assert_eq!(stopped.err(), Some(SolveError::Stopped));
}

#[test]
fn the_arenas_error_is_passed_on() {
    struct Broken;

    impl LazyArena for Broken {
        type Error = &'static str;
        fn owner(&self, _: NodeId) -> Player {
            Player::System
        }
        fn is_accepting(&self, _: NodeId) -> bool {
            true
        }
        fn next_successor(&mut self, _: NodeId) -> Result<Option<NodeId>, Self::Error> {
            Err("no room")
        }
    }

    let result = solve_lazily(&mut Broken, START, || false);
    assert_eq!(result, Err(LazyError::Arena("no room")));
}
