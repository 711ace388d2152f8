//! The stored shape, which later releases must go on reading.

use petrisynth_decision::{DecisionSet, Rules};

use crate::support::{play, race, t};

const FIXTURE: &str = concat!(
    r#"{"tokens":[{"place":4,"decision":{"committed":[2,3]}},{"place":6,"decision":"top"}],"#,
    r#""race_watches":[{"transition":5,"gone":[1],"knowing":[6]}],"#,
    r#""safety_watches":[{"vacated":[1,3],"knowing":[6]}]}"#,
);

#[test]
fn the_shape_is_pinned() {
    let net = race();
    let called = play(&net, Rules::Exact, &[], "call").unwrap();
    let set = Rules::Exact.fire(&net, &called, t(&net, "serve")).unwrap();
    assert_eq!(serde_json::to_string(&set).unwrap(), FIXTURE);
    assert_eq!(serde_json::from_str::<DecisionSet>(FIXTURE).unwrap(), set);

    let (rules, text) = (
        [Rules::Paper, Rules::Adam, Rules::Exact],
        r#"["paper","adam","exact"]"#,
    );
    assert_eq!(serde_json::to_string(&rules).unwrap(), text);
    assert_eq!(serde_json::from_str::<[Rules; 3]>(text).unwrap(), rules);
}

#[test]
fn reading_sorts_and_refuses_repeated_places() {
    let read = |text: &str| serde_json::from_str::<DecisionSet>(text);
    assert_eq!(
        read(&FIXTURE.replace("[2,3]", "[3,2,3]")).unwrap(),
        read(FIXTURE).unwrap()
    );
    let error = read(&FIXTURE.replace(r#""place":6"#, r#""place":4"#)).unwrap_err();
    assert!(
        error.to_string().contains("two tokens lie on place 4"),
        "{error}"
    );
}
