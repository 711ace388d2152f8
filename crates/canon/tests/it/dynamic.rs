//! The laws of dynamic representations, against brute force over the group.

use std::collections::BTreeSet;

use petrisynth_canon::{
    Colour, Count, DynamicRepresentation, Instance, Signature, State, Symmetry, arbitrary,
};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::support::seeded;

type Facts = Vec<(u64, Vec<Colour>)>;

fn sorted(state: &State) -> Facts {
    let mut facts: Facts = state
        .facts()
        .map(|(tag, tuple)| (tag, tuple.to_vec()))
        .collect();
    facts.sort();
    facts
}

fn orbit(signature: &Signature, state: &State) -> BTreeSet<Facts> {
    signature
        .symmetries()
        .map(|symmetry| sorted(&state.permuted(&symmetry)))
        .collect()
}

fn represented(representation: &DynamicRepresentation) -> BTreeSet<Facts> {
    let state = |assignment| sorted(&representation.instantiate(&assignment).unwrap());
    representation.assignments().map(state).collect()
}

fn cases() -> impl Strategy<Value = (Signature, State, State, Symmetry)> {
    let is_small = |signature: &Signature| signature.symmetry_count() <= Count::from(120);
    arbitrary::signature(2, 6)
        .prop_filter("too large for brute force", is_small)
        .prop_flat_map(|signature| {
            let state = || {
                prop_oneof![
                    arbitrary::state(&signature, 3),
                    arbitrary::symmetric_state(&signature, 2)
                ]
            };
            (
                Just(signature.clone()),
                state(),
                state(),
                arbitrary::symmetry(&signature),
            )
        })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_orbit_has_one_canonical_representation((signature, state, other, symmetry) in cases()) {
        let canonical = |state: &State| DynamicRepresentation::new(&signature, state).unwrap().canonical();
        let own = canonical(&state);
        prop_assert!(own.is_minimal() && own.is_ordered());
        prop_assert_eq!(&canonical(&state.permuted(&symmetry)), &own);
        let is_symmetric = orbit(&signature, &state).contains(&sorted(&other));
        prop_assert_eq!(canonical(&other) == own, is_symmetric);
        prop_assert_eq!(own.assignment_for(&other).is_some(), is_symmetric);
        prop_assert_eq!(own.instantiate(&own.assignment_for(&state).unwrap()), Ok(state));
    }

    #[test]
    fn no_operation_changes_the_orbit((signature, state, _, _) in cases(), picks: [[Index; 2]; 2]) {
        let naive = DynamicRepresentation::new(&signature, &state).unwrap();
        prop_assert_eq!(&naive.to_state(), &state);
        let canonical = naive.canonical();
        let instances = picks.map(|[subclass, element]| {
            let id = canonical.subclasses().nth(subclass.index(canonical.subclass_count())).unwrap();
            Instance::new(id, element.index(canonical.subclass(id).cardinality()))
        });
        let (split, became) = canonical.split(&instances).unwrap();
        prop_assert!(became.iter().all(|&id| split.subclass(id).cardinality() == 1));
        prop_assert_eq!(became[0] == became[1], instances[0] == instances[1]);
        prop_assert_eq!(canonical.split_wholly().subclass_count(), signature.colour_count());

        let orbit = orbit(&signature, &state);
        for variant in [&naive.minimal(), &naive.ordered(), &canonical, &split, &canonical.split_wholly()] {
            prop_assert_eq!(&represented(variant), &orbit);
            prop_assert_eq!(&variant.canonical(), &canonical);
        }
    }

    #[test]
    fn merging_pair_by_pair_ends_at_the_minimal_one((signature, state, _, _) in cases()) {
        let naive = DynamicRepresentation::new(&signature, &state).unwrap();
        let merge_one = |current: &DynamicRepresentation| {
            let mut pairs = current.subclasses().flat_map(|a| current.subclasses().map(move |b| (a, b)));
            pairs.find_map(|(a, b)| current.merge(a, b).ok())
        };
        let last = std::iter::successors(Some(naive.clone()), merge_one).last().unwrap();
        prop_assert!(last.is_minimal());
        prop_assert_eq!(last.ordered(), naive.canonical());
    }
}
