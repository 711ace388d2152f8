//! The game by the plain rules of the decision crate, and how a packed game must relate to it.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth::buchi::{Arena, FlatArena, NodeId, Player, solve};
use petrisynth::decision::{DecisionSet, Owner, Rules, Status};
use petrisynth::game::{Reduction, TwoPlayerGame};
use petrisynth::net::{ClassViolation, PtNet, RepresentedNet, Witness};

pub(super) enum Plain {
    Game(Vec<DecisionSet>, FlatArena),
    Outside,
    TooLarge,
}

/// The game without symmetry, unless it has more than `edge_limit` edges.
pub(super) fn plain(net: &PtNet, rules: Rules, edge_limit: usize) -> Plain {
    let Ok(initial) = rules.initial(net) else {
        return Plain::Outside;
    };
    let mut ids = BTreeMap::from([(initial.clone(), NodeId::new(0))]);
    let (mut sets, mut arena) = (vec![initial], FlatArena::new());
    while let Some(set) = sets.get(arena.node_count()).cloned() {
        let mut targets = Vec::new();
        for (_, target) in rules.successors(net, &set) {
            let Ok(target) = target else {
                return Plain::Outside;
            };
            targets.push(*ids.entry(target).or_insert_with_key(|target| {
                sets.push(target.clone());
                NodeId::new(sets.len() - 1)
            }));
            if arena.edge_count() + targets.len() > edge_limit {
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
pub(super) fn assert_quotient(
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

/// Asserts that the firings are possible, and end as they are said to.
pub(super) fn assert_replays(net: &PtNet, outside: &Witness) {
    let mut marking = net.initial_marking();
    for &transition in outside.firings() {
        marking.fire(net, transition).unwrap();
    }
    let environment = marking.marked().iter().filter(|&&(p, _)| net.is_env(p));
    match outside.violation() {
        ClassViolation::Unsafe => assert!(!marking.is_safe()),
        ClassViolation::TwoEnv => assert!(environment.count() > 1),
        ClassViolation::SystemLoop => panic!("a loop is just lost"),
    }
}
