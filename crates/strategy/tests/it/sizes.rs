//! Strategies for several players that read the same, and win, at every size.

use petrisynth_net::Control;
use petrisynth_strategy::{Options, Source, make_high_level, make_net};

use crate::support::{assert_file_wins, bench_text, file, learned, net};

/// Solves at `n=4` with the next sizes at hand. The file has to be short, and to win at 5 and 8.
fn general(game: &str) -> String {
    let (own, others) = (net(game, "n=4"), ["n=5", "n=6"].map(|size| net(game, size)));
    let options = Options::default().with_other_sizes(&others);
    let found = learned(&own);
    let strategy = make_high_level(&own, Source::Net(&found), &options, &Control::default());
    let (text, free) = file(&strategy.unwrap(), game, "n=4");
    assert!(free.contains(&"n".to_owned()), "{text}");
    assert!(text.len() <= 3 * game.len(), "{text}");
    for size in ["n=4", "n=5", "n=8"] {
        assert_file_wins(&net(game, size), &text, size);
    }
    text
}

#[test]
fn an_arbiter_polls_the_next_client() {
    let text = general(&bench_text("players/arbiter.hlpg"));
    assert!(text.contains("class Client = cyclic c[n]"), "{text}");
    assert!(
        text.contains("grant: Wait(x), Arbiter(pred(x)) ->"),
        "{text}"
    );
}

#[test]
fn philosophers_take_turns_with_their_neighbours() {
    general(&bench_text("players/philosophers.hlpg"));
}

#[test]
fn a_sweep_knows_its_last_player_at_any_size() {
    let text = general(
        "param n = 3; class Pupil = 1..n; var p : Pupil
         env Asleep, Awake, Aboard : Pupil; sys Teacher, Left
         init Asleep(Pupil), Teacher
         wake:  Asleep(p) -> Awake(p)
         board: Awake(p), Teacher -> Aboard(p), Teacher
         go:    Teacher -> Left
         never Left, Asleep(p)
         never Left, Awake(p)
         transient Teacher",
    );
    assert!(text.contains("cyclic 1..n"), "{text}");
}

#[test]
fn a_large_game_gets_the_strategy_of_a_small_one() {
    let game = bench_text("players/printer.hlpg");
    let (own, others) = (net(&game, "n=9"), [net(&game, "n=5")]);
    let options = Options::default().with_other_sizes(&others);
    let found = learned(&own);
    let strategy = make_high_level(&own, Source::Net(&found), &options, &Control::default());
    let (text, _) = file(&strategy.unwrap(), &game, "n=9");
    assert_file_wins(&own, &text, "");
    assert_file_wins(&net(&game, "n=3"), &text, "n=3");
}

#[test]
fn another_game_among_the_sizes_is_ignored() {
    let game = bench_text("players/printer.hlpg");
    let (own, others) = (
        net(&game, "n=3"),
        [net(bench_text("players/arbiter.hlpg"), "n=2")],
    );
    let found = learned(&own);
    let [with, without] = [&others[..], &[]].map(|others| {
        let options = Options::default().with_other_sizes(others);
        let strategy = make_high_level(&own, Source::Net(&found), &options, &Control::default());
        file(&strategy.unwrap(), &game, "n=3").0
    });
    assert_eq!(with, without);
}

#[test]
fn no_effort_still_gives_strategies_that_win() {
    let game = bench_text("players/arbiter.hlpg");
    let (own, control) = (net(&game, "n=3"), Control::default());
    let (found, options) = (learned(&own), Options::default().with_effort(0));
    let strategy = make_net(&own, Source::Net(&found), &options, &control).unwrap();
    crate::support::assert_wins(&own, &strategy);
    let strategy = make_high_level(&own, Source::Net(&found), &options, &control).unwrap();
    assert_file_wins(&own, &file(&strategy, &game, "n=3").0, "");
}

#[test]
fn stations_that_know_only_their_own_actions_pass_a_token_round() {
    general(&bench_text("processes/token-ring.hlpg"));
}
