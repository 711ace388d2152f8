//! The oracle and the solver on games whose answers are known.

use petrisynth::formats::ReadErrorKind;
use petrisynth::game::SolveOptions;

use super::breed::Specimen;
use super::judge::{self, Effort, Verdict};
use super::oracle;
use super::sketch::Sketch;
use super::survey::Survey;
use super::tables::{self, Row};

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
    let mut sketch = Sketch::default();
    let [idling, ready, start, moved, bad] = [0, 0, 1, 1, 1].map(|player| sketch.add_place(player));
    (sketch.places[idling].tokens, sketch.places[start].tokens) = (1, 1);
    sketch.places[bad].is_bad = true;
    for _ in 0..3 {
        sketch.add_transition(&[idling], &[idling]);
        sketch.add_transition(&[start], &[moved]);
    }
    sketch.add_transition(&[idling], &[ready]);
    sketch.add_transition(&[ready, moved], &[start]);
    sketch.add_transition(&[moved], &[bad]);
    let verdict = oracle::is_realizable(sketch.represented().pt(), 20_000);
    assert_eq!(verdict, Some(false));
}

#[test]
fn surveys_give_the_known_classes() {
    for row in small_games() {
        if let Some(survey) = row.read().ok().and_then(|net| Survey::of(net.pt())) {
            let is_listed = survey.violations.iter().any(|v| v.name() == row.class);
            assert!(
                is_listed || (row.class == "inside" && survey.is_inside()),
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
        let answer = judge::answer(
            &net,
            SolveOptions::default().with_explanation(true),
            5_000_000,
        );
        let answer = answer.unwrap_or_else(|error| panic!("{row:?}: {error}"));
        let found = match answer.unwrap_or_else(|| panic!("{row:?}: a limit is reached")) {
            Verdict::Unknown => None,
            verdict => Some(verdict == Verdict::Realizable),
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
            (None, known) => {
                let is_owed =
                    row.class == "inside" || (row.class == "system-loop" && known.is_some());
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
        let Ok(net) = row.read() else { continue };
        let Some(survey) = Survey::of(net.pt()) else {
            continue;
        };
        let sketch = Sketch::from(net.pt());
        let specimen = Specimen {
            sketch,
            net,
            survey,
        };
        let ruling = judge::judge(&specimen, Effort::Thorough);
        let ruling = ruling.unwrap_or_else(|error| panic!("{row:?}: {error}"));
        let is_lost = ruling.verdict == judge::Verdict::Unrealizable;
        assert!(ruling.is_decided_by_oracle || !is_lost, "{row:?}");
    }
}
