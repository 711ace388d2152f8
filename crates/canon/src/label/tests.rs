//! The labelling against brute force over the group, with a good hash and with useless ones.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::hash::HASH_MASK;
use crate::{Canonicalizer, Colour, ColourClass, Count, Signature, State, Symmetry, arbitrary};

fn generated(signature: &Signature, generators: &[Symmetry]) -> BTreeSet<Symmetry> {
    let (mut group, mut pending) = (BTreeSet::new(), vec![Symmetry::identity(signature)]);
    while let Some(symmetry) = pending.pop() {
        if group.insert(symmetry.clone()) {
            pending.extend(generators.iter().map(|generator| symmetry.then(generator)));
        }
    }
    group
}

fn agrees_with_brute_force(signature: &Signature, state: &State, symmetry: &Symmetry) {
    let facts = state.sorted_facts();
    let fixes = |symmetry: &Symmetry| state.permuted(symmetry).sorted_facts() == facts;
    let stabiliser: BTreeSet<_> = signature.symmetries().filter(fixes).collect();

    let mut canonicalizer = Canonicalizer::new(signature);
    let canonical = canonicalizer.canonicalize(state);
    Symmetry::from_images(signature, canonical.symmetry().images().iter().copied()).unwrap();
    assert_eq!(
        canonical.stabiliser_size(),
        Count::from(stabiliser.len() as u64)
    );
    assert_eq!(
        canonical.orbit_size() * stabiliser.len() as u64,
        signature.symmetry_count()
    );
    let generators: Vec<_> = canonical.stabiliser_generators().collect();
    assert!(!generators.iter().any(Symmetry::is_identity));
    assert_eq!(generated(signature, &generators), stabiliser);
    let least = |colour| {
        stabiliser
            .iter()
            .map(|symmetry| symmetry.apply(colour))
            .min()
            .unwrap()
    };
    assert_eq!(
        canonical.colour_orbits(),
        signature.colours().map(least).collect::<Vec<_>>()
    );

    let (representative, form) = (canonical.to_state(), canonical.form().to_vec());
    assert_eq!(representative, state.permuted(canonical.symmetry()));
    let image: State = state
        .permuted(symmetry)
        .sorted_facts()
        .into_iter()
        .rev()
        .collect();
    let canonical = canonicalizer.canonicalize(&image);
    assert_eq!(canonical.to_state(), representative);
    assert_eq!(canonical.form(), form);
}

/// Unions of permutations, in which refinement finds nothing to hold on to.
fn regular_state(signature: &Signature) -> impl Strategy<Value = State> + use<> {
    let colours: Vec<Colour> = signature.colours().collect();
    let layer = (0..2u64, arbitrary::symmetry(signature), any::<bool>());
    proptest::collection::vec(layer, 1..4).prop_map(move |layers| {
        let mut state = State::new();
        for (tag, symmetry, both_ways) in layers {
            for (&from, &to) in colours.iter().zip(symmetry.images()) {
                state.insert(tag, &[from, to]);
                state.extend(both_ways.then_some((tag, [to, from])));
            }
        }
        state
    })
}

fn check(hash_mask: u64, cases: u32) {
    HASH_MASK.set(hash_mask);
    let is_small = |signature: &Signature| signature.symmetry_count() <= Count::from(720);
    let rings = (2..9usize, 2..7usize, 1..4usize).prop_map(|(a, b, c)| {
        Signature::new([
            ColourClass::cyclic(a),
            ColourClass::unordered(c),
            ColourClass::cyclic(b),
        ])
    });
    let signatures = prop_oneof![
        4 => arbitrary::signature(3, 6).prop_filter("too large for brute force", is_small),
        2 => (4..7usize).prop_map(|size| Signature::new([ColourClass::unordered(size)]).unwrap()),
        1 => rings.prop_map(Result::unwrap),
    ];
    let inputs = signatures.prop_flat_map(|signature| {
        let symmetric = || arbitrary::symmetric_state(&signature, 3);
        let sum = |(a, b): (State, State)| a.facts().chain(b.facts()).collect();
        let states = prop_oneof![
            arbitrary::state(&signature, 10),
            symmetric(),
            regular_state(&signature),
            (symmetric(), symmetric()).prop_map(sum),
            (symmetric(), arbitrary::state(&signature, 2)).prop_map(sum),
        ];
        (states, arbitrary::symmetry(&signature), Just(signature))
    });
    let rng_seed = RngSeed::Fixed(hash_mask);
    let config = Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |(state, symmetry, signature)| {
        agrees_with_brute_force(&signature, &state, &symmetry);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn forms_orbits_and_stabilisers_agree_with_brute_force() {
    check(u64::MAX, 1500);
}

#[test]
fn they_still_agree_when_hashes_have_one_bit() {
    check(1 << 63, 500);
}

#[test]
fn they_still_agree_when_all_hashes_collide() {
    check(0, 150);
}
