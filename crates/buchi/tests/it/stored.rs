//! The stored forms, which every later release must read.

use petrisynth_buchi::{FlatArena, Solution, arbitrary, solve};
use proptest::prelude::*;
use serde_json::{from_str, from_value, json, to_string, to_value};

use crate::{arena, seeded};

#[test]
fn the_stored_forms_are_pinned() {
    let arena = arena(&[("S*", &[0, 1]), ("E", &[1])]);
    let stored = json!([
        {"owner": "system", "accepting": true, "successors": [0, 1]},
        {"owner": "environment", "accepting": false, "successors": [1]},
    ]);
    assert_eq!(to_value(&arena).unwrap(), stored);
    assert_eq!(from_value::<FlatArena>(stored).unwrap(), arena);

    let solution = solve(&arena, || false).unwrap();
    let stored = json!([
        {"winner": "system", "choice": 0, "rank": null},
        {"winner": "environment", "choice": 1, "rank": {"round": 1, "distance": 0}},
    ]);
    assert_eq!(to_value(&solution).unwrap(), stored);
    assert_eq!(from_value::<Solution>(stored).unwrap(), solution);
}

#[test]
fn invalid_data_is_refused() {
    for (successor, cause) in [(1, "no node 1"), (u32::MAX, "too large")] {
        let stored = json!([{"owner": "system", "accepting": true, "successors": [successor]}]);
        let error = from_value::<FlatArena>(stored).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let rank = |round| json!({"round": round, "distance": 0});
    for (node, cause) in [
        (json!({"winner": "system", "choice": 1}), "no node 1"),
        (json!({"winner": "system", "rank": rank(0)}), "not fit"),
        (json!({"winner": "environment"}), "not fit"),
        (
            json!({"winner": "environment", "rank": rank(u32::MAX)}),
            "not fit",
        ),
    ] {
        let error = from_value::<Solution>(json!([node])).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn what_is_written_is_read(arena in arbitrary::arena(20, 3)) {
        let solution = solve(&arena, || false)?;
        prop_assert_eq!(from_str::<Solution>(&to_string(&solution)?)?, solution);
        prop_assert_eq!(from_str::<FlatArena>(&to_string(&arena)?)?, arena);
    }
}
