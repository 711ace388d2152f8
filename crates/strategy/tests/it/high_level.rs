//! High-level strategies, written to a file, read back, and judged by the checker.

use petrisynth_bounded as bounded;
use petrisynth_decision::Plan;
use petrisynth_formats::write_hlpg;
use petrisynth_game::Method;
use petrisynth_net::arbitrary::GameKind;
use petrisynth_net::{Control, Effort, RepresentedNet, StopReason, arbitrary};
use petrisynth_strategy::{check, lift, lift_plan, translate};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{assert_file_wins, example_text, file, learned, net, plan_within};

fn plan(net: &RepresentedNet) -> Option<Plan> {
    plan_within(net, Method::Search, u64::MAX)
}

#[derive(Clone, Copy)]
enum Source {
    Plan,
    Net,
}

/// A strategy's file, and the parameters that it leaves free.
struct Written {
    text: String,
    free: Vec<String>,
}

/// The strategy of a realizable game, which has been seen to win as it is written.
fn written(game: &str, settings: &str, source: Source) -> Option<Written> {
    let (represented, control) = (net(game, settings), Control::default());
    let plan = plan(&represented)?;
    let strategy = match source {
        Source::Plan => lift_plan(&represented, &plan, &control),
        Source::Net => {
            let strategy = translate(&represented, &plan, &control).unwrap();
            lift(&represented, &strategy, &control)
        }
    };
    let (text, free) = file(&strategy.unwrap(), game, settings);
    assert_file_wins(&represented, &text, "");
    Some(Written { text, free })
}

/// Solves at `n=4`, and checks the file at other sizes.
fn general(game: &str, source: Source, sizes: &[usize]) -> String {
    let Written { text, free } = written(game, "n=4", source).unwrap();
    assert!(free.contains(&"n".to_owned()), "{text}");
    for size in sizes {
        let settings = format!("n={size}");
        assert_file_wins(&net(game, &settings), &text, &settings);
    }
    text
}

#[test]
fn the_families_get_short_files_that_serve_other_sizes() {
    for family in [
        "client-server",
        "alarm-system",
        "document-workflow",
        "document-workflow-simple",
        "whac-a-mole",
    ] {
        let game = &example_text(family);
        for source in [Source::Plan, Source::Net] {
            let text = general(game, source, &[3, 20]);
            assert!(text.len() <= 3 * game.len(), "{text}");
        }
    }
}

#[test]
fn a_large_game_costs_work_in_proportion_to_its_arcs() {
    let game = net(example_text("client-server"), "n=80");
    let control = Control::default().with_effort(Effort::new(300 * game.pt().arc_count() as u64));
    let strategy = lift_plan(&game, &plan(&game).unwrap(), &control).unwrap();
    assert_eq!(strategy.transition_count(), 4);
    let labelled = RepresentedNet::new(&strategy, &Control::default()).unwrap();
    assert!(
        check(game.pt(), labelled.pt(), &Control::default())
            .unwrap()
            .wins()
    );
}

#[test]
fn a_free_choice_is_made_symmetrically() {
    let game = "param n = 3; class C = c[n]; var x, y : C; env E; sys Free : C; sys Chosen : C * C
        init E, Free(C); choose: Free(x) -> Chosen(x, y)";
    assert!(general(game, Source::Plan, &[1, 9]).contains("if x == y"));
}

#[test]
fn a_colour_is_remembered_rather_than_named() {
    let game = "param n = 3; class C = c[n]; var x, y : C; env E; sys Free; sys Chosen : C
        init E; start: E -> Free if x == x; choose: Free -> Chosen(y)";
    assert!(general(game, Source::Plan, &[9]).contains("Free remembers C"));
}

#[test]
fn a_process_remembers_more_colours_than_the_game_has_variables() {
    let text = "class C = c[3]; var x : C; process Clerk: Ready, Told, Said(C)
        env E; env Asked : C; sys Ready, Told; sys Said : C; init E, Ready
        ask: E, Ready -> Asked(x), Told; say: Told -> Said(x)
        uncontrollable ask; never Asked(x), Said(x)";
    let game = net(text, "");
    let strategy = lift(&game, &learned(&game), &Control::default()).unwrap();
    assert_file_wins(&game, &file(&strategy, text, "").0, "");
}

#[test]
fn a_leader_is_the_only_colour_that_is_named() {
    let game = "param n = 3; class C = c[n]; var x : C; env E; sys Free; sys Leader : C
        init E, Free; elect: Free -> Leader(x)";
    assert!(general(game, Source::Plan, &[1, 9]).contains("if x == c1"));
}

#[test]
fn parameters_and_constants_on_arcs_and_in_guards_are_kept() {
    let game = "param n = 3; param top = n - 1; class K = cyclic 0..top; const last = K[n]
        var i, j : K; env Start; env Shown : K; sys Count, Stop : K; bad Wrong
        init Start
        show: Start -> Shown(i), (n / n) * Count(last) if i != top or n == 1
        stop: Count(last) -> Stop(j)
        good: Shown(i), Stop(i) ->
        miss: Stop(j) -> Wrong";
    let text = general(game, Source::Plan, &[2, 9]);
    assert!(text.contains("param top = n - 1"), "{text}");
}

#[test]
fn arithmetic_is_kept() {
    let game = "param n = 3; class K = 0..n; var i, j, k : K
        env Start; env Shown : K; sys Asked; sys Answer : K; bad Wrong
        init Start
        show: Start -> Shown(i + 1), Asked if i + j == n and j > 0
        answer: Asked -> Answer(k)
        good: Shown(i + 1), Answer(i) ->
        miss: Answer(k) -> Wrong";
    general(game, Source::Plan, &[9]);
}

#[test]
fn goals_are_kept_to() {
    let game = "param n = 3; class C = c[n]; var x, y : C
        env Idle; env Asked : C; sys Server; sys Open : C; sys Wait
        init Idle
        ask: Idle -> Asked(x), Server, Wait
        open: Server -> Open(y)
        done: Asked(x), Open(y), Wait -> Idle
        never Asked(x), Open(y) if x != y
        transient Wait";
    general(game, Source::Plan, &[7]);
}

#[test]
fn the_system_does_not_loop_where_it_can_rest() {
    let game = "param n = 3; class C = c[n]; var x : C; env E; sys Busy, Done : C
        init E, Busy(C); spin: Busy(x) -> Busy(x); stop: Busy(x) -> Done(x); spin_too: Busy(x) -> Busy(x)";
    assert!(!general(game, Source::Plan, &[7]).contains("spin"));
}

#[test]
fn a_game_without_a_symmetric_strategy_gets_guards_that_name_colours() {
    let game = &example_text("concurrent-machines");
    let Written { text, free } = written(game, "", Source::Plan).unwrap();
    assert!(text.contains("== m") && text.contains(" o1"), "{text}");
    assert!(free.is_empty() && !text.contains("param"), "{text}");
}

#[test]
fn nodes_that_want_one_name_get_exact_labels() {
    // `Hit(h1)` and `Hit_h1` both want the name `Hit_h1`, and the place `show` that of `show`.
    let game = "class H = h[2]; var x : H; env Hidden, show; env Showing : H
        sys Arm, Hit_h1; sys Hit : H; bad Missed
        init Hidden, Hit_h1
        show: Hidden -> show
        come: show -> Showing(x), Arm
        hit: Arm -> Hit(x)
        match: Showing(x), Hit(x) -> Hidden
        miss: Hit(x) -> Missed";
    let text = written(game, "", Source::Plan).unwrap().text;
    assert!(text.contains("copies Hit_h1_2"), "{text}");
}

#[test]
fn a_plan_that_wanders_does_not_make_the_file_long() {
    let game = "class Cell = 0..8; var c, e, g : Cell; env Desk; sys Plan, At : Cell
        init Desk, At(0)
        order: Desk -> Plan(g) if g != 4
        move: Plan(g), At(c) -> Plan(g), At(e)
          if (e == c + 3 or e == c - 3 or e == c + 1 and e % 3 != 0 or e == c - 1 and c % 3 != 0) and e != 4
        pick: Plan(c), At(c) -> Desk, At(c)
        transient Plan(c)";
    let text = written(game, "", Source::Plan).unwrap().text;
    assert!(text.matches("->").count() <= 6, "{text}");
}

#[test]
fn a_guard_asks_only_about_colours_that_the_mode_or_a_token_gives() {
    for (name, settings) in [("concurrent-machines", ""), ("package-delivery", "d=3")] {
        let text = written(&example_text(name), settings, Source::Plan)
            .unwrap()
            .text;
        let words = |text: &str| {
            Vec::from_iter(
                text.split(|c: char| c != '_' && !c.is_alphanumeric())
                    .map(str::to_owned),
            )
        };
        let guarded = Vec::from_iter(text.lines().filter_map(|line| line.split_once(" if ")));
        assert!(!guarded.is_empty(), "{text}");
        for (arcs, guard) in guarded {
            let mut added = words(guard).into_iter().filter(|word| word.contains('_'));
            assert!(
                added.all(|variable| words(arcs).contains(&variable)),
                "{text}"
            );
        }
    }
}

#[test]
fn a_cancelled_run_gives_no_strategy() {
    let game = net(example_text("client-server"), "");
    let control = Control::default();
    control.cancel();
    let stopped = lift_plan(&game, &plan(&game).unwrap(), &control).unwrap_err();
    assert_eq!(stopped.reason(), StopReason::Cancelled);
}

/// `PETRISYNTH_GAMES` asks for a longer run.
fn cases() -> u32 {
    std::env::var("PETRISYNTH_GAMES").map_or(64, |count| count.parse().unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases())
    })]

    #[test]
    fn random_games_get_files_that_win(game in arbitrary::game()) {
        let mut text = Vec::new();
        write_hlpg(&game, &mut text)?;
        let text = String::from_utf8(text)?;
        written(&text, "", Source::Plan);
        written(&text, "", Source::Net);
        // No guess is made for a game in which two nodes want one name, so this tests the last resort.
        written(&format!("{text}\nsys Twin; Twin: Twin ->"), "", Source::Plan);
    }

    #[test]
    fn games_with_goals_loops_and_several_players_get_files_that_win(
        game in proptest::sample::select(GameKind::ALL).prop_flat_map(arbitrary::game_of_kind),
    ) {
        let (represented, control) = (game.represented(), Control::default());
        let mut strategies = Vec::new();
        if let Some(plan) = plan(represented) {
            strategies.push(lift_plan(represented, &plan, &control)?);
        }
        let options = bounded::Options::default().with_effort(Some(1_000_000));
        if let bounded::Outcome::Realizable(found) = bounded::solve(represented, &options, &control)? {
            strategies.push(lift(represented, found.net(), &control)?);
        }
        for strategy in strategies {
            let mut text = Vec::new();
            write_hlpg(&strategy, &mut text)?;
            assert_file_wins(represented, &String::from_utf8(text)?, "");
        }
    }
}
