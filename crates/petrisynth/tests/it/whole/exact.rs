//! The full method where goals and loops meet symmetries. A cycle of orbits need not be a cycle of
//! the net, so each plan goes through the checker and each losing play is replayed.

use petrisynth::check::check;
use petrisynth::game::{Method, Outcome, SolveOptions, solve};
use petrisynth::net::Control;
use petrisynth::strategy::translate;

use super::net;

/// The verdict on a game over a ring of three colours, with the firings of a losing play's cycle.
fn verdict(body: &str) -> String {
    let net = net(format!("class C = cyclic c[3]\nvar x, y : C\n{body}"), "");
    assert!(!net.signature().is_trivial());
    let (options, control) = (
        SolveOptions::default().with_explanation(true),
        Control::default(),
    );
    match solve(&net, &options.with_method(Method::Full), &control).unwrap() {
        Outcome::Realizable(plan) => {
            let strategy = translate(&net, &plan, &control).unwrap();
            assert!(check(net.pt(), &strategy, &control).unwrap().wins());
            if plan.has_system_loop() {
                "loops"
            } else {
                "rests"
            }
            .to_owned()
        }
        Outcome::Unrealizable(explanation) => {
            let explanation = explanation.unwrap();
            assert!(explanation.replays_on(net.pt()));
            let cycle = explanation
                .cycle()
                .iter()
                .filter(|step| step.firing().is_some());
            format!("lost with a cycle of {}", cycle.count())
        }
        Outcome::Outside(witness) => panic!("{witness:?}"),
    }
}

#[test]
fn a_loop_goes_all_the_way_round_a_ring() {
    let ring = "env E\nsys At, Wait : C\ninit E\npass: At(x) -> At(succ(x))\n";
    let with = |more| verdict(&format!("{ring}{more}"));
    assert_eq!(with("start: E -> At(x)\ntransient At(x)"), "loops");
    assert_eq!(
        with("start: E -> At(x), Wait(x)\ntransient Wait(x)"),
        "lost with a cycle of 3"
    );
    assert_eq!(
        with("start: E -> At(succ(x)), Wait(x)\nnever At(x), Wait(x)"),
        "lost with a cycle of 0"
    );
}

#[test]
fn a_starving_play_returns_to_its_own_colours() {
    let game = "env E\nenv At : C\nsys Wait\ninit E, Wait\ntransient Wait
        start: E -> At(x)\nstep: At(x) -> At(succ(x))";
    assert_eq!(verdict(game), "lost with a cycle of 3");
}

#[test]
fn symmetric_requests_are_all_served() {
    let game = "env Idle, Busy\nsys Turn\nsys Wait, Done : C\ninit Idle, Wait(C)\ntransient Wait(x)
        tick: Idle -> Busy, Turn
        serve: Turn, Wait(x) -> Done(x)
        again: Busy, Done(x) -> Idle, Wait(x)";
    assert_eq!(verdict(game), "rests");
}
