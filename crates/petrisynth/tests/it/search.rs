//! The search on games far beyond the whole game, and what it hands back.

use std::time::Duration;

use petrisynth::game::{Ending, Explanation, Method, Outcome, SolveOptions, solve};
use petrisynth::net::{Control, Limit, Limits, PtNet, RepresentedNet, StopReason};
use petrisynth::strategy::{check, translate};

use crate::files::{example, in_package, load, net};

/// The search is deterministic, so a bound on its nodes guards its pruning without a clock.
fn within(nodes: u64) -> Control {
    Control::new(Limits::default().with_nodes(nodes))
}

fn strategy(net: &RepresentedNet, nodes: u64) -> PtNet {
    let outcome = solve(net, &SolveOptions::default(), &within(nodes)).unwrap();
    let Outcome::Realizable(plan) = outcome else {
        panic!("{outcome:?}");
    };
    let strategy = translate(net, &plan, &Control::default()).unwrap();
    assert!(
        check(net.pt(), &strategy, &Control::default())
            .unwrap()
            .wins()
    );
    strategy
}

fn explanation(net: &RepresentedNet, method: Method, nodes: u64) -> Explanation {
    let options = SolveOptions::default()
        .with_method(method)
        .with_explanation(true);
    match solve(net, &options, &within(nodes)).unwrap() {
        Outcome::Unrealizable(Some(explanation)) => explanation,
        outcome => panic!("{outcome:?}"),
    }
}

#[test]
#[ignore = "a long run, which `.ci/run` makes"]
fn large_instances_need_few_nodes_and_their_strategies_win() {
    for (family, settings) in [
        ("client-server", "n=20"),
        ("document-workflow", "n=60"),
        ("document-workflow-simple", "n=60"),
        ("concurrent-machines", "m=10,o=9"),
        ("alarm-system", "n=10"),
        ("package-delivery", "d=3,p=3"),
        ("whac-a-mole", "n=50"),
    ] {
        strategy(&example(family, settings), 500);
    }
}

#[test]
fn a_strategy_has_one_copy_for_each_decision() {
    // For each hole: the mole, the arm that knows of it, and the hit. And `Hidden`.
    let strategy = strategy(&example("whac-a-mole", "n=5"), 100);
    assert_eq!(
        (strategy.place_count(), strategy.transition_count()),
        (16, 15)
    );
}

#[test]
fn too_many_orders_are_held_out_to_the_last_machine() {
    let game = example("concurrent-machines", "m=7,o=7");
    let explanation = explanation(&game, Method::Search, 2000);
    let names = explanation.firings().map(|t| game.pt().transition_name(t));
    assert_eq!(names.filter(|name| name.starts_with("process")).count(), 6);
    assert!(matches!(explanation.ending(), Ending::BadPlace(_)));
}

#[test]
fn both_methods_explain_the_smallest_race_alike() {
    let game = load(&in_package("tests/data/traps/race.apt"));
    let found = explanation(&game, Method::Search, 1000);
    assert_eq!(found, explanation(&game, Method::Full, 1000));
    assert_eq!(
        game.pt().transition_name(found.firings().next().unwrap()),
        "call"
    );
}

#[test]
fn a_refusal_is_learnt_once_for_all_who_could_refuse() {
    // One computer is never told the host. There are 5⁶ ways to refuse each of six messages.
    let game = "
        class C = c[6]
        var x, y : C
        env Env
        env I, R : C
        sys Sys : C
        sys A : C * C
        bad B
        init Env, Sys(C)
        d:   Env -> I(x)
        inf: I(x), Sys(C - y) -> R(x), Sys(C - y)
        a:   Sys(y) -> A(y, x)
        b:   A(y, x) -> B
        h:   R(x), A(C, x) -> Env, Sys(C)
    ";
    explanation(&net(game, ""), Method::Search, 2000);
}

#[test]
fn a_probe_of_two_neighbours_undoes_only_their_choices() {
    // A ring can be coloured with two colours exactly if it is even.
    let game = "
        param n = 3
        class N = cyclic p[n]
        class V = v[2]
        var x : N
        var v, w : V
        env Host, End
        env Test : N
        sys Node : N
        sys Coloured : N * V
        bad Clash
        init Host, Node(N)
        pick:  Node(x) -> Coloured(x, v)
        probe: Host -> Test(x)
        pass:  Test(x), Coloured(x, v), Coloured(succ(x), w) -> End if v != w
        clash: Test(x), Coloured(x, v), Coloured(succ(x), v) -> Clash
    ";
    strategy(&net(game, "n=20"), 5000);
    explanation(&net(game, "n=21"), Method::Search, 5000);
}

#[test]
fn limits_and_cancelling_stop_the_search() {
    let game = example("concurrent-machines", "m=12,o=12");
    let reason = |control| {
        solve(&game, &SolveOptions::default(), &control)
            .unwrap_err()
            .reason()
    };
    let limits = Limits::default;
    for (limits, limit) in [
        (limits().with_nodes(10), Limit::Nodes(10)),
        (limits().with_memory(1 << 14), Limit::Memory(1 << 14)),
        (
            limits().with_time(Duration::ZERO),
            Limit::Time(Duration::ZERO),
        ),
    ] {
        assert_eq!(reason(Control::new(limits)), StopReason::Limit(limit));
    }
    let cancelled = Control::default();
    cancelled.cancel();
    assert_eq!(reason(cancelled), StopReason::Cancelled);
}

/// Whether the search alone finds the protocol realizable within so many nodes.
fn protocol(name: &str, settings: &str, nodes: u64) -> bool {
    let text = std::fs::read_to_string(in_package(&format!("../../benches/games/{name}.hlpg")));
    let outcome = solve(
        &net(text.unwrap(), settings),
        &SolveOptions::default(),
        &within(nodes),
    );
    match outcome.unwrap_or_else(|stopped| panic!("{name} {settings}: {stopped}")) {
        Outcome::Realizable(_) => true,
        Outcome::Unrealizable(_) => false,
        Outcome::Outside(witness) => panic!("{witness:?}"),
    }
}

#[test]
fn waiting_tokens_decide_alike_so_that_rests_coincide() {
    assert!(protocol("protocols/help-desk", "n=8", 100));
    assert!(protocol("protocols/token-ring", "n=16", 2000));
    assert!(protocol("goals/junction", "n=10", 5000));
}

#[test]
fn a_loss_that_needs_no_decision_is_found_once_for_each_marking() {
    assert!(!protocol("protocols/interlocking", "n=10,m=9", 500));
    assert!(!protocol("protocols/token-ring", "n=16,k=7", 2000));
}

#[test]
fn a_loop_of_the_system_is_blamed_on_the_decisions_that_it_needs() {
    // The spinner must loop, whatever the twelve bystanders allow.
    let game = "
        class C = c[12]
        const first = C[1]
        var x : C
        env Start, Over
        env Calling : C
        sys Spinner
        sys Bystander : C
        init Start, Bystander(C)
        go:   Start -> Over, Spinner
        spin: Spinner -> Spinner
        call: Start -> Calling(x) if x != first
        meet: Calling(x), Bystander(x) -> Over
    ";
    let outcome = solve(&net(game, ""), &SolveOptions::default(), &within(100)).unwrap();
    assert!(matches!(outcome, Outcome::Realizable(plan) if plan.has_system_loop()));
}

#[test]
fn a_trap_is_blamed_on_the_decisions_that_it_needs() {
    // The clerk could serve in 2^20 ways, but the environment need never come to the counter.
    let game = "
        class C = c[20]
        var x : C
        env Here, There, Counter
        sys Clerk, Wait, Door
        init Here, Clerk, Wait, Door
        out:   Here, Door -> There, Door
        back:  There -> Here
        come:  There -> Counter
        serve: Counter, Clerk, Wait -> Here, Clerk if x in C
        transient Wait
    ";
    let outcome = solve(&net(game, ""), &SolveOptions::default(), &within(100)).unwrap();
    assert!(matches!(outcome, Outcome::Unrealizable(_)));
}

#[test]
fn a_trap_is_left_by_a_commitment_if_there_is_one() {
    // To allow `stay` loses nothing in a finite play. It only starves `Wait`.
    let game = "
        env Here, Gone
        sys Clerk, Wait
        init Here, Clerk, Wait
        stay:  Here, Clerk -> Here, Clerk
        serve: Here, Wait -> Gone
        transient Wait
    ";
    let outcome = solve(&net(game, ""), &SolveOptions::default(), &within(100)).unwrap();
    assert!(matches!(outcome, Outcome::Realizable(_)));
}
