//! What the tests share.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use petrisynth_canon::Symmetry;
use petrisynth_canon::{Canonicalizer, Colour, ColourClass, Count, Signature, State, Symmetric};
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// What the call says when it panics.
pub(crate) fn panic_message<T>(call: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(call))
        .err()
        .expect("the call panics");
    *payload.downcast().expect("the message is formatted")
}

pub(crate) fn unordered(sizes: &[usize]) -> Signature {
    Signature::new(sizes.iter().map(|&size| ColourClass::unordered(size))).unwrap()
}

pub(crate) fn ring(size: usize) -> Signature {
    Signature::new([ColourClass::cyclic(size)]).unwrap()
}

pub(crate) fn state<T: AsRef<[usize]>>(facts: impl IntoIterator<Item = (u64, T)>) -> State {
    let colours = |tuple: T| {
        tuple
            .as_ref()
            .iter()
            .map(|&index| Colour::new(index))
            .collect::<Vec<_>>()
    };
    facts
        .into_iter()
        .map(|(tag, tuple)| (tag, colours(tuple)))
        .collect()
}

/// The pairs of `0..size` that are related.
pub(crate) fn relation(size: usize, related: impl Fn(usize, usize) -> bool) -> State {
    let pairs = (0..size).flat_map(|a| (0..size).map(move |b| [a, b]));
    state(pairs.filter(|&[a, b]| related(a, b)).map(|pair| (0, pair)))
}

pub(crate) fn factorial(n: u64) -> Count {
    (1..=n).product()
}

pub(crate) fn power(base: u64, exponent: usize) -> Count {
    std::iter::repeat_n(base, exponent).product()
}

/// Checks what the canonicalizer says of a value's stabiliser against every symmetry.
fn assert_stabiliser<T: Symmetric + PartialEq>(signature: &Signature, value: &T) {
    let keeps = |symmetry: &Symmetry| value.permuted(symmetry) == *value;
    let stabiliser = BTreeSet::from_iter(signature.symmetries().filter(keeps));
    let mut canonicalizer = Canonicalizer::new(signature);
    let found = canonicalizer.representative(value);
    assert_eq!(
        found.stabiliser_size(),
        Count::from(stabiliser.len() as u64)
    );

    let least = |colour| stabiliser.iter().map(|own| own.apply(colour)).min();
    assert!(
        signature
            .colours()
            .filter_map(least)
            .eq(found.colour_orbits())
    );

    let generators = Vec::from_iter(found.stabiliser_generators());
    assert!(!generators.iter().any(Symmetry::is_identity));
    let (mut generated, mut pending) = (BTreeSet::new(), vec![Symmetry::identity(signature)]);
    while let Some(symmetry) = pending.pop() {
        if generated.insert(symmetry.clone()) {
            pending.extend(generators.iter().map(|next| symmetry.then(next)));
        }
    }
    assert_eq!(generated, stabiliser);
}

/// Checks that a whole orbit has one representative and one form, and returns the orbit's size.
pub(crate) fn orbit_size<T: Symmetric + Ord + Debug>(signature: &Signature, value: &T) -> usize {
    let orbit: BTreeSet<_> = signature
        .symmetries()
        .map(|symmetry| value.permuted(&symmetry))
        .collect();
    let mut canonicalizer = Canonicalizer::new(signature);
    let canonical = canonicalizer.representative(value).to_value();
    assert!(orbit.contains(&canonical));
    let form = canonicalizer.representative(value).form().to_vec();
    assert_stabiliser(signature, value);
    for member in &orbit {
        let found = canonicalizer.representative(member);
        assert_eq!(found.to_value(), canonical);
        assert_eq!(found.form(), form);
        assert_eq!(found.orbit_size(), Count::from(orbit.len() as u64));
        assert_eq!(canonical.permuted(&found.symmetry().inverse()), *member);
    }
    orbit.len()
}
