//! Numbers of orbits that are known from combinatorics.

use std::collections::BTreeMap;

use petrisynth_canon::{Canonicalizer, ColourClass, Count, Signature};

use crate::support::{ring, state, unordered};

/// Counts the orbits of all subsets of some tuples, and checks each orbit's size by counting too.
fn orbit_count(signature: &Signature, tuples: &[Vec<usize>]) -> usize {
    let mut canonicalizer = Canonicalizer::new(signature);
    let mut orbits = BTreeMap::new();
    for subset in 0..1u32 << tuples.len() {
        let chosen = tuples
            .iter()
            .enumerate()
            .filter(|(bit, _)| subset >> bit & 1 == 1);
        let state = state(chosen.map(|(_, tuple)| (0, tuple)));
        let canonical = canonicalizer.canonicalize(&state);
        orbits
            .entry(canonical.form().to_vec())
            .or_insert((canonical.orbit_size(), 0))
            .1 += 1;
    }
    assert!(
        orbits
            .values()
            .all(|(size, met)| *size == Count::from(*met))
    );
    orbits.len()
}

fn pairs(size: usize, allowed: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let all = (0..size).flat_map(|a| (0..size).map(move |b| vec![a, b]));
    all.filter(|pair| allowed(pair[0], pair[1])).collect()
}

#[test]
fn binary_relations() {
    let counts =
        [1, 2, 3, 4].map(|size| orbit_count(&unordered(&[size]), &pairs(size, |_, _| true)));
    assert_eq!(counts, [2, 10, 104, 3044]);
}

#[test]
fn relations_without_loops() {
    assert_eq!(orbit_count(&unordered(&[4]), &pairs(4, |a, b| a != b)), 218);
}

#[test]
fn binary_matrices_up_to_rows_and_columns() {
    assert_eq!(
        orbit_count(&unordered(&[4, 4]), &pairs(8, |a, b| a < 4 && b >= 4)),
        317
    );
}

#[test]
fn two_coloured_rings() {
    let count = |size| {
        orbit_count(
            &ring(size),
            &(0..size).map(|bead| vec![bead]).collect::<Vec<_>>(),
        )
    };
    assert_eq!([1, 2, 6, 12].map(count), [2, 3, 14, 352]);
}

#[test]
fn binary_matrices_on_a_torus() {
    let torus = Signature::new([ColourClass::cyclic(3), ColourClass::cyclic(4)]).unwrap();
    assert_eq!(orbit_count(&torus, &pairs(7, |a, b| a < 3 && b >= 3)), 352);
}
