//! Goals and system loops under `Method::Full`, on games that each turn on one point.

use petrisynth_game::{Ending, Move, Outcome};
use petrisynth_net::Control;

use crate::support::{game, names, solve_fully};

/// The verdict and the gist of its evidence.
fn verdict(text: &str) -> String {
    let net = game(text);
    match solve_fully(&net.clone().into(), &Control::default()).unwrap() {
        Outcome::Realizable(plan) if plan.has_system_loop() => "loops".to_owned(),
        Outcome::Realizable(_) => "rests".to_owned(),
        Outcome::Outside(witness) => witness.violation().name().to_owned(),
        Outcome::Unrealizable(explanation) => {
            let explanation = explanation.unwrap();
            assert!(explanation.replays_on(&net));
            let cycle = names(&net, explanation.cycle().iter().filter_map(Move::firing));
            match explanation.ending() {
                Ending::Starvation(place) => {
                    format!("starves {} [{cycle}]", net.place_name(*place))
                }
                Ending::Combination(_) => "combination".to_owned(),
                Ending::BadPlace(_) => "bad".to_owned(),
                Ending::Race { .. } => "race".to_owned(),
                other => format!("{other:?}"),
            }
        }
    }
}

#[test]
fn a_combination_counts_in_every_order_of_firing() {
    let lights = "never A B; init A E; leave: A -> Left; end: Left E1 ->";
    assert_eq!(
        verdict(&format!("{lights}; come: E -> B; refuse: E ->")),
        "combination"
    );
    assert_eq!(verdict(&format!("{lights}; come: E Left -> B")), "rests");
    assert_eq!(
        verdict("never A B C; init A B E; a: A ->; b: B ->; c: E -> C; d: E ->"),
        "combination"
    );
    assert_eq!(
        verdict("never A B C; init A E; a: A -> B; c: E -> C; d: E ->"),
        "rests"
    );
}

#[test]
fn a_transient_place_must_become_empty() {
    assert_eq!(verdict("transient W; init E; ask: E -> W"), "starves W []");
    assert_eq!(
        verdict("transient W; init E W; poll: E W -> E W"),
        "starves W [poll]"
    );
    assert_eq!(
        verdict("transient W; init E W; idle: E -> E; serve: E W -> E"),
        "starves W [idle]"
    );
    assert_eq!(
        verdict("transient W; init E W; idle: E -> E; serve: W ->"),
        "rests"
    );
    // The environment has to move as long as it can.
    assert_eq!(verdict("transient W; init E W; serve: E W ->"), "rests");
}

#[test]
fn requests_are_served_in_turn_although_one_is_always_waiting() {
    let text = "transient A B; init E A B; tick: E -> E1 Turn; \
        a: Turn A -> DoneA; b: Turn B -> DoneB; again_a: E1 DoneA -> E A; again_b: E1 DoneB -> E B";
    assert_eq!(verdict(text), "rests");
}

#[test]
fn a_loop_is_taken_only_if_nothing_else_wins() {
    assert_eq!(verdict("init S; spin: S -> S; stop: S ->"), "rests");
    assert_eq!(verdict("init S; spin: S -> S; stop: S -> Bad"), "loops");
    assert_eq!(
        verdict("init S; spin: S -> S; slip: S -> T U; twice: T -> U"),
        "loops"
    );
}

#[test]
fn a_loop_ends_every_deadlock_but_excuses_nothing_else() {
    assert_eq!(verdict("init S T; spin: S -> S; fall: T -> Bad"), "loops");
    assert_eq!(
        verdict("init S E; spin: S -> S; make: E -> T; fall: T -> Bad"),
        "loops"
    );
    assert_eq!(verdict("init S E; spin: S -> S; fall: E -> Bad"), "bad");
    assert_eq!(
        verdict("init S E; spin: S -> S; start: E -> T; other: T -> T"),
        "loops"
    );
    assert_eq!(verdict("init S; tick: ->; stop: S ->"), "loops");
}

#[test]
fn the_watches_of_a_loop_remain() {
    let ring = "init S E; there: S -> T; back: T -> S; stay: E ->";
    assert_eq!(
        verdict(&format!("{ring}; wait: E -> E1; come: E1 -> U; never T U")),
        "combination"
    );
    assert_eq!(verdict(&format!("{ring}; come: E -> T")), "unsafe");
}

#[test]
fn a_loop_must_empty_transient_places() {
    assert_eq!(
        verdict("transient S; init S; there: S -> T; back: T -> S"),
        "loops"
    );
    assert_eq!(
        verdict("transient S; init S; spin: S -> S"),
        "starves S [spin]"
    );
    assert_eq!(
        verdict("transient W; init S E; spin: S -> S; stop: E ->; ask: E -> E1 W; idle: E1 -> E1"),
        "starves W [idle spin]"
    );
    assert_eq!(
        verdict("transient W; init S W E; spin: S -> S; serve: E W ->"),
        "loops"
    );
}

#[test]
fn a_loop_may_have_to_leave_a_token_to_the_environment() {
    // `both` moves the helper too, who is then not there to serve.
    let text = "transient W; init S H W E; alone: S -> S; both: S H -> S H; serve: E H W ->";
    assert_eq!(verdict(text), "loops");
}

#[test]
fn a_transition_without_a_preset_cannot_be_refused() {
    assert_eq!(verdict("init E; boom: -> Bad"), "bad");
}

#[test]
fn a_starving_token_is_shown_willing_to_be_served() {
    let net = game("transient W; init E W; idle: E -> E; serve: E W -> E");
    let outcome = solve_fully(&net.clone().into(), &Control::default()).unwrap();
    let Outcome::Unrealizable(Some(explanation)) = outcome else {
        panic!("{outcome:?}");
    };
    let willing = Move::Commit {
        place: net.find_place("W").unwrap(),
        allowed: vec![net.find_transition("serve").unwrap()],
    };
    assert_eq!(explanation.moves()[0], willing);
}
