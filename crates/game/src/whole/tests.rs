//! The packed game against the plain rules of the decision crate, on random games.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_buchi::{Arena, FlatArena, NodeId, Player, solve};
use petrisynth_decision::{DecisionSet, Owner, Rules, Status};
use petrisynth_net::{
    ClassViolation, Control, Limits, PtNet, RepresentedNet, SymmetricNet, TransitionId, arbitrary,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::group::TABLE_LIMIT;
use super::{BuildError, Reduction, Task, TwoPlayerGame};

/// Each reduction, and the canonical one again with no stabiliser listed.
const WAYS: [(Reduction, usize); 4] = [
    (Reduction::None, TABLE_LIMIT),
    (Reduction::Membership, TABLE_LIMIT),
    (Reduction::Canonical, TABLE_LIMIT),
    (Reduction::Canonical, 1),
];

/// The most edges of a game that is built plainly.
const EDGE_LIMIT: usize = 3000;

enum Plain {
    Game(Vec<DecisionSet>, FlatArena),
    Outside,
    TooLarge,
}

fn plain(net: &PtNet, rules: Rules) -> Plain {
    let inside = |set: &DecisionSet| set.places().filter(|&p| net.is_env(p)).count() <= 1;
    let Some(initial) = rules.initial(net).ok().filter(inside) else {
        return Plain::Outside;
    };
    let mut ids = BTreeMap::from([(initial.clone(), NodeId::new(0))]);
    let (mut sets, mut arena) = (vec![initial], FlatArena::new());
    while let Some(set) = sets.get(arena.node_count()).cloned() {
        let mut targets = Vec::new();
        for (_, target) in rules.successors(net, &set) {
            let Some(target) = target.ok().filter(inside) else {
                return Plain::Outside;
            };
            targets.push(*ids.entry(target).or_insert_with_key(|target| {
                sets.push(target.clone());
                NodeId::new(sets.len() - 1)
            }));
            if arena.edge_count() + targets.len() > EDGE_LIMIT {
                return Plain::TooLarge;
            }
        }
        let status = rules.status(net, &set);
        let lost = matches!(status, Status::Lost(_));
        if targets.is_empty() && (rules == Rules::Paper || !lost) {
            targets.push(ids[&set]);
        }
        let owner = match rules.owner(net, &set) {
            Owner::Environment if !lost => Player::Environment,
            _ => Player::System,
        };
        arena.add_node(owner, status.is_accepting(), targets);
    }
    Plain::Game(sets, arena)
}

/// Asserts that `game` is the quotient of the plain one by the symmetries that it uses.
fn assert_quotient(
    net: &RepresentedNet,
    game: &TwoPlayerGame,
    sets: &[DecisionSet],
    arena: &FlatArena,
) {
    let mut node_of = BTreeMap::new();
    for node in game.nodes() {
        let set = game.decision_set(net, node);
        let orbit = match game.reduction() {
            Reduction::None => BTreeSet::from([set]),
            _ => (net.signature().symmetries().map(|s| set.permuted(net, &s))).collect(),
        };
        for member in orbit {
            assert_eq!(node_of.insert(member, node), None, "two nodes, one orbit");
        }
    }
    assert_eq!(node_of.len(), sets.len());
    assert_eq!(game.concrete_node_count().to_u64(), Some(sets.len() as u64));
    assert_eq!(node_of[&sets[0]], game.initial());

    let image = |node: NodeId| node_of[&sets[node.index()]];
    for node in arena.nodes() {
        assert_eq!(game.owner(image(node)), arena.owner(node));
        assert_eq!(game.is_accepting(image(node)), arena.is_accepting(node));
        let expected: BTreeSet<_> = arena.successors(node).map(image).collect();
        let mut found: Vec<_> = game.successors(image(node)).collect();
        found.sort();
        assert_eq!(found, Vec::from_iter(expected));
    }
    let degrees = game.nodes().map(|node| game.successors(node).count());
    assert_eq!(game.edge_count(), degrees.sum::<usize>());
    let solution = solve(arena, || false).unwrap();
    assert_eq!(game.winner(), solution.winner(NodeId::new(0)));
}

fn assert_replays(net: &PtNet, violation: ClassViolation, firings: &[TransitionId]) {
    let mut marking = net.initial_marking();
    for &transition in firings {
        marking.fire(net, transition).unwrap();
    }
    let environment = marking.marked().iter().filter(|&&(p, _)| net.is_env(p));
    match violation {
        ClassViolation::Unsafe => assert!(!marking.is_safe()),
        ClassViolation::TwoEnv => assert!(environment.count() > 1),
        ClassViolation::SystemLoop => panic!("a loop is just lost"),
    }
}

/// How many of the games were of each kind that matters.
#[derive(Debug, Default)]
struct Tally {
    won: usize,
    lost: usize,
    reduced: usize,
    outside_after_firing: usize,
}

fn compare(game: &SymmetricNet, rules: Rules, tally: &mut Tally) {
    let control = Control::new(Limits::default().with_nodes(50_000));
    let net = &RepresentedNet::new(game, &control).unwrap();
    let plain = plain(net.pt(), rules);
    if matches!(plain, Plain::TooLarge) {
        return;
    }
    for (reduction, table_limit) in WAYS {
        let built = TwoPlayerGame::from_task(&Task {
            net,
            rules,
            reduction,
            control: &control,
            table_limit,
        });
        match (&plain, built) {
            (Plain::Game(sets, arena), Ok(game)) => {
                assert_quotient(net, &game, sets, arena);
                if table_limit == 1 {
                    tally.won += usize::from(game.winner() == Player::System);
                    tally.lost += usize::from(game.winner() == Player::Environment);
                    tally.reduced += usize::from(game.node_count() < sets.len());
                }
            }
            (Plain::Outside, Err(BuildError::Outside { violation, firings })) => {
                assert_replays(net.pt(), violation, &firings);
                tally.outside_after_firing += usize::from(table_limit == 1 && firings.len() > 1);
            }
            // The two look at the nodes in different orders.
            (Plain::Outside, Err(BuildError::Stopped(_))) => {}
            (_, built) => panic!("{reduction:?} disagrees with the plain rules: {built:?}"),
        }
    }
}

fn compare_all(games: impl Strategy<Value = SymmetricNet>) -> Tally {
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(41),
        failure_persistence: None,
        ..Config::default()
    });
    let tally = std::cell::RefCell::default();
    let result = runner.run(&games, |game| {
        for rules in [Rules::Paper, Rules::Adam] {
            compare(&game, rules, &mut tally.borrow_mut());
        }
        Ok(())
    });
    result.unwrap();
    tally.into_inner()
}

#[test]
fn games_in_the_class_are_quotients_of_the_plain_ones() {
    let tally = compare_all(arbitrary::game());
    assert!(
        tally.won.min(tally.lost).min(tally.reduced) > 40,
        "{tally:?}"
    );
}

#[test]
fn any_net_gives_the_plain_game_or_a_way_out_of_the_class() {
    let tally = compare_all(arbitrary::symmetric_net());
    assert!(tally.outside_after_firing > 10, "{tally:?}");
}
