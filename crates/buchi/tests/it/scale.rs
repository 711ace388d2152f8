//! Deep arenas on a test thread's small stack. Work is counted in calls of the stop callback.

use petrisynth_buchi::Player::{Environment, System};
use petrisynth_buchi::{
    Arena, CheckError, FlatArena, NodeId, Player, SolveError, attractor, solve, solve_implicit,
};

use crate::{add, position, tangle};

const SIZE: usize = 120_000;

/// An arena of `SIZE` nodes, from the kind and the successors of each.
fn family(node: impl Fn(usize) -> (&'static str, Vec<usize>)) -> FlatArena {
    let mut arena = FlatArena::new();
    for (kind, successors) in (0..SIZE).map(node) {
        add(&mut arena, kind, successors);
    }
    arena
}

/// Solves whole and on the fly, with a few hundred steps allowed for each node and edge.
fn assert_near_linear(arena: &FlatArena, winner: Player) {
    let size = arena.node_count() + arena.edge_count();
    let allowance = |calls: usize| {
        let mut calls = 0..calls;
        move || calls.next().is_none()
    };
    let whole = solve(arena, allowance(size / 4)).unwrap();
    assert_eq!(whole.winner(NodeId::new(0)), winner);
    whole.check(arena, allowance(size / 4)).unwrap();

    let position = |&node: &NodeId| position(arena, node);
    let lazy = solve_implicit(NodeId::new(0), position, allowance(size + size / 4)).unwrap();
    assert_eq!(lazy.winner(), winner);
}

#[test]
fn one_long_cycle() {
    let ring = |first| family(|i| (if i == 0 { first } else { "S" }, vec![(i + 1) % SIZE]));
    assert_near_linear(&ring("S*"), System);
    assert_near_linear(&ring("S"), Environment);
}

#[test]
fn a_round_for_every_second_node() {
    let ladder = family(|i| match i % 2 {
        0 => ("E*", vec![i + 1]),
        _ => ("S", vec![i, (i + 1).min(SIZE - 1)]),
    });
    assert_near_linear(&ladder, Environment);
    let rank = solve(&ladder, || false).unwrap().rank(NodeId::new(0));
    assert_eq!(rank.unwrap().round as usize, SIZE / 2);
}

#[test]
fn many_small_cycles_inside_one_large() {
    let ring = family(|i| match i % 3 {
        0 => ("E", vec![i + 1]),
        1 => ("S", vec![i - 1, i + 1]),
        _ => ("E*", vec![0, (i + 1) % SIZE]),
    });
    assert_near_linear(&ring, System);
}

#[test]
fn a_corridor_that_can_be_walked_both_ways() {
    let back = |i: usize| i.saturating_sub(1);
    let on = |i: usize| (i + 1).min(SIZE - 1);
    assert_near_linear(&family(|i| ("S", vec![on(i), back(i)])), Environment);
    assert_near_linear(&family(|i| ("S", vec![back(i), on(i)])), Environment);
}

#[test]
fn a_grid_without_accepting_nodes() {
    let steps = [SIZE - 1, SIZE - 300, 1, 300];
    let grid = family(|i| ("S", steps.map(|step| (i + step) % SIZE).to_vec()));
    assert_near_linear(&grid, Environment);
}

#[test]
fn a_hub_whose_last_successor_alone_wins() {
    for spoke in [vec![0], vec![]] {
        let hub = family(|i| match i {
            0 => ("S", (1..SIZE).collect()),
            _ if i == SIZE - 1 => ("S*", vec![0]),
            _ => ("S", spoke.clone()),
        });
        assert_near_linear(&hub, System);
    }
}

#[test]
fn a_large_won_part_survives_many_losses() {
    // Each of the root's choices enters the same long way back to the root, and then fails.
    let (dead_end, way_back) = (SIZE / 2, SIZE / 2 + 1);
    let arena = family(|i| match i {
        0 => ("S*", (1..dead_end).chain([way_back]).collect()),
        _ if i < dead_end => ("E", vec![way_back, dead_end]),
        _ if i == dead_end => ("S", vec![]),
        _ => ("E", vec![(i + 1) % SIZE]),
    });
    assert_near_linear(&arena, System);
}

#[test]
fn a_tangle_with_many_accepting_nodes() {
    for seed in 0..4 {
        let arena = tangle(SIZE, &["S*", "E*", "S", "E"], seed);
        let winner = solve(&arena, || false).unwrap().winner(NodeId::new(0));
        assert_near_linear(&arena, winner);
    }
}

#[test]
fn the_callback_is_asked_often_and_obeyed_at_once() {
    let arena = family(|i| ("E", vec![(i + 1) % SIZE]));
    let mut total = 0;
    let count = || {
        total += 1;
        false
    };
    let solution = solve(&arena, count).unwrap();
    assert!(total > 8 * SIZE / 1100, "{total}");
    for last in [1, total / 2, total] {
        let mut calls = 0;
        let stop = || {
            calls += 1;
            calls == last
        };
        assert_eq!(solve(&arena, stop), Err(SolveError::Stopped));
        assert_eq!(calls, last);
    }
    assert_eq!(
        attractor(&arena, System, [], || true),
        Err(SolveError::Stopped)
    );
    assert_eq!(solution.check(&arena, || true), Err(CheckError::Stopped));
}
