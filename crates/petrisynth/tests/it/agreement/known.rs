//! The oracle and the solver on games whose answers are known.

use petrisynth::formats::ReadErrorKind;
use petrisynth::game::SolveOptions;
use petrisynth::net::ClassViolation::{SystemLoop, TwoEnv, Unsafe};

use super::informed::{self, Choices, Schedule};
use super::judge;
use super::search::{self, Effort, Verdict};
use super::tables::{self, Row};
use super::{learners, oracle, texts};

fn small_games() -> impl Iterator<Item = Row> {
    tables::traps()
        .into_iter()
        .chain(tables::corpus("adam-apt"))
}

#[test]
fn the_oracle_gives_the_known_verdicts() {
    for row in small_games() {
        let Some(verdict) = row.verdict else { continue };
        if row.basis == "definition" || !verdict {
            let found = oracle::is_realizable(row.game().pt(), 500_000);
            assert_eq!(found, Some(verdict), "{row:?}");
        } else {
            assert_ne!(
                oracle::is_realizable(row.game().pt(), 2000),
                Some(false),
                "{row:?}"
            );
        }
    }
}

#[test]
fn the_oracle_finds_a_short_refutation_beside_an_endless_environment() {
    let thrice = |k| format!("idle{k}: Idling -> Idling; move{k}: Start -> Moved;");
    let game = texts::read(&format!(
        "env Idling, Ready; sys Start, Moved; bad Bad; init Idling, Start; {}
        ready: Idling -> Ready; back: Ready, Moved -> Start; fail: Moved -> Bad",
        [1, 2, 3].map(thrice).concat()
    ));
    let verdict = oracle::is_realizable(game.pt(), 20_000);
    assert_eq!(verdict, Some(false));
}

#[test]
fn surveys_give_the_known_classes() {
    for row in small_games() {
        if let Some(game) = row.surveyed() {
            let is_listed = [Unsafe, TwoEnv, SystemLoop]
                .into_iter()
                .any(|v| v.name() == row.class && game.leaves_class_by(v));
            assert!(
                is_listed || (row.class == "inside" && game.is_in_class()),
                "{row:?}"
            );
        }
    }
}

fn assert_rows_hold(rows: Vec<Row>) {
    for row in rows {
        if ["other-condition", "malformed"].contains(&&*row.class) {
            let kind = row.read().expect_err("it is refused").kind();
            let is_malformed = row.class == "malformed" && kind == ReadErrorKind::Malformed;
            assert!(
                is_malformed || kind == ReadErrorKind::Unsupported,
                "{row:?}"
            );
            continue;
        }
        let net = row.game();
        let answer = search::answer(
            &net,
            SolveOptions::default().with_explanation(true),
            5_000_000,
        );
        let answer = answer.unwrap_or_else(|error| panic!("{row:?}: {error}"));
        let found = match answer.unwrap_or_else(|| panic!("{row:?}: a limit is reached")) {
            Verdict::Unknown => None,
            verdict => Some(verdict.is_win()),
        };
        match (found, row.verdict) {
            (Some(found), Some(known)) => assert_eq!(found, known, "{row:?}"),
            (Some(false), None) if row.class != "inside" => {
                assert_eq!(
                    oracle::is_realizable(net.pt(), 500_000),
                    Some(false),
                    "{row:?}"
                );
            }
            (Some(_), None) => {}
            (None, _) => {
                let is_owed = ["inside", "system-loop"].contains(&&*row.class);
                assert!(!is_owed, "{row:?}: no verdict");
            }
        }
    }
}

#[test]
fn the_traps_hold() {
    assert_rows_hold(tables::traps());
}

#[test]
fn adams_examples_hold() {
    assert_rows_hold(tables::corpus("adam-apt"));
}

#[test]
fn adams_high_level_games_hold() {
    assert_rows_hold(tables::corpus("adam-pnml"));
}

#[test]
fn adams_large_examples_hold() {
    let mut rows = tables::corpus("adam-apt-large");
    rows.retain(|row| row.verdict.is_some());
    assert_rows_hold(rows);
}

#[test]
fn all_ways_of_solving_agree_on_the_small_games() {
    for row in small_games() {
        let Some(game) = row.surveyed() else { continue };
        let ruling = judge::judge(&game, Effort::Thorough);
        let ruling = ruling.unwrap_or_else(|error| panic!("{row:?}: {error}"));
        let is_lost = ruling.verdict == Verdict::Unrealizable;
        assert!(ruling.is_decided_by_oracle || !is_lost, "{row:?}");
    }
}

#[test]
fn each_small_game_that_is_lost_inside_the_class_has_a_refutation() {
    for row in small_games().filter(|row| row.class == "inside" && row.verdict == Some(false)) {
        let is_refuted = learners::is_refuted(&row.game(), 1_000_000_000);
        assert_eq!(is_refuted, Ok(true), "{row:?}");
    }
}

#[test]
fn only_the_informed_game_proves_a_loss_that_takes_an_endless_play() {
    for (way_back, is_lost) in [("", true), ("down: Deciding, Lower -> Done;", false)] {
        let game = texts::read(&format!(
            "env Users, Moving; sys Cabin, Deciding, Done, Lower; init Users, Cabin, Lower; {way_back}
            tick: Users, Cabin -> Moving, Deciding; stay: Deciding -> Done;
            tock: Moving, Done -> Users, Cabin; transient Lower"
        ));
        assert_eq!(oracle::is_realizable(game.pt(), 500), None);
        for schedule in [Schedule::SystemFirst, Schedule::Rotating] {
            assert_eq!(
                informed::is_won(game.pt(), schedule, Choices::Binding),
                Some(!is_lost)
            );
        }
    }
}
