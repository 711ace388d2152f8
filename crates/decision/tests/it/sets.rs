//! Making decision sets, resolving, firing, and the five properties.

use std::collections::BTreeSet;

use petrisynth_decision::{
    CommitmentSet, Decision, DecisionSet, InvalidDecisionSet, RaceWatch, Rules, SafetyWatch,
    StepError,
};
use petrisynth_net::{ClassViolation, PlaceId, PtNet, TransitionId};

use crate::support::{allow_all_but, game, p, play, race, t};

#[test]
fn the_environment_starts_committed_and_the_system_undecided() {
    let net = race();
    let all = CommitmentSet::from_iter([t(&net, "call"), t(&net, "direct"), t(&net, "call")]);
    let tokens = [
        (p(&net, "Server"), Decision::Top),
        (p(&net, "Env"), all.into()),
    ];
    assert_eq!(
        DecisionSet::initial(&net).unwrap(),
        DecisionSet::new(tokens).unwrap()
    );
}

#[test]
fn resolutions_are_all_products_of_subsets() {
    let net = game("A B C", &["a: A ->", "b: A B ->", "c: B ->", "d: B ->"]);
    let start = DecisionSet::initial(&net).unwrap();
    let all: Vec<_> = start.resolutions(&net).collect();
    assert_eq!(all.len(), 4 * 8);
    assert_eq!(all.iter().collect::<BTreeSet<_>>().len(), all.len());
    for set in &all {
        assert_eq!(set.validate(&net), Ok(()));
        assert!(set.places().eq(start.places()) && !set.has_top());
        assert_eq!(set.resolutions(&net).next(), None);
    }
}

#[test]
fn resolutions_are_lazy() {
    let lines: Vec<_> = (0..200).map(|i| format!("t{i}: A ->")).collect();
    let net = game("A", &lines.iter().map(String::as_str).collect::<Vec<_>>());
    let sixth = DecisionSet::initial(&net)
        .unwrap()
        .resolutions(&net)
        .nth(5)
        .unwrap();
    assert_eq!(sixth.enabled(&net), [t(&net, "t0"), t(&net, "t2")]);
}

#[test]
fn firing_needs_every_token_and_no_top() {
    let net = game("A B C", &["ab: A B -> A", "c: C -> D"]);
    let start = DecisionSet::initial(&net).unwrap();
    let refusing = allow_all_but(&net, &start, &["B ab"]);
    assert_eq!(
        refusing.fire(&net, t(&net, "ab")),
        Err(StepError::NotEnabled)
    );

    let next = allow_all_but(&net, &start, &[])
        .fire(&net, t(&net, "ab"))
        .unwrap();
    assert!(next.places().eq([p(&net, "A"), p(&net, "C")]));
    assert_eq!(next.decision(p(&net, "A")), Some(&Decision::Top));
    assert!(next.allows(p(&net, "C"), t(&net, "c")));
    assert_eq!(next.fire(&net, t(&net, "c")), Err(StepError::NotEnabled));
}

#[test]
fn a_second_token_on_a_place_is_unsafe() {
    let net = game("A B", &["onto: A -> B", "twice: A -> C C", "heavy: B B ->"]);
    let outside = Err(StepError::Outside(ClassViolation::Unsafe));
    assert_eq!(play(&net, Rules::Paper, &[], "onto"), outside);
    assert_eq!(play(&net, Rules::Paper, &[], "twice"), outside);
    assert_eq!(
        play(&net, Rules::Paper, &[], "heavy"),
        Err(StepError::NotEnabled)
    );
    assert_eq!(
        DecisionSet::initial(&game("A A", &[])),
        Err(ClassViolation::Unsafe)
    );
}

fn properties(net: &PtNet, set: &DecisionSet) -> String {
    let all = [
        ("env", set.is_environment_dependent(net)),
        ("bad", set.contains_bad_place(net)),
        ("deadlock", set.is_deadlock(net)),
        ("terminating", set.is_terminating(net)),
        ("nondeterministic", set.is_nondeterministic(net)),
    ];
    all.iter()
        .filter(|(_, holds)| *holds)
        .map(|(name, _)| *name)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_five_properties() {
    let net = game("E S", &["alone: S -> Bad", "one: E S ->", "other: E S ->"]);
    let after =
        |refused, sequence| properties(&net, &play(&net, Rules::Paper, refused, sequence).unwrap());
    assert_eq!(properties(&net, &DecisionSet::initial(&net).unwrap()), "");
    assert_eq!(after(&[], ""), "nondeterministic");
    assert_eq!(after(&["S alone"], ""), "env nondeterministic");
    assert_eq!(after(&["S alone", "S one"], ""), "env");
    assert_eq!(after(&["S one", "S other"], ""), "");
    assert_eq!(after(&["S alone", "S one", "S other"], ""), "env deadlock");
    assert_eq!(after(&[], "one"), "env terminating");
    assert_eq!(after(&[], "alone"), "env bad terminating");
}

#[test]
fn the_environment_may_choose_and_an_empty_preset_is_enabled() {
    let net = game("E", &["left: E ->", "right: E ->"]);
    assert_eq!(
        properties(&net, &DecisionSet::initial(&net).unwrap()),
        "env"
    );
    let net = game("", &["spring: -> A"]);
    assert_eq!(DecisionSet::default().enabled(&net), [t(&net, "spring")]);
}

#[test]
fn validation_names_the_fault() {
    use InvalidDecisionSet::*;
    let net = race();
    let (env, server, call) = (p(&net, "Env"), p(&net, "Server"), t(&net, "call"));
    let (no_place, no_transition) = (PlaceId::new(99), TransitionId::new(99));
    let only = |transition| Decision::Committed([transition].into_iter().collect());
    let token = |place, decision| {
        DecisionSet::new([(place, decision)])
            .unwrap()
            .validate(&net)
    };
    assert_eq!(token(no_place, Decision::Top), Err(UnknownPlace(no_place)));
    assert_eq!(
        token(server, only(no_transition)),
        Err(UnknownTransition(no_transition))
    );
    assert_eq!(token(server, only(call)), Err(NotInPreset(server, call)));
    assert_eq!(token(env, only(call)), Err(RestrictedEnvironment(env)));
    let twice = [(server, Decision::Top), (server, only(call))];
    assert_eq!(DecisionSet::new(twice), Err(RepeatedPlace(server)));

    let watched = |watch| {
        DecisionSet::default()
            .with_watches([watch], [])
            .validate(&net)
    };
    assert_eq!(
        watched(RaceWatch::new(call, [server], [])),
        Err(NotInPreset(server, call))
    );
    assert_eq!(
        watched(RaceWatch::new(no_transition, [], [])),
        Err(UnknownTransition(no_transition))
    );
    let set = DecisionSet::default().with_watches([], [SafetyWatch::new([server], [no_place])]);
    assert_eq!(set.validate(&net), Err(UnknownPlace(no_place)));
}
