//! The stored shapes of plans and explanations, which later releases must go on reading.

use petrisynth_decision::{CombinationWatch, DecisionSet, InvalidPlan};
use petrisynth_game::{Explanation, Outcome, Plan};
use petrisynth_net::{Control, PlaceId};

use crate::support::{game, moves, solve_fully};

const PLAN: &str = concat!(
    r#"{"opening":{"firings":[],"cycle":[0],"target":0,"symmetry":[]},"stages":["#,
    r#"{"decision_set":{"tokens":[{"place":1,"decision":{"committed":[1]}}],"#,
    r#""race_watches":[],"safety_watches":[]},"#,
    r#""rounds":[{"firings":[1],"cycle":[],"target":1,"symmetry":[]}]},"#,
    r#"{"decision_set":{"tokens":[],"race_watches":[],"safety_watches":[]},"rounds":[]}]}"#,
);

const EXPLANATION: &str = r#"{"stem":[{"commit":{"place":0,"allowed":[0]}}],"cycle":[{"fire":0},{"commit":{"place":0,"allowed":[0]}}],"ending":{"starvation":0}}"#;

#[test]
fn a_plan_is_stored_and_validated() {
    let net = game("init S E; spin: S -> S; stop: E ->").into();
    let Ok(Outcome::Realizable(plan)) = solve_fully(&net, &Control::default()) else {
        panic!("the loop wins");
    };
    assert_eq!(serde_json::to_string(&plan).unwrap(), PLAN);
    let read = |from, to| serde_json::from_str::<Plan>(&PLAN.replace(from, to));
    assert_eq!(read("", "").unwrap(), plan);
    for (from, to, error) in [
        (r#""target":0"#, r#""target":2"#, "stage 2"),
        (r#"{"committed":[1]}"#, r#""top""#, "not a rest"),
        (r#""firings":[1]"#, r#""firings":[]"#, "each move"),
        (r#"1,"symmetry":[]"#, r#"1,"symmetry":[0]"#, "symmetry"),
    ] {
        let found = read(from, to).unwrap_err().to_string();
        assert!(found.contains(error), "{found}");
    }
    for (from, to, error) in [
        (
            r#""cycle":[0]"#,
            r#""cycle":[7]"#,
            InvalidPlan::Firings(None),
        ),
        (
            r#""symmetry":[]"#,
            r#""symmetry":[0]"#,
            InvalidPlan::Symmetry(None),
        ),
    ] {
        assert_eq!(read(from, to).unwrap().validate(&net), Err(error));
    }
}

#[test]
fn an_explanation_is_stored_and_validated() {
    let net = game("transient S; init S; spin: S -> S");
    let explanation = Explanation::from_lasso(&net, &[], &moves(&net, "spin")).unwrap();
    assert_eq!(serde_json::to_string(&explanation).unwrap(), EXPLANATION);
    let read = |from, to| serde_json::from_str::<Explanation>(&EXPLANATION.replace(from, to));
    assert_eq!(read("", "").unwrap(), explanation);
    for (from, to) in [
        ("starvation", "bad-place"),
        ("[0]", "[1,0]"),
        (r#"{"fire":0},"#, ""),
    ] {
        assert!(read(from, to).is_err(), "{to}");
    }
    assert!(!read(r#"n":0"#, r#"n":5"#).unwrap().replays_on(&net));
}

#[test]
fn a_decision_set_keeps_what_it_remembers_for_goals() {
    let [a, b] = [0, 1].map(PlaceId::new);
    let set = DecisionSet::initial(&game("init A B")).unwrap();
    let set =
        (set.with_obligations([b])).with_combination_watches([CombinationWatch::new([a], [b])]);
    let text = serde_json::to_string(&set).unwrap();
    let goals = r#"{"combination_watches":[{"lacking":[0],"knowing":[1]}],"obligations":[1]}"#;
    assert!(text.contains(goals), "{text}");
    assert_eq!(serde_json::from_str::<DecisionSet>(&text).unwrap(), set);
}

#[test]
fn each_outcome_is_stored_under_its_name() {
    for (text, name) in [
        ("init S; stop: S ->", "realizable"),
        ("init E; fall: E -> Bad", "unrealizable"),
        ("init E S; twice: E -> S", "outside"),
    ] {
        let outcome = solve_fully(&game(text).into(), &Control::default()).unwrap();
        let stored = serde_json::to_value(&outcome).unwrap();
        assert!(stored.get(name).is_some(), "{stored}");
        assert_eq!(serde_json::from_value::<Outcome>(stored).unwrap(), outcome);
    }
}
