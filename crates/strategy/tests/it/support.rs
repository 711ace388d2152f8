//! Games, and what the solvers make of them.

use std::path::Path;

use petrisynth_decision::Plan;
use petrisynth_formats::{Document, ReadOptions, read, write_hlpg_strategy};
use petrisynth_game::{Method, Outcome, SolveOptions, solve};
use petrisynth_net::arbitrary::{GameKind, RandomGame, game_of_kind};
use petrisynth_net::{
    Control, PlaceId, PtNet, RepresentedNet, SymmetricNet, TransitionId, check_class,
};
use petrisynth_strategy::{check, translate};
use proptest::prelude::*;
use proptest::strategy::Union;
use proptest::test_runner::RngSeed;

/// A file's contents, read with settings such as `m=3,o=2`.
fn document(contents: impl AsRef<[u8]>, settings: &str) -> Document {
    let mut settings = settings.split_terminator(',');
    let options = settings.try_fold(ReadOptions::new(), ReadOptions::with_assignment);
    read(contents.as_ref(), &options.unwrap()).unwrap()
}

pub(crate) fn net(contents: impl AsRef<[u8]>, settings: &str) -> RepresentedNet {
    RepresentedNet::new(document(contents, settings).net(), &Control::default()).unwrap()
}

fn text(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

pub(crate) fn example_text(name: &str) -> String {
    text(&format!("../petrisynth/games/{name}.hlpg"))
}

pub(crate) fn bench_text(path: &str) -> String {
    text(&format!("../../benches/games/{path}"))
}

pub(crate) fn example(name: &str, settings: &str) -> RepresentedNet {
    net(example_text(name), settings)
}

pub(crate) fn bench_game(path: &str, settings: &str) -> RepresentedNet {
    net(bench_text(path), settings)
}

/// The text of a high-level strategy, and the parameters that it leaves free.
pub(crate) fn file(strategy: &SymmetricNet, game: &str, settings: &str) -> (String, Vec<String>) {
    let mut text = Vec::new();
    let free = write_hlpg_strategy(strategy, &document(game, settings), &mut text).unwrap();
    (String::from_utf8(text).unwrap(), free)
}

#[track_caller]
pub(crate) fn assert_file_wins(game: &RepresentedNet, strategy: &str, settings: &str) {
    let judgement = check(game.pt(), net(strategy, settings).pt(), &Control::default()).unwrap();
    assert!(
        judgement.wins(),
        "{judgement:?} with {settings}:\n{strategy}"
    );
}

/// The strategy that the learners find.
pub(crate) fn learned(game: &RepresentedNet) -> PtNet {
    match petrisynth_bounded::solve(game, &Default::default(), &Control::default()).unwrap() {
        petrisynth_bounded::Outcome::Realizable(strategy) => strategy.into_net(),
        outcome => panic!("{outcome:?}"),
    }
}

/// The plan for a game that is realizable, and not too hard for so many steps.
pub(crate) fn plan_within(game: &RepresentedNet, method: Method, steps: u64) -> Option<Plan> {
    let options = SolveOptions::default().with_method(method);
    match solve(game, &options, &Control::default().part(steps)) {
        Ok(Outcome::Realizable(plan)) => Some(plan),
        _ => None,
    }
}

pub(crate) fn plan(game: &RepresentedNet) -> Plan {
    plan_within(game, Method::Search, u64::MAX).unwrap()
}

/// Solving is not under test here, so the few hard ones among the random games are passed over.
pub(crate) fn quick_plan(game: &RepresentedNet, method: Method) -> Option<Plan> {
    plan_within(game, method, 300_000)
}

#[track_caller]
pub(crate) fn assert_wins(game: &RepresentedNet, strategy: &PtNet) {
    let judgement = check(game.pt(), strategy, &Control::default()).unwrap();
    assert!(judgement.wins(), "{}", judgement.flaw().unwrap());
}

#[track_caller]
pub(crate) fn translated(game: &RepresentedNet, plan: &Plan) -> PtNet {
    let strategy = translate(game, plan, &Control::default()).unwrap();
    assert_wins(game, &strategy);
    if !plan.has_system_loop() {
        let witness = check_class(&RepresentedNet::from(&strategy), &Control::default());
        assert_eq!(witness.unwrap(), None, "the strategy must come to rest");
    }
    strategy
}

#[track_caller]
pub(crate) fn strategy(game: &RepresentedNet) -> PtNet {
    translated(game, &plan(game))
}

pub(crate) fn place(game: &RepresentedNet, name: &str) -> PlaceId {
    game.pt().find_place(name).unwrap()
}

pub(crate) fn transitions(game: &RepresentedNet, names: &str) -> Vec<TransitionId> {
    let find = |name| game.pt().find_transition(name).unwrap();
    names.split_whitespace().map(find).collect()
}

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(13),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Symmetric games of all kinds for which the engines make plans: with goals, and with system loops.
pub(crate) fn random_game() -> impl Strategy<Value = RandomGame> {
    use GameKind::{Endless, Finite, Forbidden, SystemLoop, Transient};
    let kinds = [Finite, Endless, Forbidden, Transient, SystemLoop];
    Union::new(kinds.map(game_of_kind))
}
