//! The solver on streams of random games, and proof that the streams hold hard ones.

use std::collections::BTreeMap;

use petrisynth::formats::{write_apt, write_hlpg};
use petrisynth::net::ClassViolation;

use super::breed::{Breeder, Kind, Merit, Specimen};
use super::judge::{Effort, Verdict, judge, wins_on_paper};
use super::oracle;
use super::sketch::Sketch;

/// The games in each run, unless `PETRISYNTH_GAMES` is set.
const SAMPLE_SIZE: u64 = 600;

/// How many games had each property.
struct Tally(BTreeMap<&'static str, u64>);

impl Tally {
    #[track_caller]
    fn assert_share(&self, property: &str, percent: u64) {
        let (count, all) = (self.0[property], self.0["games"]);
        // A handful of games has no shares to speak of.
        assert!(
            all < SAMPLE_SIZE || count * 100 >= all * percent,
            "{property}: only {count} of {all}"
        );
    }
}

fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} is not a number"))
    };
    std::env::var(name).map_or(default, parse)
}

/// Judges the games of a run. A long run is four streams, each on its own thread.
fn run(kind: Kind) -> Tally {
    let seed = setting("PETRISYNTH_SEED", 1);
    let games = setting("PETRISYNTH_GAMES", SAMPLE_SIZE);
    let stream_count = if games < 10_000 { 1 } else { 4 };
    let mut tally = BTreeMap::new();
    std::thread::scope(|scope| {
        let start = |i| {
            let (seed, games) = (seed ^ (i << 32), (games + i) / stream_count);
            scope.spawn(move || judge_stream(kind, seed, games))
        };
        for stream in (0..stream_count).map(start).collect::<Vec<_>>() {
            for (property, count) in stream.join().expect("the judges agree").0 {
                *tally.entry(property).or_default() += count;
            }
        }
    });
    println!("{kind:?} games of seed {seed}: {tally:#?}");
    // Every loss has a finite refutation, and the oracle must find all but the odd one.
    assert!(tally["lost, but too hard for the oracle"] <= games / 20_000);
    Tally(tally)
}

/// Prints small counterexamples for each kind of disagreement, and panics at the end if there is one.
fn judge_stream(kind: Kind, seed: u64, games: u64) -> Tally {
    let mut breeder = Breeder::new(kind, seed);
    let mut tally = BTreeMap::new();
    let mut failures = BTreeMap::new();
    for index in 0..games {
        let specimen = breeder.next_specimen();
        let is_thorough = index < SAMPLE_SIZE / 4 || index % 16 == 0;
        let effort = if is_thorough {
            Effort::Thorough
        } else {
            Effort::Quick
        };
        let ruling = match judge(&specimen, effort) {
            Ok(ruling) => ruling,
            Err(error) => {
                let count = failures.entry(failure_kind(&error)).or_insert(0);
                if *count < 2 {
                    eprintln!("game {index} of seed {seed}: {error}");
                    eprintln!("shrunk: {}", report(&specimen.sketch, &error));
                }
                *count += 1;
                continue;
            }
        };
        let Specimen { net, survey, .. } = &specimen;
        let verdict = ruling.verdict;
        let is_unconfirmed = verdict == Verdict::Unrealizable && !ruling.is_decided_by_oracle;
        if is_unconfirmed {
            eprintln!("game {index} of seed {seed} is too hard for the oracle:");
            eprintln!("{}", text(&specimen.sketch));
        }
        let is_hidden_race =
            verdict == Verdict::Unrealizable && survey.is_inside() && wins_on_paper(net);
        if is_hidden_race {
            breeder.keep(&specimen, Merit::HiddenRace);
        }
        let needs_memory =
            verdict == Verdict::Realizable && oracle::is_lost_without_memory(net.pt());
        if needs_memory {
            breeder.keep(&specimen, Merit::Memory);
        }
        let is_symmetric = specimen.is_symmetric();
        let leaves_by = |violation| survey.violations.contains(&violation);
        for (property, holds) in [
            ("games", true),
            ("judged thoroughly", is_thorough),
            ("realizable", verdict == Verdict::Realizable),
            ("unrealizable", verdict == Verdict::Unrealizable),
            ("unknown", verdict == Verdict::Unknown),
            ("decided by the oracle", ruling.is_decided_by_oracle),
            ("lost, but too hard for the oracle", is_unconfirmed),
            ("solved in full", ruling.is_solved_in_full),
            ("wrong on paper", is_hidden_race),
            ("won only with memory", needs_memory),
            ("symmetric", is_symmetric),
            ("symmetric, wrong on paper", is_symmetric && is_hidden_race),
            (
                "symmetric, won only with memory",
                is_symmetric && needs_memory,
            ),
            ("unsafe", leaves_by(ClassViolation::Unsafe)),
            ("two-env", leaves_by(ClassViolation::TwoEnv)),
            ("system-loop", leaves_by(ClassViolation::SystemLoop)),
        ] {
            *tally.entry(property).or_default() += u64::from(holds);
        }
    }
    assert!(failures.is_empty(), "disagreements: {failures:#?}");
    Tally(tally)
}

/// The start of a message, before its details.
fn failure_kind(error: &str) -> String {
    error.split(':').next().unwrap().to_owned()
}

/// Shrinks a game while it fails in the same way, and shows it.
fn report(sketch: &Sketch, error: &str) -> String {
    let failure = |sketch: &Sketch| judge(&Specimen::new(sketch.clone())?, Effort::Thorough).err();
    let small = (sketch.clone())
        .shrunk(|sketch| failure(sketch).is_some_and(|e| failure_kind(&e) == failure_kind(error)));
    format!("{}\n{}", failure(&small).unwrap(), text(&small))
}

fn text(sketch: &Sketch) -> String {
    let mut text = Vec::new();
    if sketch.classes.is_empty() {
        write_apt(sketch.represented().pt(), &mut text).unwrap();
    } else {
        write_hlpg(&sketch.net().unwrap(), &mut text).unwrap();
    }
    String::from_utf8(text).unwrap()
}

#[test]
fn finite_games() {
    let tally = run(Kind::Finite);
    let undecided = tally.0["games"] - tally.0["decided by the oracle"];
    assert_eq!(undecided, tally.0["lost, but too hard for the oracle"]);
    tally.assert_share("solved in full", 15);
    tally.assert_share("realizable", 25);
    tally.assert_share("wrong on paper", 8);
    tally.assert_share("won only with memory", 3);
    tally.assert_share("symmetric", 20);
    tally.assert_share("symmetric, wrong on paper", 1);
}

#[test]
fn endless_games() {
    let tally = run(Kind::Endless);
    tally.assert_share("solved in full", 10);
    tally.assert_share("realizable", 25);
    tally.assert_share("wrong on paper", 5);
    tally.assert_share("won only with memory", 3);
    tally.assert_share("symmetric", 20);
}

#[test]
fn games_that_leave_the_class() {
    let tally = run(Kind::Stray);
    for property in [
        "realizable",
        "unrealizable",
        "unknown",
        "unsafe",
        "two-env",
        "system-loop",
    ] {
        tally.assert_share(property, 5);
    }
}
