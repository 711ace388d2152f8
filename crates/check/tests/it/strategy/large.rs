//! Strategies with far too many markings to visit, and the limits.

use petrisynth_check::{Violation, check};
use petrisynth_net::{Control, Limit, Limits, Phase, PtNet, StopReason};

use super::net;

/// Each of `n` computers learns which host was picked, and connects to it. The strategy has more
/// than `n * 2^n` markings. The computer `idle` never connects to the last host.
fn client_server(n: usize, idle: Option<usize>) -> (PtNet, PtNet) {
    let all = |name: &dyn Fn(usize) -> String| (0..n).map(name).collect::<Vec<_>>().join(" ");
    let computers = all(&|y| format!("Sys{y}"));
    let (mut game, mut strategy) = (String::new(), String::new());
    for x in 0..n {
        let informed = all(&|y| format!("Sys{y}.{x}"));
        let connected = all(&|y| format!("A{y}_{x}"));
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
