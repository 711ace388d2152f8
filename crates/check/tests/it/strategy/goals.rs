//! Strategies that are damaged so as to miss a goal.

use petrisynth_check::{Violation, flaws};
use petrisynth_net::Control;

use super::{assert_starts, net, verdict};

/// The verdict on a net as a strategy of itself.
fn own(initial: &str, flows: &str) -> String {
    verdict((initial, initial), flows, flows)
}

#[test]
fn a_combination_that_only_one_order_reaches() {
    let game = "goA: RedA -> GreenA; stopA: GreenA -> DoneA; tell: DoneA RedB -> RedB;
        goB: RedB -> GreenB; never: GreenA GreenB";
    let turn = "goA: RedA -> GreenA; stopA: GreenA -> DoneA;";
    let initial = ("RedA RedB", "RedA RedB");
    let patient = format!("{turn} tell: DoneA RedB -> RedB.told; goB: RedB.told -> GreenB");
    assert_eq!(verdict(initial, game, &patient), "wins");
    assert_eq!(
        verdict(initial, game, &format!("{turn} goB: RedB -> GreenB")),
        "forbidden combination: after goA, goB, the marking holds {GreenA, GreenB}"
    );
}

#[test]
fn combinations_count_their_tokens() {
    assert_eq!(own("P", "never: P P"), "wins");
    assert_eq!(
        verdict(("P P", "P.1 P.2"), "never: P P", ""),
        "forbidden combination: at the start, the marking holds {2*P}"
    );
    assert_starts(own("", "never:"), "forbidden combination: at the start");
}

#[test]
fn a_server_that_forgets_a_client() {
    let clients = "askA: EA -> WaitA; askB: EB -> WaitB;";
    let game = format!(
        "{clients} serveA: WaitA S -> EA S; serveB: WaitB S -> EB S; transient: WaitA WaitB"
    );
    let judge = |server: &str| {
        verdict(
            ("EA EB S", "EA EB S"),
            &game,
            &format!("{clients} {server}"),
        )
    };
    assert_eq!(
        judge("serveA: WaitA S -> EA S.b; serveB: WaitB S.b -> EB S"),
        "wins"
    );
    assert_eq!(
        judge("serveA: WaitA S -> EA S"),
        "starvation: after askB, WaitB stays marked while this repeats for ever: askA, serveA"
    );
    assert_starts(
        judge("serveA: WaitA S -> EA S.b; serveB: WaitB S.b -> EB S.b"),
        "starvation: after askA, serveA, askA, WaitA stays marked",
    );
}

#[test]
fn a_play_that_ends_with_the_place_marked() {
    assert_eq!(
        own(
            "E",
            "spin: E -> E2; back: E2 -> E; ask: E -> Wait; transient: Wait"
        ),
        "starvation: after ask, the play ends with Wait marked"
    );
}

#[test]
fn an_enabled_transition_is_not_put_off_for_ever() {
    let serve = "serve: Wait ->; transient: Wait;";
    assert_eq!(own("E Wait", &format!("{serve} idle: E -> E")), "wins");
    assert_eq!(own("S Wait", &format!("{serve} spin: S -> S")), "wins");
    assert_eq!(own("Wait", &format!("{serve} nothing: ->")), "wins");
}

#[test]
fn a_transition_whose_tokens_are_touched_can_be_put_off() {
    assert_eq!(
        own(
            "E Wait",
            "serve: E Wait -> E; idle: E -> E; transient: Wait"
        ),
        "starvation: at the start, Wait stays marked while this repeats for ever: idle"
    );
}

#[test]
fn a_token_that_is_put_back_keeps_the_place_marked() {
    let game = "look: Wait -> Wait; transient: Wait";
    let strategy = "look.1: Wait.1 -> Wait.2; look.2: Wait.2 -> Wait.1";
    assert_starts(verdict(("Wait", "Wait.1"), game, strategy), "starvation");
    assert_eq!(
        own(
            "Wait",
            "go: Wait -> Away; back: Away -> Wait; transient: Wait"
        ),
        "wins"
    );
}

#[test]
fn a_system_that_loops_avoids_deadlock_but_not_starvation() {
    let game = "spin: S -> S; serve: Wait ->;";
    let initial = ("S Wait", "S Wait");
    assert_eq!(verdict(initial, game, "spin: S -> S"), "wins");
    assert_eq!(
        verdict(initial, &format!("{game} transient: Wait"), "spin: S -> S"),
        "starvation: at the start, Wait stays marked while this repeats for ever: spin"
    );
}

#[test]
fn several_flaws_come_shortest_first() {
    let game = net(
        "E",
        "a: E -> Bad1; b: E -> E2; c: E2 -> Bad2 P; never: Bad2 P",
    );
    let found = |most| {
        let flaws = flaws(&game, &game, most, &Control::default()).unwrap();
        Vec::from_iter(flaws.iter().map(|flaw| flaw.violation()))
    };
    let bad = |name| Violation::BadPlace(game.find_place(name).unwrap());
    let combination = Violation::Combination(game.combinations().next().unwrap());
    assert_eq!(found(9), [bad("Bad1"), bad("Bad2"), combination]);
    assert_eq!(found(2), [bad("Bad1"), bad("Bad2")]);
    assert_eq!(found(0), [bad("Bad1")]);
}
