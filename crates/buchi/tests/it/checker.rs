//! The checker on wrong solutions.

use petrisynth_buchi::Player::{Environment, System};
use petrisynth_buchi::{
    Arena, CheckError, FlatArena, NodeId, Player, Solution, arbitrary, check, solve,
};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{arena, oracle, seeded};

fn check_claim(arena: &FlatArena, claim: &[(Player, Option<usize>)]) -> Result<(), CheckError> {
    let winner = |node: NodeId| Some(claim[node.index()].0);
    let choice = |node: NodeId| claim[node.index()].1.map(NodeId::new);
    check(arena, winner, choice, || false)
}

#[test]
fn each_flaw_is_named() {
    let [first, second] = [0, 1].map(NodeId::new);
    let game = arena(&[("S", &[0, 1, 2]), ("E*", &[0]), ("S", &[])]);
    let choosing = |choice| {
        let claim = [(System, choice), (System, None), (Environment, None)];
        check_claim(&game, &claim)
    };
    assert_eq!(choosing(Some(1)), Ok(()));
    assert_eq!(choosing(None), Err(CheckError::NoMove(first)));
    assert_eq!(choosing(Some(9)), Err(CheckError::NoMove(first)));
    assert_eq!(choosing(Some(0)), Err(CheckError::LosingCycle(first)));
    let (from, to) = (first, NodeId::new(2));
    assert_eq!(choosing(Some(2)), Err(CheckError::Escape { from, to }));

    let all_lost = [None, Some(0), None].map(|choice| (Environment, choice));
    let flaw = CheckError::LosingCycle(second);
    assert_eq!(check_claim(&game, &all_lost), Err(flaw));
}

#[test]
fn a_solution_of_another_arena_is_refused() {
    let solution = solve(&arena(&[("S", &[0])]), || false).unwrap();
    let flaw = CheckError::NodeCount {
        arena: 0,
        solution: 1,
    };
    assert_eq!(solution.check(&FlatArena::new(), || false), Err(flaw));
}

#[test]
fn a_rank_that_does_not_fall_is_refused() {
    let game = arena(&[("E", &[1]), ("S", &[2]), ("S", &[])]);
    let solution = serde_json::to_value(solve(&game, || false).unwrap()).unwrap();
    for (node, distance, blamed) in [(0, 1, 0), (0, 0, 0), (2, 1, 1)] {
        let mut damaged = solution.clone();
        damaged[node]["rank"]["distance"] = distance.into();
        let damaged: Solution = serde_json::from_value(damaged).unwrap();
        let flaw = CheckError::WrongRank(NodeId::new(blamed));
        assert_eq!(damaged.check(&game, || false), Err(flaw));
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_damaged_solution_passes_exactly_if_it_is_still_right(
        arena in arbitrary::arena(10, 3),
        damage in proptest::collection::vec(any::<(Index, Index, bool)>(), 1..4),
        give_all_to in proptest::option::weighted(0.3, arbitrary::player()),
    ) {
        let solution = solve(&arena, || false)?;
        let winner = |node| give_all_to.unwrap_or(solution.winner(node));
        let mut winners: Vec<_> = arena.nodes().map(winner).collect();
        let mut choices: Vec<_> = arena.nodes().map(|n| solution.best_move(&arena, n)).collect();
        for (node, successor, flip) in damage {
            let node = node.index(arena.node_count());
            let successors: Vec<_> = arena.successors(NodeId::new(node)).collect();
            if flip || successors.is_empty() {
                winners[node] = winners[node].opponent();
            } else {
                choices[node] = Some(*successor.get(&successors));
            }
        }
        let right = (arena.nodes())
            .all(|node| oracle::strategy_wins(&arena, winners[node.index()], &choices, node));
        let verdict = check(&arena, |n| Some(winners[n.index()]), |n| choices[n.index()], || false);
        prop_assert_eq!(verdict.is_ok(), right);
    }
}
