//! The whole solver and attractors, against the oracle.

use petrisynth_buchi::{
    Arena, FlatArena, NodeId, Player, Rank, SolveError, arbitrary, attractor, solve,
};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::{all_arenas, arena, oracle, seeded};

fn assert_solved_by_definition(arena: &FlatArena) {
    let solution = solve(arena, || false).unwrap();
    let winners: Vec<_> = arena.nodes().map(|node| solution.winner(node)).collect();
    assert_eq!(winners, oracle::winners(arena), "{arena:?}");
    let choices: Vec<_> = arena.nodes().map(|node| solution.choice(node)).collect();
    for node in arena.nodes() {
        let winner = solution.winner(node);
        assert!(oracle::strategy_wins(arena, winner, &choices, node));
        assert_eq!(solution.choice(node).is_some(), arena.owner(node) == winner);
    }
}

#[test]
fn every_arena_of_up_to_three_nodes_is_solved() {
    for arena in (0..=3).flat_map(all_arenas) {
        assert_solved_by_definition(&arena);
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn winners_and_strategies_meet_the_definition(arena in arbitrary::arena(9, 3)) {
        assert_solved_by_definition(&arena);
    }

    #[test]
    fn ranks_are_those_of_the_textbook_algorithm(arena in arbitrary::arena(40, 3)) {
        let solution = solve(&arena, || false)?;
        let ranks: Vec<_> = arena.nodes().map(|node| solution.rank(node)).collect();
        prop_assert_eq!(ranks, oracle::ranks(&arena));
        solution.check(&arena, || false)?;
    }

    #[test]
    fn best_moves_shorten_the_distance_by_exactly_one(arena in arbitrary::arena(40, 3)) {
        let solution = solve(&arena, || false)?;
        for node in solution.region(Player::Environment) {
            let Rank { round, distance } = solution.rank(node).unwrap();
            let next = solution.best_move(&arena, node).map(|next| solution.rank(next).unwrap());
            let ends = round == 0 && distance == 0;
            let expected = Rank { round, distance: distance.saturating_sub(1) };
            prop_assert_eq!(next, (!ends).then_some(expected));
        }
    }

    #[test]
    fn attractors_meet_the_definition(
        arena in arbitrary::arena(25, 3),
        player in arbitrary::player(),
    ) {
        let targets = arena.nodes().filter(|&node| arena.is_accepting(node));
        let found = attractor(&arena, player, targets, || false)?;
        let expected = oracle::distances(&arena, player, |n| arena.is_accepting(n), |_| false);
        prop_assert!(found.nodes().eq(arena.nodes().filter(|n| expected[n.index()].is_some())));
        for node in arena.nodes() {
            let distance = found.distance(node);
            prop_assert_eq!(distance, expected[node.index()]);
            if arena.owner(node) == player && distance > Some(0) {
                let choice = found.choice(node).unwrap();
                prop_assert!(arena.successors(node).any(|next| next == choice));
                prop_assert_eq!(found.distance(choice).map(|d| d + 1), distance);
            } else {
                prop_assert_eq!(found.choice(node), None);
            }
        }
    }
}

#[test]
fn the_generator_makes_hard_arenas() {
    let mut runner = TestRunner::new(seeded(0));
    let (mut shared, mut several_rounds) = (0, 0);
    for _ in 0..1000 {
        let tree = arbitrary::arena(40, 3).new_tree(&mut runner).unwrap();
        let arena = tree.current();
        let solution = solve(&arena, || false).unwrap();
        let last = arena.nodes().filter_map(|node| solution.rank(node)).max();
        shared += u32::from(last.is_some() && solution.region(Player::System).next().is_some());
        several_rounds += u32::from(last.is_some_and(|rank| rank.round > 1));
    }
    assert!(shared > 300, "{shared}");
    assert!(several_rounds > 50, "{several_rounds}");
}

#[test]
fn a_graph_type_of_the_users_own_is_solved() {
    /// Environment may stall at 5. Elsewhere System counts down to 0 by one or two.
    struct Countdown;

    impl Arena for Countdown {
        fn node_count(&self) -> usize {
            8
        }
        fn owner(&self, node: NodeId) -> Player {
            [Player::System, Player::Environment][usize::from(node.index() == 5)]
        }
        fn is_accepting(&self, node: NodeId) -> bool {
            node.index() == 0
        }
        fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
            let steps = if node.index() == 5 { [0, 1] } else { [1, 2] };
            (steps.into_iter()).map(move |step| NodeId::new(node.index().saturating_sub(step)))
        }
    }

    let solution = solve(&Countdown, || false).unwrap();
    assert!(solution.region(Player::Environment).eq([NodeId::new(5)]));
    assert_eq!(solution.choice(NodeId::new(6)), Some(NodeId::new(4)));
}

#[test]
fn unknown_nodes_are_errors() {
    let unknown = Some(SolveError::UnknownNode(NodeId::new(1)));
    assert_eq!(solve(&arena(&[("S", &[1])]), || false).err(), unknown);
    let sound = arena(&[("S", &[0])]);
    let result = attractor(&sound, Player::System, [NodeId::new(1)], || false);
    assert_eq!(result.err(), unknown);
}
