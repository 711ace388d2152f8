//! The effort of the options, and the control.

use petrisynth_bounded::{Options, Outcome, Solver, refute, solve};
use petrisynth_net::{Control, Effort, Limit, Limits, StopReason};

use crate::support::{family, game, solved, verdict};

#[test]
fn the_effort_does_not_bind_where_plays_are_finite() {
    let options = Options::default().with_effort(Some(1));
    let net = family("players/commit.hlpg", "n=2,talks=1");
    assert_eq!(verdict(&solved(&net, &options)), "unrealizable");
    // Here the arcs have a cycle, but its second firing is never enabled.
    let net = game(
        "env A, B, Key\n sys S, T\n init A, S
         there: A -> B\n back: B, Key -> A, Key\n work: S -> T",
    );
    assert_eq!(verdict(&solved(&net, &options)), "realizable");
}

#[test]
fn the_effort_binds_elsewhere() {
    let options = Options::default().with_effort(Some(1000));
    let endless = family("players/arbiter.hlpg", "n=3");
    assert!(matches!(solved(&endless, &options), Outcome::Unknown(_)));
    let finite = family("players/commit.hlpg", "n=3,talks=1");
    assert_eq!(refute(&finite, &options, &Control::default()), Ok(None));
    let outcome = solved(&finite, &options.with_strategies_only(true));
    assert!(matches!(outcome, Outcome::Unknown(_)));
}

#[test]
fn a_stopped_solver_tells_what_is_known() {
    let net = family("players/printer.hlpg", "n=2,peek=0");
    let effort = Effort::new(3_000_000);
    let control = Control::default().with_effort(effort.clone());
    let options = Options::default()
        .with_effort(None)
        .with_strategies_only(true);
    let mut solver = Solver::new(&net, &options, &control);
    assert_eq!(solver.run().unwrap_err().reason(), StopReason::EffortSpent);
    assert!(effort.spent() < 3_200_000);
    assert!(solver.known().too_few_copies() >= 1);
    assert!(solver.known().counterexample_count() > 0);
}

#[test]
fn limits_and_cancelling_stop_it() {
    let net = family("players/gossip.hlpg", "n=5,calls=1");
    let reason = |control| {
        solve(&net, &Options::default(), &control)
            .unwrap_err()
            .reason()
    };
    let limits = Limits::default;
    let memory = reason(Control::new(limits().with_memory(50_000)));
    assert_eq!(memory, StopReason::Limit(Limit::Memory(50_000)));
    let nodes = reason(Control::new(limits().with_nodes(10)));
    assert_eq!(nodes, StopReason::Limit(Limit::Nodes(10)));
    let cancelled = Control::default();
    cancelled.cancel();
    assert_eq!(reason(cancelled), StopReason::Cancelled);
}
