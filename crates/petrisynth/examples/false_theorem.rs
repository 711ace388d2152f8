//! A property test that refutes a theorem.
//!
//! The claim is that the system wins a Petri game exactly if it wins the two-player game of
//! Gieseking and Würdemann, in which the system's own transitions always fire first. That order can
//! hide a race. Random games find one, and shrink it to a game that can be pasted into a file:
//!
//! ```sh
//! cargo run -p petrisynth --features proptest --example false_theorem
//! ```

use std::process::ExitCode;

use petrisynth::buchi::Player;
use petrisynth::decision::Rules;
use petrisynth::game::{Outcome, Reduction, SolveOptions, TwoPlayerGame, solve};
use petrisynth::net::arbitrary::{GameKind, RandomGame, game_of_kind};
use petrisynth::net::{Control, Limits};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestError, TestRunner};

fn the_winners_agree(game: RandomGame) -> TestCaseResult {
    let net = game.represented();
    let small = Control::new(Limits::default().with_nodes(2000));
    let Ok(paper) = TwoPlayerGame::build(net, Rules::Paper, Reduction::Canonical, &small) else {
        return Err(TestCaseError::reject("the two-player game is large"));
    };
    let outcome = solve(net, &SolveOptions::default(), &Control::default())?;
    let has_strategy = matches!(outcome, Outcome::Realizable(_));
    prop_assert_eq!(paper.winner() == Player::System, has_strategy);
    Ok(())
}

/// The game with which the claim fails, shrunk.
fn counterexample(seed: u64) -> Option<RandomGame> {
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(seed),
        max_shrink_iters: 10_000,
        failure_persistence: None,
        ..Config::default()
    });
    match runner.run(&game_of_kind(GameKind::Finite), the_winners_agree) {
        Err(TestError::Fail(_, game)) => Some(game),
        _ => None,
    }
}

fn main() -> ExitCode {
    let Some(game) = counterexample(1) else {
        eprintln!("no game has refuted the claim");
        return ExitCode::FAILURE;
    };
    println!("// The two-player game and the Petri game have different winners.\n{game}");
    ExitCode::SUCCESS
}

#[test]
fn the_claim_fails_on_a_handful_of_transitions() {
    for seed in 1..=5 {
        let game = counterexample(seed).expect("a race is hidden among so many games");
        assert!(game.net().transition_count() <= 7, "{game}");
    }
}
