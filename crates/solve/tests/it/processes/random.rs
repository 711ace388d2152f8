//! The comparisons on a stream of random games, and proof that the stream holds all kinds.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use petrisynth_formats::write_hlpg;
use petrisynth_net::{PtNet, RepresentedNet, Statement};

use super::game::{Game, Survey};
use super::generator::{random_game, smaller_games};
use super::search::{Ruling, rule};
use super::tally::Tally;
use super::twins::random_twins;
use super::{checker, solver};
use crate::support;

/// The number of games, unless `PETRISYNTH_GAMES` is set.
const SAMPLE_SIZE: u64 = 140;
/// Larger games are passed over.
const MAX_MARKINGS: usize = 100;
/// So many games are drawn at most, to find one that a given statement decides.
const DRAWS: usize = 25;

/// A game, with what the oracle knows of it.
pub(super) struct Case {
    pub(super) net: RepresentedNet,
    pub(super) game: Game,
    pub(super) survey: Survey,
    pub(super) ruling: Ruling,
    /// The machines of the ruling's winner.
    pub(super) strategy: Option<PtNet>,
}

impl Case {
    fn new(net: RepresentedNet, rng: &mut Rng) -> Self {
        let game = Game::of(net.pt());
        let survey = game.survey();
        let mut ruling = rule(&game, survey.is_finite, rng);
        let strategy = (ruling.winner.as_mut()).map(|winner| winner.write(&game, net.pt()));
        Self {
            net,
            game,
            survey,
            ruling,
            strategy,
        }
    }
}

/// The game's survey, if the oracle can take it. With causal memory a strategy may keep two tokens of
/// one place on different copies, which the oracle cannot.
fn admit(game: &Game) -> Option<Survey> {
    let survey = game.survey();
    let is_small = survey.markings.len() <= MAX_MARKINGS;
    (is_small && (survey.is_safe || !game.processes.is_empty())).then_some(survey)
}

fn verdict(game: &Game, rng: &mut Rng) -> Option<bool> {
    rule(game, admit(game)?.is_finite, rng).verdict()
}

/// The game of this number. In turn, each statement gets a game that it is likely to decide, one game
/// is taken as it comes, and one is symmetric.
fn draw(index: u64, rng: &mut Rng) -> RepresentedNet {
    let turn = (index % (Statement::ALL.len() as u64 + 2)) as usize;
    let mut draws = 0;
    loop {
        if turn > Statement::ALL.len() {
            let net = support::game(&random_twins(rng), "");
            if admit(&Game::of(net.pt())).is_some() {
                return net;
            }
            continue;
        }
        let game = random_game(rng);
        let plainer = match Statement::ALL.get(turn) {
            Some(&statement) => game.without(statement),
            None => Statement::ALL.iter().find_map(|&any| game.without(any)),
        };
        let Some(plainer) = plainer.filter(|_| admit(&game).is_some()) else {
            continue;
        };
        draws += 1;
        let mut differs = || Some(verdict(&game, rng)? != verdict(&plainer, rng)?);
        if turn == Statement::ALL.len() || draws == DRAWS || differs() == Some(true) {
            return game.to_net().into();
        }
    }
}

/// Makes all comparisons on a game, and on each game that has a statement less and another verdict.
fn examine(net: RepresentedNet, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
    let case = Case::new(net, rng);
    describe(&case, tally);
    let (game, net) = (&case.game, case.net.pt());
    checker::compare_on_machines(game, net, rng, tally)?;
    if let Some(strategy) = &case.strategy {
        let wins = checker::compare(game, net, strategy, tally)?;
        ensure!(wins, "the oracle's machines fail its own judge");
    }
    let refutation = solver::compare(&case, rng, tally)?;

    for statement in Statement::ALL.iter().copied() {
        let Some(plainer) = game.without(statement).filter(|game| admit(game).is_some()) else {
            continue;
        };
        let plainer = Case::new(plainer.to_net_like(net).into(), rng);
        let verdicts = case.ruling.verdict().zip(plainer.ruling.verdict());
        if verdicts.is_none_or(|(with, without)| with == without) {
            continue;
        }
        tally.add(format!("decided by `{statement}`"));
        let other = solver::compare(&plainer, rng, tally)
            .map_err(|error| format!("{error}\nThis is without `{statement}`."))?;
        // The evidence for one of the two games is as near as can be to evidence for the other.
        let (won, lost, refutation) = match case.strategy {
            Some(_) => (&case, &plainer, &other),
            None => (&plainer, &case, &refutation),
        };
        let strategy = won.strategy.as_ref().unwrap();
        checker::compare(&lost.game, lost.net.pt(), strategy, tally)?;
        if let Some(refutation) = refutation {
            solver::reject(won.net.pt(), refutation, tally)?;
        }
    }
    Ok(())
}

fn describe(case: &Case, tally: &mut Tally) {
    let (ruling, is_won) = (&case.ruling, case.strategy.is_some());
    tally.add("games");
    tally.add_if(case.game.processes.is_empty(), "games: no process");
    tally.add_if(case.survey.is_finite, "games: finite");
    tally.add_if(!case.survey.is_safe, "games: not safe");
    tally.add(match ruling.verdict() {
        Some(true) => "oracle: won",
        Some(false) if ruling.is_lost => "oracle: lost",
        Some(false) => "oracle: no small machines",
        None => "oracle: too hard",
    });
    let needs_memory = is_won && ruling.too_few_copies > 0;
    tally.add_if(needs_memory, "oracle: won only with memory");
}

/// The disagreement on a game, if there is one.
fn failure(net: RepresentedNet, seed: u64, tally: &mut Tally) -> Option<String> {
    let examine = AssertUnwindSafe(|| examine(net, &mut Rng::with_seed(seed), tally));
    catch_unwind(examine).map_or(Some("a panic".to_owned()), Result::err)
}

/// The start of a message, before its details.
fn kind(error: &str) -> &str {
    error.split([':', '\n']).next().unwrap()
}

/// Shrinks a game while it fails in the same way, and shows it.
fn report(mut net: RepresentedNet, mut error: String, seed: u64) -> String {
    let fails_alike = |game: &Game, error: &str| {
        admit(game)?;
        let net = RepresentedNet::from(game.to_net());
        let again = failure(net.clone(), seed, &mut Tally::default())?;
        (kind(&again) == kind(error)).then_some((net, again))
    };
    while let Some(smaller) =
        (smaller_games(&Game::of(net.pt())).iter()).find_map(|game| fails_alike(game, &error))
    {
        (net, error) = smaller;
    }
    let mut text = Vec::new();
    write_hlpg(net.symmetric(), &mut text).unwrap();
    format!("{error}\n{}", String::from_utf8(text).unwrap())
}

fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| (text.parse()).unwrap_or_else(|_| panic!("{name} is not a number"));
    std::env::var(name).map_or(default, parse)
}

/// How often each case must come up, for a hundred games.
const SHARES: &[(&str, u64)] = &[
    ("decided by `eventually`", 15),
    ("decided by `fair`", 1),
    ("decided by `hidden`", 5),
    ("decided by `process`", 5),
    ("decided by `uncontrollable`", 5),
    ("check: flaws with a loop", 10),
    ("oracle: won", 20),
    ("oracle: lost", 25),
];

#[test]
fn the_checker_and_the_solver_agree_with_the_oracle() {
    let games = setting("PETRISYNTH_GAMES", SAMPLE_SIZE);
    let mut seeds = Rng::with_seed(setting("PETRISYNTH_SEED", 1));
    let (mut tally, mut failures) = (Tally::default(), BTreeMap::new());
    for index in 0..games {
        let (net, seed) = (draw(index, &mut seeds.fork()), seeds.u64(..));
        if let Some(error) = failure(net.clone(), seed, &mut tally) {
            let count = failures.entry(kind(&error).to_owned()).or_insert(0);
            *count += 1;
            if *count <= 2 {
                eprintln!("game {index}: {}", report(net, error, seed));
            }
        }
    }
    println!("{tally}");
    assert!(failures.is_empty(), "disagreements: {failures:#?}");

    for method in ["Auto", "Bounded"] {
        let missed = tally.count(&format!("{method}: misses the oracle's win"));
        assert!(missed <= 1 + games / 200, "{method} misses {missed} wins");
    }
    // A handful of games has no shares to speak of.
    for &(case, percent) in SHARES.iter().filter(|_| games >= SAMPLE_SIZE) {
        let count = tally.count(case);
        assert!(count * 100 >= games * percent, "{case}: only {count}");
    }
}
