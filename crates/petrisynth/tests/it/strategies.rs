//! Strategies as small nets, as controllers and as automata. The checker judges every net.

use std::collections::BTreeSet;

use petrisynth::decision::{CommitmentSet, Decision, DecisionSet, Plan, PlanBuilder, Round};
use petrisynth::game::{Method, Outcome, SolveOptions, solve};
use petrisynth::net::arbitrary::{GameKind, RandomGame, game_of_kind};
use petrisynth::net::{
    Control, Limit, Limits, Marking, PlaceId, PtNet, PtNetBuilder, RepresentedNet, StopReason,
    Symmetry, TransitionId, check_class,
};
use petrisynth::strategy::{
    Automaton, Controller, ControllerError, LabelError, Token, check, shrink, translate,
};
use proptest::prelude::*;
use proptest::strategy::Union;
use proptest::test_runner::RngSeed;

use crate::files::{example, in_package, net};

/// The plan for a game that is realizable, and not too hard for so many steps.
fn plan_within(game: &RepresentedNet, method: Method, steps: u64) -> Option<Plan> {
    let options = SolveOptions::default().with_method(method);
    match solve(game, &options, &Control::default().part(steps)) {
        Ok(Outcome::Realizable(plan)) => Some(plan),
        _ => None,
    }
}

fn plan(game: &RepresentedNet) -> Plan {
    plan_within(game, Method::Search, u64::MAX).unwrap()
}

/// Solving is not under test here, so the few hard ones among the random games are passed over.
fn quick_plan(game: &RepresentedNet, method: Method) -> Option<Plan> {
    plan_within(game, method, 300_000)
}

#[track_caller]
fn assert_wins(game: &RepresentedNet, strategy: &PtNet) {
    let judgement = check(game.pt(), strategy, &Control::default()).unwrap();
    assert!(judgement.wins(), "{}", judgement.flaw().unwrap());
}

#[track_caller]
fn translated(game: &RepresentedNet, plan: &Plan) -> PtNet {
    let strategy = translate(game, plan, &Control::default()).unwrap();
    assert_wins(game, &strategy);
    if !plan.has_system_loop() {
        let witness = check_class(&RepresentedNet::from(&strategy), &Control::default());
        assert_eq!(witness.unwrap(), None, "the strategy must come to rest");
    }
    strategy
}

#[track_caller]
fn strategy(game: &RepresentedNet) -> PtNet {
    translated(game, &plan(game))
}

fn bench_game(path: &str, settings: &str) -> RepresentedNet {
    let file = in_package("../../benches/games").join(path);
    net(std::fs::read(file).unwrap(), settings)
}

/// The names of the places that share their label with another.
fn copies(strategy: &PtNet) -> BTreeSet<&str> {
    let label = |place| strategy.place_label(place);
    let has_twin = |&p: &PlaceId| strategy.places().any(|q| q != p && label(q) == label(p));
    let copies = strategy.places().filter(has_twin);
    copies.map(|place| strategy.place_name(place)).collect()
}

fn place(game: &RepresentedNet, name: &str) -> PlaceId {
    game.pt().find_place(name).unwrap()
}

fn transitions(game: &RepresentedNet, names: &str) -> Vec<TransitionId> {
    let find = |name| game.pt().find_transition(name).unwrap();
    names.split_whitespace().map(find).collect()
}

/// The same strategy with a needless bit of memory in every token, which firings stir.
fn with_noise(strategy: &PtNet, seed: u64) -> PtNet {
    let (mut random, mut noisy) = (fastrand::Rng::with_seed(seed), PtNetBuilder::new("noisy"));
    let copy = |p: PlaceId, bit: bool| PlaceId::new(2 * p.index() + usize::from(bit));
    for (p, bit) in strategy.places().flat_map(|p| [(p, false), (p, true)]) {
        noisy.add_place(format!("p{}", noisy.place_count()));
        noisy.set_place_label(copy(p, bit), strategy.place_label(p).unwrap());
        noisy.set_initial_tokens(
            copy(p, bit),
            if bit { 0 } else { strategy.initial_tokens(p) },
        );
    }
    for t in strategy.transitions() {
        for bits in 0..1_u32 << strategy.preset(t).len() {
            let new = noisy.add_transition(format!("t{}", noisy.transition_count()));
            noisy.set_transition_label(new, strategy.transition_label(t).unwrap());
            for (at, &(p, _)) in strategy.preset(t).iter().enumerate() {
                noisy.add_input(new, copy(p, bits >> at & 1 == 1), 1);
            }
            for &(p, _) in strategy.postset(t) {
                noisy.add_output(new, copy(p, random.bool()), 1);
            }
        }
    }
    noisy.build().unwrap()
}

/// Plays the controller at random, and the strategy net beside it by its labels.
fn assert_runs_as_the_net(game: &PtNet, strategy: &PtNet, seed: u64) {
    let controller = Controller::new(game, strategy).unwrap();
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut tokens, mut marking) = (
        controller.initial_tokens().to_vec(),
        strategy.initial_marking(),
    );
    let original = |t| {
        game.find_transition(strategy.transition_label(t).unwrap())
            .unwrap()
    };
    for _ in 0..40 {
        let labels = marking
            .marked()
            .iter()
            .map(|&(p, _)| strategy.place_label(p).unwrap());
        let marked: Marking = labels.map(|l| (game.find_place(l).unwrap(), 1)).collect();
        assert_eq!(
            marked,
            tokens.iter().map(|token| (token.place(), 1)).collect()
        );

        let willing = |t| {
            tokens
                .iter()
                .copied()
                .filter(|&x| controller.allows(x, t))
                .collect::<Vec<_>>()
        };
        let allowed = game
            .transitions()
            .filter(|&t| willing(t).len() == game.preset(t).len());
        let enabled: Vec<_> = marking.enabled_transitions(strategy).collect();
        let labels: BTreeSet<_> = enabled.iter().map(|&t| original(t)).collect();
        assert_eq!(labels, allowed.collect());

        let Some(t) = random.choice(enabled) else {
            return;
        };
        let mut taken = willing(original(t));
        random.shuffle(&mut taken);
        tokens.retain(|token| !taken.contains(token));
        tokens.extend(controller.fire(original(t), &taken).unwrap());
        marking.fire(strategy, t).unwrap();
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(13),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Symmetric games of all kinds for which the engines make plans: with goals, and with system loops.
fn random_game() -> impl Strategy<Value = RandomGame> {
    use GameKind::{Endless, Finite, Forbidden, SystemLoop, Transient};
    let kinds = [Finite, Endless, Forbidden, Transient, SystemLoop];
    Union::new(kinds.map(game_of_kind))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn translated_plans_win_and_their_controllers_play_alike(game in random_game(), seed: u64) {
        let game = game.represented();
        for plan in [Method::Search, Method::Full].map(|method| quick_plan(game, method)).iter().flatten() {
            assert_runs_as_the_net(game.pt(), &translated(game, plan), seed);
        }
    }

    #[test]
    fn shrinking_removes_memory_that_decides_nothing(game in random_game(), seed: u64) {
        let game = game.represented();
        if let Some(plan) = quick_plan(game, Method::Search) {
            let strategy = translated(game, &plan);
            // Noise doubles the copies of a transition with each of its inputs.
            if strategy.transitions().any(|t| strategy.preset(t).len() > 4) {
                return Ok(());
            }
            let noisy = with_noise(&strategy, seed);
            assert_wins(game, &noisy);
            let small = shrink(game, &noisy, &Control::default()).unwrap();
            assert_wins(game, &small);
            prop_assert!(small.place_count() <= noisy.place_count());
            prop_assert!(!copies(&strategy).is_empty() || copies(&small).is_empty());
        }
    }

    #[test]
    fn each_step_of_an_automaton_is_one_of_the_controller(game in random_game()) {
        let game = game.represented();
        let Some(plan) = quick_plan(game, Method::Search) else { return Ok(()) };
        let controller = Controller::new(game.pt(), &translated(game, &plan)).unwrap();
        for start in controller.initial_tokens() {
            let automaton =
                Automaton::new(game, &controller, start.place(), &Control::default()).unwrap();
            prop_assert_eq!(automaton.states()[0].token(), *start);
            for state in automaton.states().iter().filter(|s| !game.pt().is_env(s.place())) {
                let steps = state.steps().iter().flat_map(|step| step.transitions());
                let steps = Vec::from_iter(steps.copied().collect::<BTreeSet<_>>());
                prop_assert_eq!(steps, controller.allowed(state.token()));
                for step in state.steps() {
                    for (&t, &next) in step.transitions().iter().zip(step.targets().iter().cycle()) {
                        let place = automaton.states()[next].place();
                        prop_assert!(game.pt().postset(t).contains(&(place, 1)));
                    }
                }
            }
        }
    }
}

#[test]
fn a_game_that_needs_no_memory_gets_none() {
    for family in ["document-workflow", "document-workflow-simple"] {
        let strategy = strategy(&example(family, "n=20"));
        assert_eq!(copies(&strategy), BTreeSet::new(), "{family}");
    }
}

#[test]
fn the_environment_keeps_no_memory_that_it_does_not_pass_on() {
    let game = example("client-server", "n=2");
    let expected = ["c1", "c2"]
        .map(|y| ["", "__after_inf_c1", "__after_inf_c2"].map(|news| format!("Sys_{y}{news}")));
    assert_eq!(Vec::from_iter(copies(&strategy(&game))), expected.concat());
}

#[test]
fn the_translation_follows_orbits_and_not_their_members() {
    // The trains can stand in 3^10 ways, and a limit on the nodes forbids to visit them all.
    let game = bench_game("protocols/crossing.hlpg", "n=10");
    let control = Control::new(Limits::default().with_nodes(30_000));
    let strategy = translate(&game, &plan(&game), &control).unwrap();
    assert_wins(&game, &strategy);
    assert!(strategy.place_count() < game.pt().place_count() + 10);
}

#[test]
fn a_choice_that_varies_without_need_does_not_force_a_long_memory() {
    // With `raise` first, the search may open the gate whenever no train is near.
    let text = std::fs::read_to_string(in_package("../../benches/games/protocols/crossing.hlpg"));
    let mut lines: Vec<_> = text.as_ref().unwrap().lines().collect();
    let line_of = |rule| {
        lines
            .iter()
            .position(|line| line.starts_with(rule))
            .unwrap()
    };
    let (lower, raise) = (line_of("lower:"), line_of("raise:"));
    lines.swap(lower, raise);
    let game = net(lines.join("\n"), "n=9");
    assert_eq!(
        copies(&strategy(&game)).len(),
        4,
        "two of `Signal` and two of `Gate`"
    );
}

#[test]
fn a_limit_that_no_translation_can_keep_is_reported() {
    let game = example("client-server", "n=10");
    let control = Control::new(Limits::default().with_nodes(50));
    let stopped = translate(&game, &plan(&game), &control).unwrap_err();
    assert_eq!(stopped.reason(), StopReason::Limit(Limit::Nodes(50)));
}

/// Its tokens, each with what it allows, and its rounds, each as its firings, its cycle and its target.
type WrittenStage<'a> = (&'a [(&'a str, &'a str)], &'a [(&'a str, &'a str, usize)]);

/// A plan without symmetries. The opening fires nothing, and leads to the first stage.
fn written_plan(game: &RepresentedNet, stages: &[WrittenStage<'_>]) -> Plan {
    let mut builder = PlanBuilder::new(game);
    let ids: Vec<_> = (0..stages.len())
        .map(|stage| builder.stage_id(stage))
        .collect();
    let round = |&(firings, cycle, target): &(&str, &str, usize)| {
        Round::new(
            transitions(game, firings),
            ids[target],
            Symmetry::identity(game.signature()),
        )
        .with_cycle(transitions(game, cycle))
    };
    for (tokens, rounds) in stages {
        let tokens = tokens.iter().map(|&(name, allowed)| {
            let allowed: CommitmentSet = transitions(game, allowed).into_iter().collect();
            (place(game, name), Decision::from(allowed))
        });
        builder.add_stage(
            DecisionSet::new(tokens).unwrap(),
            rounds.iter().map(round).collect(),
        );
    }
    builder.build(round(&("", "", 0))).unwrap()
}

#[test]
fn a_cycle_takes_an_older_token_and_passes_a_place_twice() {
    // The walker has to come to `Hall` twice in each pass, and leave it by the two doors in turn.
    let game = net(
        "env Start, Day, Night
         sys Hall, East, West, Key
         sys DirtyEast, DirtyWest, CleanEast, CleanWest
         init Start, Key, DirtyEast, DirtyWest
         open:  Start -> Day, Hall
         dusk:  Day -> Night
         dawn:  Night -> Day
         east:  Hall, Key, DirtyEast -> East, CleanEast
         west:  Hall, Key, DirtyWest -> West, CleanWest
         backE: East, CleanEast -> Hall, Key, DirtyEast
         backW: West, CleanWest -> Hall, Key, DirtyWest
         transient DirtyEast, DirtyWest",
        "",
    );
    let waiting = [
        ("Start", "open"),
        ("Key", "east"),
        ("DirtyEast", "east"),
        ("DirtyWest", "west"),
    ];
    let plan = written_plan(
        &game,
        &[
            (&waiting, &[("open", "east backE west backW", 1)]),
            (&[("Day", "dusk")], &[("dusk", "", 2)]),
            (&[("Night", "dawn")], &[("dawn", "", 1)]),
        ],
    );
    let strategy = translated(&game, &plan);
    assert!(
        !copies(&strategy).is_empty(),
        "some token must know whose turn it is"
    );
    let transient = strategy.transient_places().iter();
    let labels: BTreeSet<_> = transient
        .map(|&p| strategy.place_label(p).unwrap())
        .collect();
    assert_eq!(labels, ["DirtyEast", "DirtyWest"].into());
}

#[test]
fn memory_is_kept_where_forgetting_would_win_by_a_loop() {
    // The clerk must hear the order before it acts. To go on listening for ever would win too.
    let game = net(
        "class Side = {left, right}
         var x : Side
         env Start, Over
         env Ordered : Side
         sys Clerk, Radio
         sys Done : Side
         bad Wrong
         init Start, Clerk
         order:  Start -> Ordered(x), Radio
         listen: Clerk, Radio -> Clerk, Radio
         act:    Clerk -> Done(x)
         accept: Ordered(x), Done(x) -> Over
         reject: Done(x) -> Wrong",
        "",
    );
    let strategy = strategy(&game);
    for strategy in [
        shrink(&game, &strategy, &Control::default()).unwrap(),
        strategy,
    ] {
        let mut labels = strategy.transitions().map(|t| strategy.transition_label(t));
        assert!(labels.any(|label| label == Some("accept_left")));
    }
}

#[test]
fn goals_survive_the_sharing_of_copies() {
    for (path, settings) in [("goals/junction.hlpg", "n=3"), ("goals/lift.hlpg", "n=3")] {
        let game = bench_game(path, settings);
        assert!(!copies(&strategy(&game)).is_empty(), "{path} needs memory");
    }
}

#[test]
fn a_net_of_another_game_is_not_shrunk_and_makes_no_controller() {
    let (game, other) = (example("whac-a-mole", "n=2"), example("whac-a-mole", "n=3"));
    let foreign = strategy(&other);
    assert_eq!(
        shrink(&game, &foreign, &Control::default()).unwrap(),
        foreign
    );
    assert!(matches!(
        Controller::new(game.pt(), &foreign),
        Err(LabelError::Place(_))
    ));
    let swapped = Controller::new(&foreign, other.pt());
    assert_eq!(swapped.unwrap_err(), LabelError::Place("Hidden".to_owned()));
}

#[test]
fn a_controller_refuses_wrong_tokens() {
    let game = example("whac-a-mole", "n=2");
    let controller = Controller::new(game.pt(), &strategy(&game)).unwrap();
    let [show, hit, miss, matches] = transitions(&game, "show_h1 hit_h1 hit_h2 match_h1")[..]
    else {
        unreachable!()
    };
    let [mole, arm]: [Token; 2] = controller
        .fire(show, controller.initial_tokens())
        .unwrap()
        .try_into()
        .unwrap();
    assert_eq!(controller.allowed(arm), [hit]);
    assert_eq!(
        controller.fire(miss, &[arm]),
        Err(ControllerError::Refused(arm))
    );
    assert_eq!(
        controller.fire(hit, &[arm, arm]),
        Err(ControllerError::WrongTokens)
    );
    assert_eq!(
        controller.fire(matches, &[mole]),
        Err(ControllerError::WrongTokens)
    );

    let other = example("client-server", "n=5");
    let other = Controller::new(other.pt(), &strategy(&other)).unwrap();
    let foreign = *other.initial_tokens().last().unwrap();
    assert_eq!(
        controller.fire(hit, &[foreign]),
        Err(ControllerError::ForeignToken(foreign))
    );
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_token_works_with_a_controller_made_later() {
    let game = example("client-server", "n=2");
    let [first, second] = [(); 2].map(|()| Controller::new(game.pt(), &strategy(&game)).unwrap());
    let stored = serde_json::to_string(first.initial_tokens()).unwrap();
    let tokens: Vec<Token> = serde_json::from_str(&stored).unwrap();
    assert_eq!(
        second.allowed(tokens[1]),
        transitions(&game, "inf_c1 inf_c2")
    );
}

fn automaton(game: &RepresentedNet, start: &str) -> Automaton {
    let controller = Controller::new(game.pt(), &strategy(game)).unwrap();
    Automaton::new(game, &controller, place(game, start), &Control::default()).unwrap()
}

#[test]
fn an_automaton_says_what_its_token_remembers_allows_and_meets() {
    let expected = "\
state 1: Sys(c1), at the start
  allows inf(x=c1), meets I(c1), Sys(c2) -> state 2
  allows inf(x=c2), meets I(c2), Sys(c2) -> state 3
state 2: Sys(c1), remembers inf(x=c1)
  allows a(y=c1, x=c1) -> state 4
state 3: Sys(c1), remembers inf(x=c2)
  allows a(y=c1, x=c2) -> state 5
state 4: A(c1, c1)
  allows h(x=c1), meets R(c1), A(c2, c1) -> state 6
state 5: A(c1, c2)
  allows h(x=c2), meets R(c2), A(c2, c2) -> ends
state 6: H(c1)
  allows nothing
";
    assert_eq!(
        automaton(&example("client-server", "n=2"), "Sys_c1").to_string(),
        expected
    );
}

#[test]
fn an_automaton_follows_one_process_among_many() {
    let game = bench_game("protocols/crossing.hlpg", "n=3");
    let places = |start| {
        let automaton = automaton(&game, start);
        let places = automaton
            .states()
            .iter()
            .map(|state| game.pt().place_name(state.place()));
        Vec::from_iter(places.collect::<BTreeSet<_>>())
    };
    assert_eq!(places("Far_t2"), ["Far_t2", "Near_t2", "On_t2"]);
    assert_eq!(places("Up"), ["Down", "Gate", "Up"]);
    assert_eq!(places("Crash"), [""; 0]);
}
