//! One table of games against every engine. Each verdict is right, and its evidence is accepted.

use std::fs;
use std::path::Path;

use petrisynth::buchi::Player;
use petrisynth::check::{check, check_refutation};
use petrisynth::decision::Rules;
use petrisynth::game::{Reduction, TwoPlayerGame, TwoPlayerGameError};
use petrisynth::net::{ClassViolation, Control, Effort, RepresentedNet, StopReason, check_class};
use petrisynth::{Answer, Method, Options, Verdict, bounded, solve, synthesize};

use crate::files::{self, in_package};

/// What an engine may spend on a game for which it need not have a verdict.
const STEPS: u64 = 10_000_000;

struct Game {
    name: String,
    net: RepresentedNet,
    verdict: Verdict,
}

impl Game {
    fn new(name: &str, text: impl AsRef<[u8]>, settings: &str, verdict: &str) -> Self {
        Game {
            name: format!("{name} {settings}"),
            net: files::net(text, settings),
            verdict: match verdict {
                "realizable" => Verdict::Realizable,
                "unrealizable" => Verdict::Unrealizable,
                other => panic!("{name} has the verdict {other}"),
            },
        }
    }

    /// The default method must have the verdict, and any other that has one must agree.
    fn run_every_engine(&self) {
        let default = solve(&self.net, &Options::default(), &Control::default()).unwrap();
        assert_eq!(default.verdict(), self.verdict, "{}", self.name);
        self.check_strategy(&default, Method::Auto);
        self.check_refutation(&default);

        let outside = check_class(&self.net, &Control::default()).unwrap();
        for method in [Method::Search, Method::Full, Method::Bounded] {
            let control = Control::default().with_effort(Effort::new(STEPS));
            match solve(&self.net, &Options::default().with_method(method), &control) {
                Ok(answer) if answer.verdict() == Verdict::Unknown => {
                    let is_excused = method == Method::Bounded || outside.is_some();
                    assert!(is_excused, "{}: {method:?} gives {answer:?}", self.name);
                }
                Ok(answer) => {
                    assert_eq!(
                        answer.verdict(),
                        self.verdict,
                        "{} by {method:?}",
                        self.name
                    );
                    self.check_strategy(&answer, method);
                }
                Err(stopped) => assert_eq!(stopped.reason(), StopReason::EffortSpent),
            }
        }
        if outside.is_none() && !self.net.pt().has_goals() {
            self.run_whole_game();
        }
    }

    fn check_strategy(&self, answer: &Answer, method: Method) {
        let control = Control::default();
        let strategy = answer.strategy(&self.net, &control).unwrap();
        assert_eq!(strategy.is_some(), self.verdict == Verdict::Realizable);
        if let Some(strategy) = strategy {
            let judgement = check(self.net.pt(), &strategy, &control).unwrap();
            assert!(
                judgement.wins(),
                "{} by {method:?}: {judgement:?}",
                self.name
            );
        }
    }

    /// A loss has a small refutation, unless a place starves in an endless play, or a deadline is
    /// missed only after many rounds.
    fn check_refutation(&self, answer: &Answer) {
        let (game, control) = (self.net.pt(), Control::default());
        let has_deadline = game.places().any(|place| game.place_name(place) == "Late");
        let is_excused = has_deadline || !game.transient_places().is_empty();
        let effort = if is_excused { STEPS } else { 50 * STEPS };
        let options = bounded::Options::default().with_effort(Some(effort));
        match answer.refutation(&self.net, &options, &control).unwrap() {
            Some(refutation) => {
                let judgement = check_refutation(game, &refutation, &control).unwrap();
                assert!(judgement.refutes(), "{}: {judgement:?}", self.name);
            }
            None => assert!(
                self.verdict == Verdict::Realizable || is_excused,
                "{}",
                self.name
            ),
        }
    }

    /// The paper's rules can miss a race, but they never lose a game that has a strategy.
    fn run_whole_game(&self) {
        let control = Control::default().with_effort(Effort::new(STEPS));
        match TwoPlayerGame::build(&self.net, Rules::Paper, Reduction::Canonical, &control) {
            Ok(whole) if self.verdict == Verdict::Realizable => {
                assert_eq!(whole.winner(), Player::System, "{}", self.name);
            }
            Err(TwoPlayerGameError::Outside(witness)) => panic!("{}: {witness:?}", self.name),
            _ => {}
        }
    }
}

/// Runs the rows of a folder's table that are small and have a verdict.
fn run_table(folder: &Path) {
    let mut rows = files::rows(&folder.join("expected.tsv"));
    rows.retain(|row| row.get("level").is_none_or(|level| level == "small"));
    rows.retain(|row| row["verdict"].ends_with("realizable"));
    rows.retain(|row| row.get("class").is_none_or(|class| class != "unsafe"));
    assert!(!rows.is_empty());
    for row in rows {
        let name = row.get("model").unwrap_or_else(|| &row["file"]);
        let settings = row
            .get("set")
            .filter(|&set| set != "-")
            .map_or("", String::as_str);
        let text = fs::read(folder.join(name)).unwrap();
        Game::new(name, text, settings, &row["verdict"]).run_every_engine();
    }
}

#[test]
fn games_with_goals() {
    run_table(&in_package("../../benches/games/goals"));
}

#[test]
fn games_of_several_environment_players() {
    run_table(&in_package("../../benches/games/players"));
}

#[test]
#[ignore = "a long run, which `.ci/run` makes"]
fn protocols() {
    run_table(&in_package("../../benches/games/protocols"));
}

#[test]
fn plants() {
    run_table(&in_package("../../benches/games/plants"));
}

#[test]
fn traps() {
    run_table(&in_package("tests/data/traps"));
}

#[test]
fn games_that_come_with_adam() {
    if let Some(folder) = files::corpus("../adam-wide") {
        run_table(&folder);
    }
}

#[test]
fn every_engine_decides_the_smallest_games() {
    for (text, verdict) in [
        ("env E\nbad B\ninit E\nboom: -> B", "unrealizable"),
        ("env E\nbad B\ninit E, B", "unrealizable"),
        ("env E\nbad B\ninit E", "realizable"),
        ("env E\nsys A\nt: A -> A", "realizable"),
        ("env E\nsys A\nt: A -> A\ntransient A", "realizable"),
        ("sys A\nbad B\ninit A\nt: A -> B", "unrealizable"),
        ("env E\nsys A\ninit E, A\nt: A -> A", "realizable"),
        (
            "env E\nsys A\ninit E, A\nt: A -> A\ntransient A",
            "unrealizable",
        ),
        (
            "env E, F\nsys A\ninit E, A\nt: E -> F\nnever A, F",
            "unrealizable",
        ),
    ] {
        let game = Game::new(text, text, "", verdict);
        game.run_every_engine();
        for method in [Method::Search, Method::Full] {
            let options = Options::default().with_method(method);
            let answer = solve(&game.net, &options, &Control::default()).unwrap();
            assert_eq!(answer.verdict(), game.verdict, "{text} by {method:?}");
        }
    }
}

#[test]
fn only_bounded_takes_two_environment_tokens() {
    let text = "env E, F, G\nbad B\ninit E\nfork: E -> F, G";
    let (net, control) = (files::net(text, ""), Control::default());
    for (method, verdict) in [
        (Method::Auto, Verdict::Realizable),
        (Method::Bounded, Verdict::Realizable),
        (Method::Search, Verdict::Unknown),
        (Method::Full, Verdict::Unknown),
    ] {
        let answer = solve(&net, &Options::default().with_method(method), &control).unwrap();
        assert_eq!(answer.verdict(), verdict, "{method:?}");
    }
    for rules in [Rules::Paper, Rules::Adam] {
        let whole = TwoPlayerGame::build(&net, rules, Reduction::Canonical, &control);
        let Err(TwoPlayerGameError::Outside(witness)) = whole else {
            panic!("{rules:?}: {whole:?}");
        };
        assert_eq!(witness.violation(), ClassViolation::TwoEnv);
    }

    let synthesis = synthesize(text).unwrap();
    assert_eq!(synthesis.verdict(), Verdict::Realizable);
    let strategy = synthesis.strategy(&control).unwrap().unwrap();
    assert!(check(net.pt(), &strategy, &control).unwrap().wins());
}

#[test]
fn two_threads_give_the_answer_of_one() {
    let text = fs::read(in_package("../../benches/games/protocols/help-desk.hlpg")).unwrap();
    let net = files::net(text, "n=4");
    let [one, two] = [1, 2].map(|threads| {
        solve(
            &net,
            &Options::default(),
            &Control::default().with_threads(threads),
        )
        .unwrap()
    });
    assert_eq!(one.verdict(), Verdict::Realizable);
    assert_eq!(one, two);
}

#[cfg(feature = "serde")]
#[test]
fn a_verdict_is_stored_as_the_command_line_prints_it() {
    let verdicts = [Verdict::Realizable, Verdict::Unrealizable, Verdict::Unknown];
    let text = r#"["realizable","unrealizable","unknown"]"#;
    assert_eq!(serde_json::to_string(&verdicts).unwrap(), text);
    assert_eq!(
        serde_json::from_str::<[Verdict; 3]>(text).unwrap(),
        verdicts
    );
}
