//! A winning strategy with a loop, damaged in each way.

use petrisynth_check::{Violation, check};
use petrisynth_net::{Control, PtNetBuilder};

use super::{assert_starts, net, verdict};

/// The environment shows a side to a player, who must then guess it. Then it starts again.
const GAME: &str = "left: E -> EL; right: E -> ER;
    seeL: EL Idle -> EL2 Think; seeR: ER Idle -> ER2 Think;
    sayL: Think -> L; sayR: Think -> R;
    okL: EL2 L -> E Idle; okR: ER2 R -> E Idle; missL: EL2 R -> Bad; missR: ER2 L -> Bad";

const STRATEGY: &str = "left: E -> EL; right: E -> ER;
    seeL: EL Idle -> EL2 Think.l; seeR: ER Idle -> ER2 Think.r;
    sayL: Think.l -> L; sayR: Think.r -> R;
    okL: EL2 L -> E Idle; okR: ER2 R -> E Idle;";

fn replaced(old: &str, new: &str) -> String {
    assert!(STRATEGY.contains(old));
    verdict(("E Idle", "E Idle"), GAME, &STRATEGY.replacen(old, new, 1))
}

fn added(flows: &str) -> String {
    replaced("left:", &format!("{flows}; left:"))
}

#[test]
fn the_whole_strategy_wins() {
    assert_eq!(added(""), "wins");
}

#[test]
fn a_dropped_transition() {
    assert_eq!(
        replaced("right: E -> ER;", ""),
        "unjustified refusal: at the start, the game enables right and the strategy does not, \
         but no system place in its preset always refuses it"
    );
    assert_eq!(
        replaced("sayR: Think.r -> R;", ""),
        "deadlock: after right, seeR, the game enables sayL but the strategy cannot move"
    );
    for flow in STRATEGY.split_inclusive(';') {
        assert_ne!(replaced(flow, ""), "wins", "without {flow}");
    }
}

#[test]
fn an_added_transition() {
    assert_eq!(
        added("sayR.2: Think.l -> R"),
        "nondeterminism: after left, seeL, sayR [sayR.2] and sayL are both enabled \
         and share the system place Think [Think.l]"
    );
    assert_eq!(
        added("left.2: E -> EL"),
        "nondeterminism: at the start, left [left.2] and left are both enabled and share a label"
    );
    assert_eq!(added("missL: EL2 R -> Bad"), "wins", "it is never enabled");
}

#[test]
fn a_wrong_label() {
    assert_eq!(
        replaced("sayL:", "shout:"),
        "wrong label: transition shout copies shout, which is no transition of the game"
    );
    assert_starts(replaced("-> L;", "-> Left;"), "wrong label: place Left");
    assert_starts(replaced("sayL:", "sayR.2:"), "wrong arcs: the postset");
    assert_starts(replaced("sayL:", "okL.2:"), "wrong arcs: the preset");
}

#[test]
fn a_missing_label() {
    let mut strategy = PtNetBuilder::new("unlabelled");
    let p = strategy.add_place("E");
    let judgement = check(
        &net("E", ""),
        &strategy.build().unwrap(),
        &Control::default(),
    );
    let flaw = judgement.unwrap().flaw().cloned().unwrap();
    assert_eq!(flaw.violation(), Violation::PlaceLabel(p));
    assert_starts(flaw.to_string(), "missing label: place E");
}

#[test]
fn a_wrong_arc() {
    assert_eq!(
        replaced("okL: EL2 L", "okL: L"),
        "wrong arcs: the preset of okL is {L}, \
         which the labels do not map one to one onto the game's {EL2, L}"
    );
    assert_starts(replaced("-> L;", "-> L L.2;"), "wrong arcs: the postset");
    assert_starts(replaced("-> L;", "-> L L;"), "wrong arcs: the postset");
    assert_starts(replaced("ER2 Think.r", "ER2 Think.l"), "deadlock");
}

#[test]
fn a_wrong_initial_marking() {
    assert_eq!(
        verdict(("E Idle", "E"), GAME, STRATEGY),
        "wrong initial marking: the number of tokens on Idle is 1 in the game and 0 in the strategy"
    );
    let doubled = verdict(("E Idle", "E Idle Idle.2"), GAME, STRATEGY);
    assert_starts(doubled, "wrong initial marking");
}

#[test]
fn a_loop_closed_at_the_wrong_place() {
    assert_starts(
        replaced("L -> E Idle", "L -> E Idle.2"),
        "deadlock: after left",
    );
    assert_starts(
        replaced("L -> E Idle", "L -> E.2 Idle"),
        "unjustified refusal",
    );

    // In the second round the player answers from the first round's memory.
    let stale = STRATEGY.replace("L -> E Idle", "L -> E Idle.2")
        + "seeL.2: EL Idle.2 -> EL2 Think.l; seeR.2: ER Idle.2 -> ER2 Think.l; missR: ER2 L -> Bad";
    assert_eq!(
        verdict(("E Idle", "E Idle"), GAME, &stale),
        "bad place: after left, seeL, sayL, okL, right, seeR [seeR.2], sayL, missR, Bad is marked"
    );
}

#[test]
fn a_race_that_needs_the_environment_to_move_first() {
    let flows = "call: E -> Calling E2; late: E2 -> EBoss;
        serve: Calling Server -> Served; obey: EBoss Server -> Served";
    let race = verdict(("E Server", "E Server"), flows, flows);
    assert_starts(race, "nondeterminism: after call, late, serve and obey");
}

#[test]
fn a_net_that_is_not_safe() {
    let pump = "pump: E -> E P";
    assert_eq!(
        verdict(("E", "E"), pump, pump),
        "not safe: after pump, pump, P holds more than one token"
    );
    assert_starts(
        verdict(("", ""), "t: -> P", "t: -> P"),
        "not safe: after t, t",
    );
    assert_starts(verdict(("P P", "P P"), "", ""), "not safe: at the start");
}

#[test]
fn a_safe_strategy_of_a_game_that_is_not_safe() {
    let initial = ("P P", "P.1 P.2");
    assert_eq!(verdict(initial, "t: P P -> Q", "t: P.1 P.2 -> Q"), "wins");
    let both = verdict(initial, "t: P ->", "t.1: P.1 ->; t.2: P.2 ->");
    assert!(both.ends_with("share a label"), "{both}");
    let one = verdict(("E E", "E.1 E.2"), "t: E -> E", "t: E.1 -> E.1");
    assert_starts(one, "unjustified refusal");
}

#[test]
fn a_transition_without_arcs_cannot_be_refused() {
    let game = "t: ->; u: P ->";
    assert_eq!(verdict(("P", "P"), game, "t: ->"), "wins");
    assert_starts(verdict(("P", "P"), game, "u: P ->"), "unjustified refusal");
}
