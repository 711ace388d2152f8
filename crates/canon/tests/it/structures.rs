//! Large and regular structures, whose groups are known.
//!
//! Each has a budget of search steps, so that a search that explodes fails instead of hanging.

use petrisynth_canon::{Canonicalizer, Colour, ColourClass, Count, Signature, State, Symmetry};

use crate::support::{factorial, power, relation, ring, state, unordered};

/// A symmetry that looks random, for signatures without static subclasses.
fn shuffle(signature: &Signature, seed: usize) -> Symmetry {
    let images = signature.classes().flat_map(|class| {
        let mut colours: Vec<_> = signature.colours_of(class).collect();
        if signature.is_cyclic(class) {
            colours.rotate_left(seed * 7 % signature.class_size(class));
        } else {
            colours.sort_by_key(|colour| ((colour.index() + seed) as u64).pow(3) * 48_271 % 65_537);
        }
        colours
    });
    Symmetry::from_images(signature, images).unwrap()
}

/// Checks the stabiliser, and that shuffling keeps the form, which it returns.
fn form(signature: &Signature, state: &State, stabiliser: Count, budget: u32) -> Vec<u8> {
    let mut canonicalizer = Canonicalizer::new(signature);
    let mut form_of = |state: &State| {
        let mut steps = 0..budget;
        let canonical = canonicalizer.canonicalize_until(state, || steps.next().is_none());
        let canonical = canonical.expect("the search keeps to its budget");
        assert_eq!(canonical.stabiliser_size(), stabiliser);
        for generator in canonical.stabiliser_generators().take(3) {
            assert_eq!(state.permuted(&generator), *state);
        }
        canonical.form().to_vec()
    };
    let form = form_of(state);
    for seed in 1..4 {
        assert_eq!(form_of(&state.permuted(&shuffle(signature, seed))), form);
    }
    form
}

fn cycles(lengths: &[usize]) -> State {
    let (mut edges, mut start) = (Vec::new(), 0);
    for &length in lengths {
        for offset in 0..length {
            let [a, b] = [start + offset, start + (offset + 1) % length];
            edges.extend([(0, [a, b]), (0, [b, a])]);
        }
        start += length;
    }
    state(edges)
}

fn in_rook_graph(a: usize, b: usize) -> bool {
    (a / 4 == b / 4) != (a % 4 == b % 4)
}

fn in_shrikhande_graph(a: usize, b: usize) -> bool {
    let step = ((a / 4 + 4 - b / 4) % 4, (a % 4 + 4 - b % 4) % 4);
    matches!(step, (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3))
}

#[test]
fn the_shrikhande_graph_is_not_the_rook_graph() {
    let signature = unordered(&[16]);
    assert_ne!(
        form(
            &signature,
            &relation(16, in_shrikhande_graph),
            192.into(),
            1000
        ),
        form(&signature, &relation(16, in_rook_graph), 1152.into(), 1000),
    );
}

#[test]
fn unions_of_strongly_regular_graphs_and_their_complements() {
    let joined = |a: usize, b: usize| {
        let graph = if a < 48 {
            in_shrikhande_graph
        } else {
            in_rook_graph
        };
        a / 16 == b / 16 && graph(a % 16, b % 16)
    };
    let stabiliser = power(192, 3) * power(1152, 3) * 36;
    form(
        &unordered(&[96]),
        &relation(96, joined),
        stabiliser.clone(),
        5000,
    );
    form(
        &unordered(&[96]),
        &relation(96, |a, b| !joined(a, b)),
        stabiliser,
        5000,
    );
}

#[test]
fn unions_of_cycles_are_told_apart() {
    let unions: [(&[usize], u64); 5] = [
        (&[12], 24),
        (&[6, 6], 12 * 12 * 2),
        (&[3, 4, 5], 6 * 8 * 10),
        (&[4, 4, 4], 512 * 6),
        (&[3, 3, 6], 36 * 2 * 12),
    ];
    let forms =
        unions.map(|(lengths, size)| form(&unordered(&[12]), &cycles(lengths), size.into(), 500));
    assert_eq!(std::collections::BTreeSet::from(forms).len(), 5);

    let lengths = [3, 4, 5, 6, 7].repeat(40);
    let stabiliser = [6, 8, 10, 12, 14].map(|size| power(size, 40) * factorial(40));
    form(
        &unordered(&[1000]),
        &cycles(&lengths),
        stabiliser.iter().product(),
        20_000,
    );
}

#[test]
fn matched_pairs_need_one_step_each() {
    let signature = unordered(&[30, 29]);
    let matched = |a, b| b == a + 30 && a < 29;
    form(&signature, &relation(59, matched), factorial(29), 30);
    let all_but_matched = |a, b| a < 30 && b >= 30 && !matched(a, b);
    form(
        &signature,
        &relation(59, all_but_matched),
        factorial(29),
        30,
    );
}

#[test]
fn interchangeable_colours_need_no_search() {
    let signature = unordered(&[100]);
    form(&signature, &relation(100, |a, b| a == b), factorial(100), 0);
    form(&signature, &relation(100, |a, b| a != b), factorial(100), 0);
    form(
        &signature,
        &relation(100, |a, b| a < 40 && b >= 30),
        factorial(30) * factorial(10) * factorial(60),
        0,
    );
}

#[test]
fn a_class_of_one() {
    let signature = unordered(&[1]);
    let with_loop = form(&signature, &state([(0, [0, 0])]), Count::ONE, 0);
    assert_ne!(
        with_loop,
        form(&signature, &state([(0, [0])]), Count::ONE, 0)
    );
    form(&Signature::default(), &state([(7, [])]), Count::ONE, 0);
}

#[test]
fn a_class_of_a_thousand() {
    let signature = unordered(&[1000]);
    form(&signature, &State::new(), factorial(1000), 0);
    form(
        &signature,
        &state((1..1000).map(|next| (0, [next - 1, next]))),
        Count::ONE,
        0,
    );
    form(
        &signature,
        &state([(0, Vec::from_iter(0..990))]),
        factorial(10),
        0,
    );
    form(&signature, &cycles(&[1000]), 2000.into(), 1100);

    let three_busy = state((0..1000).map(|process| (u64::from(process < 3), [process])));
    let orbit_size = Canonicalizer::new(&signature)
        .canonicalize(&three_busy)
        .orbit_size();
    assert_eq!(orbit_size.to_u64(), Some(1000 * 999 * 998 / 6));
}

#[test]
fn a_ring_of_a_thousand() {
    form(
        &ring(1000),
        &state((0..1000).map(|at| (u64::from(at < 400), [at]))),
        Count::ONE,
        0,
    );
    form(
        &ring(1000),
        &state((0..1000).map(|at| (at as u64 % 8, [at]))),
        125.into(),
        0,
    );

    // The ring can turn only together with the colours that it points to.
    let signature =
        Signature::new([ColourClass::cyclic(1000), ColourClass::unordered(10)]).unwrap();
    form(
        &signature,
        &state((0..1000).map(|at| (0, [at, 1000 + at % 10]))),
        1000.into(),
        1100,
    );
}

#[test]
fn deep_searches_stay_polynomial() {
    let cube = relation(256, |a, b| (a ^ b).is_power_of_two());
    form(&unordered(&[256]), &cube, power(2, 8) * factorial(8), 5000);

    // A channel with an id of its own between each two of 24 processes.
    let pairs = (0..24).flat_map(|a| (0..a).map(move |b| [a, b]));
    let ends = pairs
        .zip(24..)
        .flat_map(|(ends, channel)| ends.map(|end| (0, [channel, end])));
    form(&unordered(&[24, 276]), &state(ends), factorial(24), 20_000);

    let tree = state((1..1023).map(|child| (0, [(child - 1) / 2, child])));
    form(&unordered(&[1023]), &tree, power(2, 511), 2000);
}

#[test]
fn an_interrupted_canonicalizer_can_be_used_again() {
    let graph = relation(16, in_shrikhande_graph);
    let mut canonicalizer = Canonicalizer::new(&unordered(&[16]));
    let expected = canonicalizer.canonicalize(&graph).form().to_vec();
    for budget in 0..12 {
        let mut steps = 0..budget;
        assert!(
            canonicalizer
                .canonicalize_until(&graph, || steps.next().is_none())
                .is_err()
        );
        assert_eq!(canonicalizer.canonicalize(&graph).form(), expected);
    }
}

#[test]
fn colours_outside_the_signature_are_constants() {
    let signature = unordered(&[3]);
    assert_ne!(
        form(&signature, &state([(0, [0, 7]), (0, [1, 7])]), 2.into(), 0),
        form(
            &signature,
            &state([(0, [0, 7]), (0, [1, 8])]),
            Count::ONE,
            0
        ),
    );
    form(
        &ring(4),
        &state([(0, [0, u32::MAX as usize]), (0, [u32::MAX as usize, 2])]),
        Count::ONE,
        0,
    );
}

#[test]
fn the_order_of_the_facts_does_not_reach_the_form() {
    // These tuples tie on everything but a full comparison.
    let tuples = [&[][..], &[0], &[0, 0], &[1, 0], &[0, 1031], &[1031]];
    let form_of = |state| form(&Signature::default(), &state, Count::ONE, 0);
    assert_eq!(
        form_of(state(tuples.iter().map(|tuple| (0, tuple)))),
        form_of(state(tuples.iter().rev().map(|tuple| (0, tuple)))),
    );
}

#[test]
fn forms_are_the_same_on_every_machine() {
    let signature = Signature::new([ColourClass::unordered(4), ColourClass::cyclic(3)]).unwrap();
    let state = state([
        (1, &[0, 5][..]),
        (1, &[2, 6]),
        (300, &[2]),
        (0, &[]),
        (2, &[3, 3]),
    ]);
    let mut canonicalizer = Canonicalizer::new(&signature);
    let canonical = canonicalizer.canonicalize(&state);
    assert_eq!(
        canonical.symmetry().images(),
        [3, 0, 2, 1, 4, 5, 6].map(Colour::new)
    );
    assert_eq!(
        canonical.form(),
        [0, 0, 1, 2, 2, 6, 0, 2, 3, 5, 1, 2, 1, 1, 170, 2, 1, 2]
    );
}
