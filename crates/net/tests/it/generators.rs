//! The generators keep their promises, and make cases worth testing.

use petrisynth_net::arbitrary::{GameKind, RandomGame, game_of_kind, mutant_of};
use petrisynth_net::{ClassViolation, Control, RepresentedNet, SymmetricNet, arbitrary, reach};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{TestError, TestRunner};

use crate::brute_force::Space;
use crate::models::represent;
use crate::seeded;

fn sample(strategy: impl Strategy<Value = SymmetricNet>) -> Vec<RepresentedNet> {
    let mut runner = TestRunner::new(seeded(1));
    (0..400)
        .map(|_| represent(&strategy.new_tree(&mut runner).unwrap().current()))
        .collect()
}

fn assert_varied(nets: &[RepresentedNet]) {
    let moving_classes = |net: &RepresentedNet| {
        let signature = net.signature();
        let classes = signature
            .classes()
            .filter(|&c| signature.static_subclass_count(c) < signature.class_size(c));
        Vec::from_iter(classes.map(|c| {
            (
                signature.is_cyclic(c),
                signature.static_subclass_count(c) > 1,
            )
        }))
    };
    let count = |kind| {
        nets.iter()
            .filter(|net| moving_classes(net).contains(&kind))
            .count()
    };
    let large = nets
        .iter()
        .filter(|net| reach(net, &Control::default()).unwrap().orbit_count() >= 4)
        .count();
    let (unordered, cyclic, divided) = (
        count((false, false)),
        count((true, false)),
        count((false, true)),
    );
    assert!(
        unordered >= 100 && cyclic >= 20 && divided >= 10 && large >= 80,
        "{unordered} {cyclic} {divided} {large}"
    );
}

#[test]
fn games_are_in_the_class() {
    for games in [sample(arbitrary::game()), sample(arbitrary::finite_game())] {
        for pt in games.iter().map(RepresentedNet::pt) {
            assert_eq!(Space::new(pt, 100_000).unwrap().violation(pt), None);
        }
        assert_varied(&games);
    }
}

#[test]
fn only_finite_games_always_end() {
    // No player of these games passes more than four places, or has more than six fellows.
    let can_last = |net: &RepresentedNet| {
        let mut markings = std::collections::BTreeSet::from([net.pt().initial_marking()]);
        for _ in 0..4 * 7 + 1 {
            let firings = markings
                .iter()
                .flat_map(|marking| net.pt().transitions().map(|t| (marking.clone(), t)));
            markings = firings
                .filter_map(|(mut marking, t)| marking.fire(net.pt(), t).ok().map(|()| marking))
                .collect();
        }
        !markings.is_empty()
    };
    assert!(!sample(arbitrary::finite_game()).iter().any(can_last));
    assert!(
        sample(arbitrary::game())
            .iter()
            .filter(|net| can_last(net))
            .count()
            >= 40
    );
}

#[test]
fn bounded_nets_are_varied() {
    assert_varied(&sample(arbitrary::bounded_net()));
}

#[test]
fn a_failing_game_shrinks() {
    let result = TestRunner::new(seeded(100)).run(&arbitrary::game(), |game| {
        prop_assert!(game.transition_count() < 2);
        Ok(())
    });
    let Err(TestError::Fail(_, game)) = result else {
        panic!("no game has two transitions")
    };
    assert_eq!((game.transition_count(), game.classes().len()), (2, 1));
}

fn sample_of_kind(kind: GameKind) -> Vec<RandomGame> {
    let (mut runner, games) = (TestRunner::new(seeded(1)), game_of_kind(kind));
    let mut sample = Vec::new();
    for _ in 0..50 {
        let parent = games.new_tree(&mut runner).unwrap().current();
        let mutant = mutant_of(&parent, kind).new_tree(&mut runner).unwrap();
        sample.extend([parent, mutant.current()]);
    }
    sample
}

#[test]
fn games_are_of_their_kind() {
    use ClassViolation::{SystemLoop, TwoEnv};
    for &kind in GameKind::ALL.iter().filter(|&&kind| kind != GameKind::Any) {
        let games = sample_of_kind(kind);
        for game in &games {
            let pt = game.represented().pt();
            let violation = Space::new(pt, 100_000).unwrap().violation(pt);
            let violation = violation.map(|(violation, _)| violation);
            let (has_goals, is_endless) = (pt.has_goals(), game.is_endless());
            let has_transient = !pt.transient_places().is_empty();
            let fits = match kind {
                GameKind::Finite => violation.is_none() && !has_goals && !is_endless,
                GameKind::Endless => violation.is_none() && !has_goals && is_endless,
                GameKind::Forbidden => violation.is_none() && has_goals && !has_transient,
                GameKind::Transient => violation.is_none() && has_transient,
                GameKind::SystemLoop => violation == Some(SystemLoop),
                GameKind::FinitePlayers => violation == Some(TwoEnv) && !is_endless,
                _ => violation == Some(TwoEnv) && is_endless,
            };
            assert!(fits, "{kind:?} {violation:?}\n{game}");
        }
        let is_symmetric = |game: &&RandomGame| !game.represented().signature().is_trivial();
        let symmetric = games.iter().filter(is_symmetric).count();
        assert!((15..70).contains(&symmetric), "{kind:?}: {symmetric}");
    }
}

#[test]
fn shrinking_keeps_the_kind_and_leaves_nothing_unused() {
    let smallest = |kind| {
        let result = TestRunner::new(seeded(1000))
            .run(&game_of_kind(kind), |_| Err(TestCaseError::fail("")));
        let Err(TestError::Fail(_, game)) = result else {
            panic!("every game fails")
        };
        let pt = game.represented().pt();
        (pt.place_count(), pt.transition_count())
    };
    assert_eq!(smallest(GameKind::Finite), (0, 0));
    assert_eq!(smallest(GameKind::Endless), (1, 1));
    assert_eq!(smallest(GameKind::Transient), (1, 0));
    assert_eq!(smallest(GameKind::FinitePlayers), (2, 0));
}
