//! The paper's method from end to end: its game is the packed one, and its net is a strategy unless
//! the order of firing hides a race.

use std::collections::BTreeSet;

use petrisynth::buchi::{Arena, NodeId, Player, solve};
use petrisynth::decision::{Representation, Rules};
use petrisynth::game::{self, Outcome, Reduction, SymbolicGame, TwoPlayerGame, TwoPlayerGameError};
use petrisynth::net::{Control, Limits, PtNet, PtNetBuilder, RepresentedNet, arbitrary};
use petrisynth::strategy::{Violation, check, translate};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::plain::assert_replays;
use super::{build, example, net};
use crate::files::{in_package, load, rows};

/// Asserts that the games are the same node for node, and edge for edge.
fn assert_same(net: &RepresentedNet, symbolic: &SymbolicGame, packed: &TwoPlayerGame) {
    let image = |node| {
        let orbit = Representation::new(net, &packed.decision_set(net, node)).unwrap();
        symbolic.find(&orbit.canonical()).unwrap()
    };
    let images: Vec<NodeId> = packed.nodes().map(image).collect();
    assert!(
        BTreeSet::from_iter(images.clone())
            .into_iter()
            .eq(symbolic.nodes())
    );
    assert_eq!(symbolic.node_count(), packed.node_count());
    assert_eq!(symbolic.edge_count(), packed.edge_count());
    assert_eq!(images[packed.initial().index()], symbolic.initial());
    for (node, &image) in packed.nodes().zip(&images) {
        assert_eq!(symbolic.owner(image), packed.owner(node));
        assert_eq!(symbolic.is_accepting(image), packed.is_accepting(node));
        let targets = packed.successors(node).map(|next| images[next.index()]);
        assert_eq!(
            BTreeSet::from_iter(symbolic.successors(image)),
            targets.collect()
        );
    }
}

/// The net that the paper's method makes, if the system wins.
fn controller(net: &RepresentedNet, game: &SymbolicGame) -> Option<PtNet> {
    let control = Control::default();
    let plan = game.plan(net, &solve(game, || false).unwrap(), &control);
    Some(translate(net, &plan.unwrap()?, &control).unwrap())
}

fn wins(net: &RepresentedNet, controller: &PtNet) -> bool {
    check(net.pt(), controller, &Control::default())
        .unwrap()
        .wins()
}

#[test]
fn on_the_small_families_it_is_the_packed_game_and_gives_strategies() {
    let mut families = BTreeSet::new();
    for row in rows(&in_package("tests/data/families.tsv")) {
        if !row["paper_nodes"]
            .parse()
            .is_ok_and(|nodes: usize| nodes < 5000)
        {
            continue;
        }
        let net = example(row["model"].trim_end_matches(".hlpg"), &row["set"]);
        let game = SymbolicGame::build(&net, &Control::default()).unwrap();
        assert_eq!(game.node_count().to_string(), row["paper_nodes"]);
        assert_same(
            &net,
            &game,
            &build(&net, Rules::Paper, Reduction::Canonical),
        );
        let won = controller(&net, &game).map(|controller| wins(&net, &controller));
        assert_eq!(
            won,
            (row["verdict"] == "realizable").then_some(true),
            "{row:?}"
        );
        families.insert(row["model"].clone());
    }
    assert_eq!(
        families.len(),
        7,
        "the table has a small row of each family"
    );
}

#[test]
fn on_random_games_it_is_the_packed_game_and_gives_plans() {
    let (mut runner, mut strategies) = (TestRunner::deterministic(), 0);
    let control = Control::new(Limits::default().with_nodes(300));
    for _ in 0..200 {
        let game = arbitrary::game().new_tree(&mut runner).unwrap().current();
        let net = RepresentedNet::new(&game, &Control::default()).unwrap();
        let Ok(packed) = TwoPlayerGame::build(&net, Rules::Paper, Reduction::Canonical, &control)
        else {
            continue;
        };
        let game = SymbolicGame::build(&net, &control).unwrap();
        assert_same(&net, &game, &packed);
        let controller = controller(&net, &game);
        assert_eq!(controller.is_some(), packed.winner() == Player::System);
        strategies += usize::from(controller.is_some_and(|controller| wins(&net, &controller)));
    }
    assert!(strategies >= 20, "{strategies}");
}

#[test]
fn where_the_order_of_firing_hides_a_race_the_checker_rejects_the_net() {
    let (net, control) = (
        load(&in_package("tests/data/traps/race.apt")),
        Control::default(),
    );
    let game = SymbolicGame::build(&net, &control).unwrap();
    let controller = controller(&net, &game).expect("the system wins the paper's game");
    let judgement = check(net.pt(), &controller, &control).unwrap();
    let violation = judgement.flaw().unwrap().violation();
    assert!(
        matches!(violation, Violation::Nondeterminism { .. }),
        "{violation:?}"
    );
    let outcome = game::solve(&net, &Default::default(), &control).unwrap();
    assert!(matches!(outcome, Outcome::Unrealizable(_)));
}

#[test]
fn it_cannot_hide_an_unsafe_marking_since_the_first_token_may_refuse_to_leave() {
    let net = load(&in_package("tests/data/traps/hidden-unsafe.apt"));
    let error = SymbolicGame::build(&net, &Control::default()).unwrap_err();
    assert!(matches!(error, TwoPlayerGameError::Outside(_)), "{error}");
}

#[test]
fn a_play_that_leaves_the_class_is_given_in_colours() {
    let start = "class C = {a, b, c}\nvar x, y : C\nenv E\nenv F, G : C\nsys S : C\ninit E\n";
    for transitions in [
        "pick: E -> F(x), S(x)\nagain: F(x) -> G(y), S(x) if x != y",
        "pick: E -> F(x), S(x)\nsplit: F(x), S(x) -> G(C)",
    ] {
        let net = net(format!("{start}{transitions}"), "");
        let Err(TwoPlayerGameError::Outside(witness)) =
            SymbolicGame::build(&net, &Control::default())
        else {
            panic!("{transitions} stays in the class");
        };
        assert_replays(net.pt(), &witness);
    }
}

#[test]
fn both_games_refuse_goals_by_name() {
    for (never, transient, names) in [
        (true, false, "`never`"),
        (false, true, "`transient`"),
        (true, true, "`never` or `transient`"),
    ] {
        let mut net = PtNetBuilder::new("goals");
        let place = net.add_place("P");
        net.set_transient(place, transient);
        if never {
            net.add_combination([(place, 1)]);
        }
        let (net, control) = (net.build().unwrap().into(), Control::default());
        let error = SymbolicGame::build(&net, &control).unwrap_err();
        assert!(
            error.to_string().ends_with(&format!("express {names}")),
            "{error}"
        );
        let packed = TwoPlayerGame::build(&net, Rules::Adam, Reduction::None, &control);
        assert_eq!(packed.unwrap_err(), error);
    }
}
