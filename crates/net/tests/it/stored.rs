//! Stored data keeps its shape, comes back whole, and is validated.

use std::fmt::Debug;

use petrisynth_net::{
    ClassViolation, Comparison, Control, Guard, Marking, PtNet, PtNetBuilder, SymmetricNet, Term,
    Witness, arbitrary, check_class,
};
use proptest::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_str, from_value, json, to_string, to_value};

use crate::models::{Sketch, represent};
use crate::{Outcome, seeded};

const SYMMETRIC_NET: &str = include_str!("../data/symmetric-net.json");
const PT_NET: &str = include_str!("../data/pt-net.json");

fn assert_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    value: &T,
    text: &str,
) -> Outcome {
    assert_eq!(&from_str::<T>(text)?, value);
    assert_eq!(to_value(value)?, from_str::<Value>(text)?);
    Ok(())
}

#[test]
fn a_symmetric_net_keeps_its_shape() -> Outcome {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    let mut s = Sketch::new(2)?;
    let first = s.builder.add_subclass("First", s.class, [s.c(1)])?;
    s.builder
        .set_env(s.p, true)?
        .set_bad(s.q, true)?
        .add_initial_tokens(s.p, first)?;
    let comparisons = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual];
    let any = Guard::Or(
        comparisons
            .map(|comparison| Guard::compare(s.x, comparison, s.c(2)))
            .into(),
    );
    let output = Term::Sum(vec![2 * Term::Tuple(vec![s.c(2).into()])]);
    s.step(
        Term::All(s.class) - s.x.pred(),
        output,
        !Guard::member(s.y, first) & any,
    )?;
    assert_stored_as(&s.builder.build(), SYMMETRIC_NET)
}

#[test]
fn a_pt_net_and_its_plays_keep_their_shapes() -> Outcome {
    let mut builder = PtNetBuilder::new("call");
    let (p, q, t) = (
        builder.add_place("p"),
        builder.add_place("q"),
        builder.add_transition("t"),
    );
    builder
        .set_env(p, true)
        .set_initial_tokens(p, 2)
        .set_place_label(p, "idle")
        .set_bad(q, true);
    builder
        .set_transition_label(t, "ring")
        .add_input(t, p, 1)
        .add_output(t, q, 3);
    let net = builder.clone().build()?;
    assert_stored_as(&net, PT_NET)?;
    assert_stored_as(&net.initial_marking(), "[[0, 2]]")?;
    assert_stored_as(
        &[ClassViolation::TwoEnv, ClassViolation::SystemLoop],
        r#"["two-env", "system-loop"]"#,
    )?;
    builder.set_initial_tokens(p, 1);
    let witness = check_class(&builder.build()?.into(), &Control::default())?;
    assert_stored_as(
        &witness,
        r#"{"violation": "unsafe", "prefix": [0], "cycle": []}"#,
    )
}

#[test]
fn damaged_data_is_refused() -> Outcome {
    fn refusal<T: DeserializeOwned + Debug>(text: &str, pointer: &str, damage: Value) -> String {
        let mut value: Value = from_str(text).unwrap();
        *value.pointer_mut(pointer).unwrap() = damage;
        from_value::<T>(value).unwrap_err().to_string()
    }
    for (pointer, damage, cause) in [
        ("/classes/0/cyclic", json!(false), "not cyclic"),
        ("/subclasses/0/colours/0", json!(2), "does not have"),
        ("/places/0/sort", json!([0, 0]), "holds `C * C`"),
        (
            "/transitions/0/guard/0",
            json!({"and": u64::MAX}),
            "lacks an operand",
        ),
        (
            "/transitions/0/guard/0",
            json!({"and": 1}),
            "an operand too many",
        ),
        (
            "/transitions/0/guard",
            json!(vec!["not"; 100_000]),
            "levels of nesting",
        ),
    ] {
        let message = refusal::<SymmetricNet>(SYMMETRIC_NET, pointer, damage);
        assert!(message.contains(cause), "{message}");
    }
    assert!(refusal::<PtNet>(PT_NET, "/places/1/name", json!("p")).contains("two nodes"));
    assert!(
        refusal::<PtNet>(PT_NET, "/transitions/0/preset/0/0", json!(2)).contains("does not have")
    );
    assert!(from_str::<Marking>("[[1, 1], [0, 1]]").is_err());
    assert!(
        from_str::<Witness>(r#"{"violation": "system-loop", "prefix": [0], "cycle": []}"#).is_err()
    );
    Ok(())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn statements_come_back_whole(game in arbitrary::process_game()) {
        let pt = represent(&game).pt().clone();
        prop_assert_eq!(from_str::<SymmetricNet>(&to_string(&game)?)?, game);
        prop_assert_eq!(from_str::<PtNet>(&to_string(&pt)?)?, pt);
    }

    #[test]
    fn nets_come_back_whole(symmetric in arbitrary::symmetric_net(), pt in arbitrary::pt_net()) {
        prop_assert_eq!(from_str::<SymmetricNet>(&to_string(&symmetric)?)?, symmetric);
        prop_assert_eq!(from_str::<PtNet>(&to_string(&pt)?)?, pt);
    }
}
