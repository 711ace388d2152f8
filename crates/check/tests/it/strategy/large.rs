//! Strategies with far too many markings to visit, and the limits.

use petrisynth_check::{Violation, check};
use petrisynth_net::{Control, Effort, Limit, Limits, Phase, PtNet, StopReason};

use super::{confirmed_flaw, each, net};

/// Each of `n` computers learns which host was picked, and connects to it. The strategy has more
/// than `n * 2^n` markings. The computer `idle` never connects to the last host.
fn client_server(n: usize, idle: Option<usize>) -> (PtNet, PtNet) {
    let computers = each(n, |y| format!("Sys{y}"));
    let (mut game, mut strategy) = (String::new(), String::new());
    for x in 0..n {
        let informed = each(n, |y| format!("Sys{y}.{x}"));
        let connected = each(n, |y| format!("A{y}_{x}"));
        let common = format!("d{x}: E -> EI{x}; h{x}: ER{x} {connected} -> H{x};");
        game += &format!("{common} inf{x}: EI{x} {computers} -> ER{x} {computers};");
        strategy += &format!("{common} inf{x}: EI{x} {computers} -> ER{x} {informed};");
        for y in 0..n {
            game += &format!("a{y}_{x}: Sys{y} -> A{y}_{x}; b{y}_{x}: A{y}_{x} -> Bad{y};");
            if (x, Some(y)) != (n - 1, idle) {
                strategy += &format!("a{y}_{x}: Sys{y}.{x} -> A{y}_{x};");
            }
        }
    }
    let initial = format!("E {computers}");
    (net(&initial, &game), net(&initial, &strategy))
}

#[test]
fn concurrency_costs_one_node_for_each_transition() {
    let (game, strategy) = client_server(100, None);
    let control = Control::new(Limits::default().with_nodes(strategy.transition_count() as u64));
    assert!(check(&game, &strategy, &control).unwrap().wins());
}

#[test]
fn the_only_deadlock_is_found() {
    let (game, strategy) = client_server(40, Some(17));
    let judgement = check(&game, &strategy, &Control::default()).unwrap();
    let flaw = judgement.flaw().unwrap();
    assert!(matches!(flaw.violation(), Violation::Deadlock(_)));
    assert_eq!(flaw.firings().len(), 2 + 39);
}

#[test]
fn limits_stop_the_check() {
    let (game, strategy) = client_server(20, None);
    let reason = |control: Control| {
        let stopped = check(&game, &strategy, &control).unwrap_err();
        assert_eq!(stopped.progress().phase, Phase::Checking);
        stopped.reason()
    };
    let nodes = Control::new(Limits::default().with_nodes(100));
    assert_eq!(reason(nodes), StopReason::Limit(Limit::Nodes(100)));
    let memory = Control::new(Limits::default().with_memory(200_000));
    assert_eq!(reason(memory), StopReason::Limit(Limit::Memory(200_000)));
    let cancelled = Control::default();
    cancelled.cancel();
    assert_eq!(reason(cancelled), StopReason::Cancelled);
}

/// Whether the net wins as a strategy of itself, within so many millions of steps.
fn wins_within(millions: u64, net: &PtNet) -> bool {
    let control = Control::default().with_effort(Effort::new(millions * 1_000_000));
    check(net, net, &control).unwrap().wins()
}

/// An arbiter goes round `n` clients that come and go as they like, and waits for the one that it
/// lets in. It never lets in the client `ignored`.
fn arbiter(n: usize, ignored: Option<usize>) -> PtNet {
    let client = |x| {
        let (next, served) = ((x + 1) % n, format!("ECrit{x} Held{x}"));
        let answer = if ignored == Some(x) {
            format!("EWait{x} At{next}")
        } else {
            served
        };
        format!(
            "request{x}: EIdle{x} -> EWait{x}; quit{x}: EIdle{x} -> EGone{x};
            leave{x}: ECrit{x} -> EIdle{x}; answer{x}: EWait{x} At{x} -> {answer};
            transient: EWait{x}; never: ECrit{x} ECrit{next};
            idle{x}: EIdle{x} At{x} -> EIdle{x} At{next}; gone{x}: EGone{x} At{x} -> EGone{x} At{next};"
        ) + &["EIdle", "EWait", "EGone"]
            .map(|state| format!("free{state}{x}: {state}{x} Held{x} -> {state}{x} At{next};"))
            .concat()
    };
    net(
        &format!("At0 {}", each(n, |x| format!("EIdle{x}"))),
        &each(n, client),
    )
}

#[test]
fn a_token_that_meets_many_independent_players() {
    assert!(wins_within(10, &arbiter(24, None)));
    let unfair = arbiter(12, Some(7));
    let flaw = confirmed_flaw(&unfair, &unfair).unwrap();
    let starving = unfair.find_place("EWait7").unwrap();
    assert_eq!(flaw.violation(), Violation::Starvation(starving));
}

#[test]
fn independent_choices_are_not_tried_in_all_combinations() {
    let packet = |x| {
        format!(
            "appear{x}: E{x} -> Queued{x}; silent{x}: E{x} ->; route{x}: Queued{x} -> Routed{x};"
        )
    };
    // So many tokens also take more than the stack of the test's thread.
    let routing = net(&each(1000, |x| format!("E{x}")), &each(1000, packet));
    assert!(wins_within(100, &routing));
}

#[test]
fn a_counter_that_must_agree_with_many_tokens() {
    let n = 24;
    let train = |x| {
        let step = |c| {
            let d = c + 1;
            format!(
                "in{x}_{c}: E{c} EFar{x} -> E{d} ENear{x}; out{x}_{c}: E{d} ENear{x} -> E{c} EFar{x};"
            )
        };
        format!("{} never: E0 ENear{x};", each(n, step))
    };
    let crossing = net(
        &format!("E0 {}", each(n, |x| format!("EFar{x}"))),
        &each(n, train),
    );
    assert!(wins_within(30, &crossing));
}

#[test]
fn a_ring_of_players_that_wait_for_their_neighbours() {
    // Each fork goes to its two philosophers in turn, and one who is not hungry passes both on.
    let n = 16;
    let seat = |x| {
        let (left, right) = (format!("Left{x}"), format!("Right{x}"));
        let passed = format!("Right{} Left{}", (x + n - 1) % n, (x + 1) % n);
        format!(
            "hunger{x}: EThink{x} -> Hungry{x}; doze{x}: EThink{x} -> EAsleep{x};
            first{x}: Hungry{x} {left} -> Has{x}; second{x}: Has{x} {right} -> Eating{x};
            done{x}: Eating{x} -> EThink{x} {passed}; transient: Hungry{x} Has{x};
            nod{x}: EThink{x} {left} {right} -> EThink{x} {passed};
            snore{x}: EAsleep{x} {left} {right} -> EAsleep{x} {passed};"
        )
    };
    let forks = each(n / 2, |x| format!("Left{0} Right{0}", 2 * x));
    let table = net(
        &format!("{forks} {}", each(n, |x| format!("EThink{x}"))),
        &each(n, seat),
    );
    assert!(wins_within(10, &table));
}

#[test]
fn a_scheduler_that_knows_where_every_train_is() {
    let train = |x| {
        format!(
            "pick{x}: ESched -> EMove{x}; approach{x}: EMove{x} Far{x} -> EComing{x} Near{x};
            route{x}: Near{x} -> Route{x}; enter{x}: EComing{x} Route{x} Free{x} -> ESched At{x};
            leave{x}: EMove{x} At{x} -> ESched Far{x} Free{x};"
        )
    };
    let station = format!("ESched {}", each(60, |x| format!("Far{x} Free{x}")));
    assert!(wins_within(100, &net(&station, &each(60, train))));
}
