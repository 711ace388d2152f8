//! Random games against the plain rules.

use petrisynth::buchi::Player;
use petrisynth::decision::Rules;
use petrisynth::game::{Reduction, TwoPlayerGame, TwoPlayerGameError};
use petrisynth::net::{Control, Limits, RepresentedNet, SymmetricNet, arbitrary};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::REDUCTIONS;
use super::plain::{Plain, assert_quotient, assert_replays, plain};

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
    let plain = plain(net.pt(), rules, 1500);
    if matches!(plain, Plain::TooLarge) {
        return;
    }
    for reduction in REDUCTIONS {
        let counted = reduction == Reduction::Canonical;
        let built = TwoPlayerGame::build(net, rules, reduction, &control);
        match (&plain, built) {
            (Plain::Game(sets, arena), Ok(game)) => {
                assert_quotient(net, &game, sets, arena);
                if counted {
                    tally.won += usize::from(game.winner() == Player::System);
                    tally.lost += usize::from(game.winner() == Player::Environment);
                    tally.reduced += usize::from(game.node_count() < sets.len());
                }
            }
            (Plain::Outside, Err(TwoPlayerGameError::Outside(outside))) => {
                assert_replays(net.pt(), &outside);
                tally.outside_after_firing += usize::from(counted && outside.firings().len() > 1);
            }
            // The two look at the nodes in different orders.
            (Plain::Outside, Err(TwoPlayerGameError::Stopped(_))) => {}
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
