//! Strategies as small nets.

use std::collections::BTreeSet;

use petrisynth_decision::{CommitmentSet, Decision, DecisionSet, Plan, PlanBuilder, Round};
use petrisynth_game::Method;
use petrisynth_net::{
    Control, Effort, Limit, Limits, PlaceId, PtNet, PtNetBuilder, RepresentedNet, StopReason,
    Symmetry,
};
use petrisynth_strategy::{Options, Source, make_net, shrink, translate};
use proptest::prelude::*;

use crate::support::*;

/// The names of the places that share their label with another.
fn copies(strategy: &PtNet) -> BTreeSet<&str> {
    let label = |place| strategy.place_label(place);
    let has_twin = |&p: &PlaceId| strategy.places().any(|q| q != p && label(q) == label(p));
    let copies = strategy.places().filter(has_twin);
    copies.map(|place| strategy.place_name(place)).collect()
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

proptest! {
    #![proptest_config(seeded(100))]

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
    let text = bench_text("protocols/crossing.hlpg");
    let mut lines: Vec<_> = text.lines().collect();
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
fn workers_who_arrive_in_any_order_cost_no_more_than_their_plan() {
    let game = net(
        "class W = w[20]; var x : W; env Turn; sys Working, Arrived, Waiting : W; bad Early
         init Turn, Working(W)
         arrive:  Turn, Working(x) -> Turn, Arrived(x)
         wait:    Arrived(x) -> Waiting(x)
         sneak:   Arrived(x) -> Early
         release: Turn, Waiting(W) -> Turn, Working(W)",
        "",
    );
    let control = Control::default().with_effort(Effort::new(30_000_000));
    let strategy = make_net(
        &game,
        Source::Plan(&plan(&game)),
        &Options::default(),
        &control,
    );
    let strategy = strategy.unwrap();
    assert_eq!(strategy.transition_count(), 41);
    assert_wins(&game, &strategy);
}
