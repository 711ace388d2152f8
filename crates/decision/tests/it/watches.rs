//! What the watches see, and what they rightly let pass.

use petrisynth_decision::{Defeat, RaceWatch, Rules, SafetyWatch, Status, StepError};
use petrisynth_net::{ClassViolation, PtNet};

use crate::support::{game, p, play, race, t};

fn status(net: &PtNet, rules: Rules, refused: &[&str], sequence: &str) -> Status {
    rules.status(net, &play(net, rules, refused, sequence).unwrap())
}

#[test]
fn a_departure_is_watched() {
    let net = race();
    let set = play(&net, Rules::Exact, &[], "call serve").unwrap();
    let [server, calling, served] = ["Server", "Calling", "Served"].map(|name| p(&net, name));
    assert_eq!(
        set.race_watches(),
        [RaceWatch::new(t(&net, "obey"), [server], [served])]
    );
    assert_eq!(
        set.safety_watches(),
        [SafetyWatch::new([server, calling], [served])]
    );
}

#[test]
fn exact_sees_the_race_that_the_paper_misses() {
    let net = race();
    let lost = Status::Lost(Defeat::Race(t(&net, "obey")));
    assert_eq!(
        status(&net, Rules::Paper, &[], "call serve late"),
        Status::Terminating
    );
    assert_eq!(status(&net, Rules::Exact, &[], "call serve late"), lost);
    assert_eq!(
        status(&net, Rules::Exact, &[], "call serve stop"),
        Status::Terminating
    );
    assert_eq!(
        status(&net, Rules::Exact, &["Server obey"], "call serve late"),
        Status::Terminating
    );
}

#[test]
fn a_token_that_knows_does_not_race() {
    let net = game("S", &["go: S -> T", "on: T -> U", "never: S U ->"]);
    assert_eq!(
        status(&net, Rules::Exact, &[], "go on"),
        Status::Terminating
    );
}

#[test]
fn two_tokens_that_leave_apart_still_race() {
    let net = game(
        "E A B",
        &["a: A ->", "b: B ->", "e: E -> C", "all: A B C ->"],
    );
    let lost = Status::Lost(Defeat::Race(t(&net, "all")));
    assert_eq!(status(&net, Rules::Exact, &[], "a b e"), lost);
    for refusal in ["A all", "B all", "C all"] {
        assert_eq!(
            status(&net, Rules::Exact, &[refusal], "a b e"),
            Status::Terminating
        );
    }
}

#[test]
fn watches_end_when_the_environment_knows() {
    let net = game("E S", &["go: S -> T", "tell: E T -> E2", "other: S E2 ->"]);
    let set = play(&net, Rules::Exact, &[], "go tell").unwrap();
    assert!(set.race_watches().is_empty() && set.safety_watches().is_empty());
}

#[test]
fn exact_sees_an_unsafe_marking_of_another_order() {
    let net = game(
        "E P",
        &["take: P -> Q", "blind: E -> P", "informed: E Q -> P"],
    );
    let outside = Err(StepError::Outside(ClassViolation::Unsafe));
    assert!(play(&net, Rules::Paper, &[], "take blind").is_ok());
    assert_eq!(play(&net, Rules::Exact, &[], "take blind"), outside);
    assert!(play(&net, Rules::Exact, &[], "take informed").is_ok());
}
