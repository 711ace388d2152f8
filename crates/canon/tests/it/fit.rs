//! Values that do not fit their signature.

use std::collections::BTreeSet;

use petrisynth_canon::adapter::AsArray;
use petrisynth_canon::{Canonicalizer, ClassId, Colour, ColourArray, Signature, Symmetric};

use crate::support::{panic_message, ring, state, unordered};

fn array(sizes: &[usize], class: usize) -> ColourArray<usize> {
    ColourArray::from_fn(&unordered(sizes), ClassId::new(class), Colour::index)
}

fn refusal(signature: &Signature, value: &impl Symmetric) -> String {
    panic_message(|| {
        Canonicalizer::new(signature)
            .representative(value)
            .orbit_size()
    })
}

#[test]
fn an_array_of_another_size_is_refused_with_both_sizes() {
    for (signature, length) in [
        (unordered(&[3]), 5),
        (unordered(&[5]), 3),
        (unordered(&[1]), 5),
        (unordered(&[3, 2]), 5),
        (ring(4), 2),
    ] {
        let size = signature.class_size(ClassId::new(0));
        let expected = format!(
            "an array of {length} values from colour 0 on does not fit the signature, \
             whose class 0 has {size} colours from colour 0 on"
        );
        let array = array(&[length], 0);
        assert_eq!(refusal(&signature, &array), expected);
        assert_eq!(
            refusal(&signature, &BTreeSet::from([Some(array)])),
            expected
        );
        let (mut canonicalizer, plain) = (Canonicalizer::new(&signature), vec![0u8; length]);
        let message = panic_message(|| {
            canonicalizer
                .representative_via::<AsArray, _>(&plain)
                .to_value()
        });
        assert_eq!(message, expected);
    }
}

#[test]
fn an_array_must_start_where_its_class_does() {
    let message = refusal(&unordered(&[3, 3]), &array(&[2, 3], 1));
    assert!(message.starts_with("an array of 3 values from colour 2 on"));
}

#[test]
fn a_symmetry_that_leaves_the_array_is_refused() {
    let turn = ring(5).symmetries().nth(1).unwrap();
    assert_eq!(
        panic_message(|| array(&[3], 0).permuted(&turn)),
        "an array of 3 values from colour 0 on does not fit a symmetry of 5 colours"
    );
}

#[test]
fn an_array_over_constants_stays_in_place() {
    let constants = array(&[3, 2], 1);
    let mut canonicalizer = Canonicalizer::new(&unordered(&[3]));
    assert_eq!(
        canonicalizer.representative(&constants).to_value(),
        constants
    );
}

#[test]
fn a_strict_canonicalizer_and_its_clone_refuse_constants() {
    for size in [1, 3] {
        let mut strict = Canonicalizer::strict(&unordered(&[size])).clone();
        let expected = format!("colour 4 does not fit the signature, which has {size} colours");
        let (value, facts) = (BTreeSet::from([Colour::new(4)]), state([(0, [0, 4])]));
        assert_eq!(
            panic_message(|| strict.representative(&value).to_value()),
            expected
        );
        assert_eq!(
            panic_message(|| strict.canonicalize(&facts).to_state()),
            expected
        );

        let orbit_size = strict.representative(&Colour::new(0)).orbit_size();
        assert_eq!(
            orbit_size.to_u64(),
            Some(size as u64),
            "it can still be used"
        );
    }
}
