//! Random games with several environment players and all goals.
//!
//! Each player is a token on a track of places of its own, so the games are safe.

use petrisynth_bounded::{Options, Outcome, explain};
use petrisynth_check::check;
use petrisynth_net::{Control, PlaceId, PtNet, PtNetBuilder, RepresentedNet};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{assert_explains, assert_minimal, solved};

const PLAYERS: usize = 4;
const STOPS: usize = 3;

fn games(endless: bool) -> impl Strategy<Value = PtNet> {
    let stop = || prop_oneof![Just(0), 0..STOPS];
    let moves = vec(btree_map(0..PLAYERS, (stop(), 0..STOPS), 1..3), 3..11);
    let forbidden = vec(btree_map(0..PLAYERS, 1..STOPS, 2), 0..4);
    let transient = vec(0..PLAYERS * STOPS, 0..2);
    (moves, forbidden, transient).prop_map(move |(moves, forbidden, transient)| {
        let mut builder = PtNetBuilder::new("random");
        let place = |player, stop| PlaceId::new(player * STOPS + stop);
        for index in 0..PLAYERS * STOPS {
            let new = builder.add_place(format!("P{index}"));
            builder
                .set_env(new, index / STOPS < PLAYERS / 2)
                .set_transient(new, transient.contains(&index))
                .set_initial_tokens(new, u32::from(index % STOPS == 0));
        }
        for (index, steps) in moves.into_iter().enumerate() {
            let transition = builder.add_transition(format!("t{index}"));
            for (order, (player, (from, to))) in steps.into_iter().enumerate() {
                // Plays are finite if nobody moves back, and somebody moves on.
                let least = from + usize::from(order == 0);
                let to = if endless { to } else { to.max(least) };
                builder.add_input(transition, place(player, from), 1);
                if to < STOPS {
                    builder.add_output(transition, place(player, to), 1);
                }
            }
        }
        for tokens in forbidden {
            builder.add_combination(tokens.into_iter().map(|(at, stop)| (place(at, stop), 1)));
        }
        builder.build().unwrap()
    })
}

/// Whether some choice of the game's transitions is a winning strategy. These are all the strategies
/// with one copy of each place.
fn wins_without_memory(game: &PtNet) -> bool {
    (0..1u32 << game.transition_count()).any(|chosen| {
        let mut builder = PtNetBuilder::new("memoryless");
        for original in game.places() {
            let copy = builder.add_place(game.place_name(original));
            builder
                .set_place_label(copy, game.place_name(original))
                .set_initial_tokens(copy, game.initial_tokens(original));
        }
        for original in game.transitions().filter(|t| chosen >> t.index() & 1 == 1) {
            let copy = builder.add_transition(game.transition_name(original));
            builder.set_transition_label(copy, game.transition_name(original));
            for &(place, _) in game.preset(original) {
                builder.add_input(copy, place, 1);
            }
            for &(place, _) in game.postset(original) {
                builder.add_output(copy, place, 1);
            }
        }
        let judgement = check(game, &builder.build().unwrap(), &Control::default());
        judgement.unwrap().wins()
    })
}

fn assert_explained(game: &PtNet, outcome: &Outcome) {
    if let Outcome::Unrealizable(refutation) = outcome {
        let refutation = refutation.as_ref().unwrap();
        assert_minimal(game, refutation);
        let explanation = explain(game, refutation, &Control::default()).unwrap();
        assert_explains(game, &explanation.unwrap());
    }
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn finite_games_get_a_verdict_with_evidence(game in games(false)) {
        let net = RepresentedNet::from(&game);
        let outcome = solved(&net, &Options::default());
        prop_assert!(matches!(outcome, Outcome::Realizable(_) | Outcome::Unrealizable(_)));
        assert_explained(&game, &outcome);
        // Where plays are finite, each win has a finite strategy, which the bounded learners find.
        if matches!(outcome, Outcome::Realizable(_)) {
            let bounded = solved(&net, &Options::default().with_strategies_only(true));
            prop_assert!(matches!(bounded, Outcome::Realizable(_)));
        }
    }

    #[test]
    fn endless_games_get_evidence_or_a_true_bound(game in games(true)) {
        let options = Options::default().with_effort(Some(2_000_000));
        let outcome = solved(&RepresentedNet::from(&game), &options);
        match outcome {
            // Only a token that starves for ever makes a loss that has no refutation.
            Outcome::Unrealizable(None) => {
                prop_assert!(!game.transient_places().is_empty() && !wins_without_memory(&game));
            }
            Outcome::Unknown(_) => prop_assert!(!wins_without_memory(&game)),
            Outcome::Unsafe(_) => prop_assert!(false, "the game is safe"),
            _ => assert_explained(&game, &outcome),
        }
    }
}
