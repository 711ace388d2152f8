//! Games that are given by a successor function, where the lazy search alone would be slow.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_buchi::Player::{Environment, System};
use petrisynth_buchi::{Arena, FlatArena, NodeId, Position, SolveError, arbitrary};
use petrisynth_buchi::{check, solve, solve_implicit};
use proptest::prelude::*;

use crate::pursuit::{Pursuit, pursuit};
use crate::{position, seeded, tangle};

const START: NodeId = NodeId::new(0);

/// Confirms all that the solution claims, and that it lists the moves that a play can come to.
fn assert_solved(arena: &FlatArena) {
    let found = solve_implicit(START, |node| position(arena, *node), || false).unwrap();
    assert_eq!(found.winner_at(&START), Some(found.winner()));
    check(
        arena,
        |n| found.winner_at(&n),
        |n| found.choice(&n).copied(),
        || false,
    )
    .unwrap();

    let (mut reached, mut pending, mut moves) = (BTreeSet::new(), vec![START], BTreeMap::new());
    while let Some(node) = pending.pop() {
        if !reached.insert(node) {
            continue;
        } else if arena.owner(node) == found.winner() {
            pending.extend(found.choice(&node));
            moves.insert(node, found.choice(&node).unwrap());
        } else {
            pending.extend(arena.successors(node));
        }
    }
    assert_eq!(found.strategy().len(), moves.len());
    assert!(found.strategy().all(|(from, to)| moves[from] == to));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_strategy_is_listed(arena in arbitrary::arena(30, 3)) {
        assert_solved(&arena);
    }

    #[test]
    fn the_built_arena_is_what_can_be_reached(arena in arbitrary::arena(30, 3)) {
        let last = NodeId::new(arena.node_count() - 1);
        let (built, states) =
            FlatArena::from_successors([last, START], |node| position(&arena, *node), || false)?;
        prop_assert_eq!((states.node(&last), states.iter().len()), (Some(START), built.node_count()));
        prop_assert!(states.node(&START).is_some());
        for (node, &own) in states.iter() {
            prop_assert_eq!(built.owner(node), arena.owner(own));
            prop_assert_eq!(built.is_accepting(node), arena.is_accepting(own));
            prop_assert!(built.successors(node).map(|next| *states.state(next)).eq(arena.successors(own)));
            let is_found = built.nodes().take(node.index()).any(|n| built.successors(n).any(|s| s == node));
            prop_assert!(is_found || own == last || own == START);
        }
    }
}

#[test]
fn tangles_are_solved_by_whichever_solver_ends_first() {
    let kinds = ["S*", "E*", "S", "E", "S", "E", "S", "E", "S", "S"];
    for seed in 0..120 {
        assert_solved(&tangle(1500, &kinds[..4 + 2 * (seed as usize % 4)], seed));
    }
}

/// The callback is asked for each successor and for every thousand steps, so this leaves each node
/// and edge about a hundred steps. The lazy search alone needs several hundred even at this size.
#[test]
fn a_pursuit_takes_work_in_proportion_to_its_arena() {
    for (beat, winner) in [(10, Environment), (8, System)] {
        let (start, game) = (([5, 9], [0, 0], true), pursuit(10, beat));
        let (arena, _) = FlatArena::from_successors([start], game, || false).unwrap();
        assert_eq!(solve(&arena, || false).unwrap().winner(START), winner);
        let mut calls = 0..(arena.node_count() + arena.edge_count()) * 9 / 8;
        let found = solve_implicit(start, game, || calls.next().is_none()).unwrap();
        assert_eq!(found.winner(), winner);
        assert_solved(&arena);
    }
}

#[test]
fn a_tangle_beside_an_endless_path_is_decided() {
    for (beat, owner) in [(10, Environment), (8, System)] {
        // The winner's second move at the start leads to states that never repeat.
        let (start, game) = (([5, 9], [0, 0], true), pursuit(10, beat));
        let position = |state: &Result<Pursuit, u64>| match *state {
            Ok(state) => {
                let Position {
                    owner,
                    accepting,
                    successors,
                } = game(&state);
                let successors = Vec::from_iter(successors.into_iter().map(Ok));
                Position {
                    owner,
                    accepting,
                    successors,
                }
            }
            Err(step) => {
                let first = (step == 0).then_some(Ok(start));
                let successors = Vec::from_iter(first.into_iter().chain([Err(step + 1)]));
                Position {
                    owner,
                    accepting: false,
                    successors,
                }
            }
        };
        let mut calls = 0..3_000_000;
        let found = solve_implicit(Err(0), position, || calls.next().is_none()).unwrap();
        assert_eq!(
            (found.winner(), found.choice(&Err(0))),
            (owner, Some(&Ok(start)))
        );
    }
}

#[test]
fn every_phase_stops_at_once() {
    let (start, game) = (([3, 5], [0, 0], true), pursuit(6, 6));
    let run = |last: usize| {
        let mut calls = 0;
        let stop = || {
            calls += 1;
            calls == last
        };
        (solve_implicit(start, game, stop).err(), calls)
    };
    let total = run(0).1;
    for last in (1..total).step_by(total / 40).chain(total - 20..=total) {
        assert_eq!(run(last), (Some(SolveError::Stopped), last));
    }
    let built = FlatArena::from_successors([start], game, || true);
    assert_eq!(built.err(), Some(SolveError::Stopped));
}
