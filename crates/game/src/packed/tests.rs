//! What the public API cannot bring about on small games: large stabilisers, and a stop in solving.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_buchi::Arena;
use petrisynth_decision::{DecisionSet, Rules};
use petrisynth_net::{Control, Limits, Phase, Pool, PtNetBuilder, RepresentedNet, arbitrary};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::explore::Task;
use super::game::TwoPlayerGame;
use super::reduction::Reduction;
use super::winner;

/// The edges of a game, with each node named by the least decision set of its orbit.
fn edges(
    net: &RepresentedNet,
    game: &TwoPlayerGame,
) -> BTreeMap<DecisionSet, BTreeSet<DecisionSet>> {
    let least = |set: DecisionSet| {
        let orbit = net.signature().symmetries().map(|s| set.permuted(net, &s));
        orbit.min().unwrap()
    };
    let sets = game.nodes().map(|node| game.decision_set(net, node));
    let names: Vec<_> = sets.map(least).collect();
    let successors = |node| game.successors(node).map(|n| names[n.index()].clone());
    let row = |node| successors(node).collect();
    names.iter().cloned().zip(game.nodes().map(row)).collect()
}

#[test]
fn solving_can_be_cancelled() {
    let net = RepresentedNet::from(PtNetBuilder::new("empty").build().unwrap());
    let control = Control::default();
    let game = TwoPlayerGame::build(&net, Rules::Paper, Reduction::None, &control).unwrap();
    control.cancel();
    let graph = &game.explored.graph;
    let stopped = Pool::run(&control, |pool| winner::decide(graph, 0, &control, pool)).unwrap_err();
    assert_eq!(stopped.progress().phase, Phase::Solving);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(41),
        failure_persistence: None,
        ..ProptestConfig::with_cases(200)
    })]

    #[test]
    fn a_game_is_the_same_without_tables(
        game in arbitrary::game(),
        rules in prop::sample::select(&[Rules::Paper, Rules::Adam][..]),
    ) {
        let control = &Control::new(Limits::default().with_nodes(1000));
        let net = &RepresentedNet::new(&game, control)?;
        let reduction = Reduction::Canonical;
        let listed = TwoPlayerGame::build(net, rules, reduction, control).ok();
        prop_assume!(listed.is_some() && !net.signature().is_trivial());
        let listed = listed.unwrap();
        let table_limit = 1;
        let large = TwoPlayerGame::from_task(&Task { net, rules, reduction, control, table_limit })?;
        prop_assert_eq!(large.node_count(), listed.node_count());
        prop_assert_eq!(large.concrete_node_count(), listed.concrete_node_count());
        prop_assert_eq!(edges(net, &large), edges(net, &listed));
    }
}
