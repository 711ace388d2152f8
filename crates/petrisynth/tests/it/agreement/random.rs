//! The engines on streams of random games, and proof that the streams hold hard ones.

use std::collections::BTreeMap;

use petrisynth::net::ClassViolation::{SystemLoop, TwoEnv, Unsafe};
use petrisynth::net::arbitrary::{GameKind, RandomGame};

use super::breed::{Breeder, Case, is_symmetric, shrunk};
use super::judge::{Ruling, judge};
use super::merits::{ENDLESS_LOSS, HIDDEN_COMBINATION, HIDDEN_RACE, LOOP, MEMORY, merit};
use super::search::{Effort, Verdict};

/// The games in each run, unless `PETRISYNTH_GAMES` is set.
const SAMPLE_SIZE: u64 = 300;

const UNPROVED: &str = "lost, but too hard for the oracles";
const UNPROVED_STARVATION: &str = "lost with transient places, but too hard for the oracles";

/// How many games had each property, and how many of those were symmetric.
#[derive(Default)]
struct Tally(BTreeMap<&'static str, [u64; 2]>);

impl Tally {
    fn add(&mut self, property: &'static str, [games, symmetric]: [u64; 2]) {
        let counts = self.0.entry(property).or_default();
        *counts = [counts[0] + games, counts[1] + symmetric];
    }

    fn counts(&self, property: &str) -> [u64; 2] {
        self.0.get(property).copied().unwrap_or_default()
    }

    /// Asserts of each property that it holds of so many games in a hundred, some of them symmetric.
    #[track_caller]
    fn assert_shares(&self, shares: &[(&str, u64)]) {
        let [all, _] = self.counts("games");
        // A handful of games has no shares to speak of.
        for &(property, percent) in shares.iter().filter(|_| all >= SAMPLE_SIZE) {
            let [count, symmetric] = self.counts(property);
            assert!(
                count * 100 >= all * percent,
                "{property}: only {count} of {all}"
            );
            assert!(
                symmetric * 20 >= count,
                "{property}: only {symmetric} are symmetric"
            );
        }
    }
}

pub(super) fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} is not a number"))
    };
    std::env::var(name).map_or(default, parse)
}

/// Judges the games of a run. A long run is four streams, each on its own thread.
fn run(kind: GameKind) -> Tally {
    let seed = setting("PETRISYNTH_SEED", 1);
    let games = setting("PETRISYNTH_GAMES", SAMPLE_SIZE);
    let stream_count = if games < 10_000 { 1 } else { 4 };
    let mut tally = Tally::default();
    std::thread::scope(|scope| {
        let start = |i| {
            let (seed, games) = (seed ^ (i << 32), (games + i) / stream_count);
            scope.spawn(move || judge_stream(kind, seed, games))
        };
        for stream in (0..stream_count).map(start).collect::<Vec<_>>() {
            for (property, counts) in stream.join().expect("the judges agree").0 {
                tally.add(property, counts);
            }
        }
    });
    let line = |(property, [all, symmetric]): (_, &[u64; 2])| {
        format!("{all:>7} {symmetric:>7}  {property}\n")
    };
    let lines: String = tally.0.iter().map(line).collect();
    println!("{kind:?}, seed {seed}: all games, and the symmetric ones\n{lines}");
    // A loss in a finite play has a refutation, and the oracle must find all but the odd one. For a
    // loss in an endless play the oracles are not complete.
    assert!(tally.counts(UNPROVED)[0] <= games / 20_000);
    assert!(tally.counts(UNPROVED_STARVATION)[0] <= 1 + games / 50);
    tally
}

/// Prints small counterexamples for each kind of disagreement, and panics at the end if there is one.
fn judge_stream(kind: GameKind, seed: u64, games: u64) -> Tally {
    let mut breeder = Breeder::new(kind, seed);
    let (mut tally, mut failures) = (Tally::default(), BTreeMap::new());
    for index in 0..games {
        let case = breeder.next_case();
        let game = case.current();
        let is_thorough = index < SAMPLE_SIZE / 10 || index % 16 == 0;
        match judge(
            &game,
            if is_thorough {
                Effort::Thorough
            } else {
                Effort::Quick
            },
        ) {
            Ok(ruling) => {
                let merit = merit(&game, ruling.verdict);
                merit.inspect(|merit| breeder.keep(&game, merit));
                let thorough = is_thorough.then_some("judged thoroughly");
                for property in properties(&game, &ruling).chain(merit).chain(thorough) {
                    tally.add(property, [1, u64::from(is_symmetric(&game))]);
                    if property == UNPROVED || property == UNPROVED_STARVATION {
                        eprintln!("game {index} of seed {seed} is {property}:\n{game}");
                    }
                }
            }
            Err(error) => {
                let count = failures.entry(failure_kind(&error).to_owned()).or_insert(0);
                if *count < 2 {
                    eprintln!(
                        "game {index} of seed {seed}: {error}\n{}",
                        report(case, &error)
                    );
                }
                *count += 1;
            }
        }
    }
    assert!(failures.is_empty(), "disagreements: {failures:#?}");
    tally
}

fn properties(game: &RandomGame, ruling: &Ruling) -> impl Iterator<Item = &'static str> + use<> {
    let is_unproved = ruling.verdict == Verdict::Unrealizable && !ruling.is_decided_by_oracle;
    let has_transient = !game.represented().pt().transient_places().is_empty();
    let properties = [
        ("games", true),
        ("realizable", ruling.verdict.is_win()),
        ("unrealizable", ruling.verdict == Verdict::Unrealizable),
        ("unknown", ruling.verdict == Verdict::Unknown),
        ("decided by an oracle", ruling.is_decided_by_oracle),
        ("decided by the learners", ruling.is_decided_by_learners),
        ("solved in full", ruling.is_solved_in_full),
        (UNPROVED, is_unproved && !has_transient),
        (UNPROVED_STARVATION, is_unproved && has_transient),
        ("with goals", game.represented().pt().has_goals()),
        ("unsafe", game.leaves_class_by(Unsafe)),
        ("two-env", game.leaves_class_by(TwoEnv)),
        ("system-loop", game.leaves_class_by(SystemLoop)),
    ];
    properties
        .into_iter()
        .filter_map(|(property, holds)| holds.then_some(property))
}

/// The start of a message, before its details.
fn failure_kind(error: &str) -> &str {
    error.split(':').next().unwrap()
}

/// Shrinks a game while it fails in the same way, and shows it.
fn report(case: Case, error: &str) -> String {
    let failure = |game: &RandomGame| judge(game, Effort::Thorough).err();
    let small = shrunk(case, |game| {
        failure(game).is_some_and(|e| failure_kind(&e) == failure_kind(error))
    });
    format!("shrunk: {}\n{small}", failure(&small).unwrap_or_default())
}

/// What every stream must hold.
const BOTH_VERDICTS: [(&str, u64); 2] = [("realizable", 20), ("unrealizable", 15)];

fn run_finite(kind: GameKind) -> Tally {
    let tally = run(kind);
    let [games, unknown, decided] =
        ["games", "unknown", "decided by an oracle"].map(|p| tally.counts(p)[0]);
    // A few games have more plays than the learners are given the time for.
    assert!(unknown <= games / 50);
    // Fewer still are too large for the oracle. The checker alone vouches for a win among them.
    assert!(games - unknown - decided <= games / 1000);
    tally
}

#[test]
fn finite_games() {
    let tally = run_finite(GameKind::Finite);
    tally.assert_shares(&BOTH_VERDICTS);
    tally.assert_shares(&[("solved in full", 15), (HIDDEN_RACE, 8), (MEMORY, 3)]);
}

#[test]
fn endless_games() {
    let tally = run(GameKind::Endless);
    tally.assert_shares(&BOTH_VERDICTS);
    tally.assert_shares(&[("solved in full", 10), (HIDDEN_RACE, 5), (MEMORY, 3)]);
}

#[test]
fn forbidden_combinations() {
    let tally = run(GameKind::Forbidden);
    tally.assert_shares(&BOTH_VERDICTS);
    tally.assert_shares(&[("solved in full", 15), (HIDDEN_COMBINATION, 8)]);
}

#[test]
fn transient_places() {
    let tally = run(GameKind::Transient);
    tally.assert_shares(&BOTH_VERDICTS);
    tally.assert_shares(&[("solved in full", 10), (ENDLESS_LOSS, 8)]);
}

#[test]
fn system_loops() {
    let tally = run(GameKind::SystemLoop);
    tally.assert_shares(&BOTH_VERDICTS);
    tally.assert_shares(&[("solved in full", 10), (LOOP, 8), ("with goals", 20)]);
}

#[test]
fn several_players_and_finite_plays() {
    let tally = run_finite(GameKind::FinitePlayers);
    tally.assert_shares(&BOTH_VERDICTS);
    tally.assert_shares(&[(MEMORY, 3), ("with goals", 20)]);
}

#[test]
fn several_players_and_endless_plays() {
    let tally = run(GameKind::EndlessPlayers);
    tally.assert_shares(&BOTH_VERDICTS);
    tally.assert_shares(&[
        (MEMORY, 3),
        ("with goals", 20),
        ("decided by the learners", 60),
    ]);
}

#[test]
fn games_that_leave_the_class() {
    let tally = run(GameKind::Any);
    tally.assert_shares(&BOTH_VERDICTS);
    tally.assert_shares(&["unknown", "unsafe", "two-env", "system-loop"].map(|p| (p, 5)));
}
