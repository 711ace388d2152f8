//! Signatures, symmetries and counts.

use std::collections::BTreeSet;

use petrisynth_canon::{
    ClassId, Colour, ColourClass, Count, Signature, SignatureError, Symmetry, SymmetryError,
};

use crate::support::{factorial, power, unordered};

fn mixed() -> Signature {
    Signature::new([
        ColourClass::unordered(5).with_static_subclasses("babab".chars()),
        ColourClass::cyclic(6).with_static_subclasses([0, 1, 0, 1, 0, 1]),
    ])
    .unwrap()
}

#[test]
fn the_symmetries_are_a_group_of_the_stated_order() {
    let signature = mixed();
    let group: BTreeSet<_> = signature.symmetries().collect();
    assert_eq!(
        (group.len(), signature.symmetries().count()),
        (6 * 2 * 3, 36)
    );
    assert_eq!(signature.symmetry_count(), Count::from(36));
    assert!(signature.symmetries().next().unwrap().is_identity());
    for a in &group {
        assert_eq!(
            Symmetry::from_images(&signature, a.images().to_vec()).as_ref(),
            Ok(a)
        );
        assert!(a.then(&a.inverse()).is_identity());
        for b in &group {
            assert!(group.contains(&a.then(b)));
            assert!(
                signature
                    .colours()
                    .all(|c| a.then(b).apply(c) == b.apply(a.apply(c)))
            );
        }
    }
}

#[test]
fn a_constant_stops_a_ring() {
    let ring = ColourClass::cyclic(4).with_static_subclasses([true, false, false, false]);
    assert!(
        Signature::new([ring, ColourClass::unordered(1)])
            .unwrap()
            .is_trivial()
    );
    assert!(!unordered(&[2]).is_trivial());
}

#[test]
fn bad_signatures_are_refused() {
    let class = ClassId::new(0);
    let refusal = |class| Signature::new([class]).unwrap_err();
    assert_eq!(
        refusal(ColourClass::cyclic(0)),
        SignatureError::EmptyClass(class)
    );
    assert_eq!(
        refusal(ColourClass::unordered(usize::MAX)),
        SignatureError::TooManyColours
    );
    assert_eq!(
        refusal(ColourClass::unordered(3).with_static_subclasses([0, 0])),
        SignatureError::LabelCount {
            class,
            size: 3,
            labels: 2
        }
    );
}

#[test]
fn bad_symmetries_are_refused() {
    let swap = |a, b| {
        let mut images: Vec<_> = mixed().colours().collect();
        images.swap(a, b);
        Symmetry::from_images(&mixed(), images)
    };
    assert!(swap(0, 4).is_ok());
    assert_eq!(
        swap(0, 1),
        Err(SymmetryError::LeavesSubclass(Colour::new(0)))
    );
    assert_eq!(swap(5, 7), Err(SymmetryError::NotARotation(Colour::new(5))));
    for images in [&[0, 0][..], &[0, 2], &[0], &[0, 1, 2]] {
        let images = images.iter().map(|&index| Colour::new(index));
        assert_eq!(
            Symmetry::from_images(&unordered(&[2]), images),
            Err(SymmetryError::NotAPermutation)
        );
    }
}

#[test]
fn counts_cross_the_width_of_a_word() {
    let big = power(2, 127) + power(2, 127);
    assert_eq!(big.to_string(), "340282366920938463463374607431768211456");
    assert_eq!(big.to_string().parse(), Ok(big.clone()));
    assert!(power(2, 127) < big && big < &big + 1);
    assert_eq!(big.checked_div(&power(2, 126)), Some(4.into()));
    assert_eq!(big.checked_div(&Count::ZERO), None);
    assert_eq!(big * Count::ZERO, Count::ZERO);
    assert_eq!(unordered(&[50]).symmetry_count(), factorial(50));
    assert!(
        ["", "-1", "+1", "1_0"]
            .iter()
            .all(|text| text.parse::<Count>().is_err())
    );
}
