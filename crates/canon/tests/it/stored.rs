//! The stored shapes, which must stay readable.

use std::fmt::Debug;

use petrisynth_canon::{
    Bag, ClassId, ColourArray, ColourClass, Count, DynamicRepresentation, Signature, State,
    Symmetry,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json, to_value};

use crate::support::{power, state, unordered};

fn is_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, stored: Value) {
    assert_eq!(to_value(&value).unwrap(), stored);
    assert_eq!(from_value::<T>(stored).unwrap(), value);
}

fn refusal<T: DeserializeOwned + Debug>(stored: Value) -> String {
    from_value::<T>(stored).unwrap_err().to_string()
}

fn stored_representation(cardinality: usize) -> Value {
    json!({
        "signature": [{"size": 2, "cyclic": false, "static_subclasses": null}],
        "subclasses": [{"class": 0, "static_subclass": 0, "cardinality": cardinality}],
        "facts": [[3, [0]]],
    })
}

#[test]
fn shapes_are_pinned() {
    let divided = ColourClass::unordered(3).with_static_subclasses("xyx".chars());
    is_stored_as(
        Signature::new([divided, ColourClass::cyclic(2)]).unwrap(),
        json!([
            {"size": 3, "cyclic": false, "static_subclasses": [0, 1, 0]},
            {"size": 2, "cyclic": true, "static_subclasses": null},
        ]),
    );
    let two = unordered(&[2]);
    is_stored_as(two.symmetries().last().unwrap(), json!([1, 0]));
    is_stored_as::<State>(
        state([(3, &[1, 0][..]), (0, &[])]),
        json!([[3, [1, 0]], [0, []]]),
    );
    is_stored_as(power(10, 40), json!(format!("1{}", "0".repeat(40))));
    is_stored_as(Bag::from_iter([2, 1, 2]), json!([1, 2, 2]));
    let array = ColourArray::from_fn(&two, ClassId::new(0), |colour| colour.index() == 1);
    is_stored_as(array, json!({"first": 0, "values": [false, true]}));
    let merged = DynamicRepresentation::new(&two, &state([(3, [0]), (3, [1])]))
        .unwrap()
        .minimal();
    is_stored_as(merged.assignment(), json!([0, 0]));
    is_stored_as(merged, stored_representation(2));
}

#[test]
fn reading_validates() {
    assert!(refusal::<Signature>(json!([{"size": 0, "cyclic": true}])).contains("empty"));
    assert!(
        refusal::<Signature>(json!([{"size": 1_000_000_000, "cyclic": true}])).contains("at most")
    );
    assert!(refusal::<Symmetry>(json!([1, 1])).contains("not a permutation"));
    assert!(refusal::<Count>(json!("1e9")).contains("decimal digits"));
    assert!(refusal::<DynamicRepresentation>(stored_representation(1)).contains("do not cover"));
    assert!(
        refusal::<ColourArray<u8>>(json!({"first": u32::MAX, "values": [0]})).contains("any class")
    );
    assert_eq!(
        from_value::<Bag<u8>>(json!([2, 1])).unwrap().items(),
        [1, 2]
    );
}
