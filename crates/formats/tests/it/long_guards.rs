//! Guards that list their modes, against plain evaluation.

use std::collections::BTreeSet;

use petrisynth_formats::{ReadOptions, read};
use petrisynth_net::{Control, Limits, RepresentedNet};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const SIZE: usize = 6;
const NAMES: [&str; 3] = ["x", "y", "z"];

/// A variable, a colour or else a variable from `SIZE` on, and whether they are equal.
type Atom = (usize, usize, bool);

/// The modes of `t`, whose input is marked for `x` below 4. Only those count if all are too many.
fn modes(guard: &str, size: usize, limits: Limits) -> BTreeSet<Vec<usize>> {
    let text = format!(
        "class C = 0..{}; var x, y, z : C; sys P : C; sys Q : C * C; env E
        init P(0), P(1), P(2), P(3), E; t: P(x) -> Q(y, z) if {guard}",
        size - 1
    );
    let document = read(text.as_bytes(), &ReadOptions::new()).unwrap();
    let net = RepresentedNet::new(document.net(), &Control::new(limits)).unwrap();
    let mode = |t| {
        net.transition_origin(t)
            .1
            .iter()
            .map(|c| c.index())
            .collect()
    };
    net.pt().transitions().map(mode).collect()
}

fn text(&(variable, other, is_equal): &Atom) -> String {
    let other = (other.checked_sub(SIZE)).map_or(other.to_string(), |v| NAMES[v].to_owned());
    format!(
        "{} {} {other}",
        NAMES[variable],
        if is_equal { "==" } else { "!=" }
    )
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(60) })]

    #[test]
    fn a_long_disjunction_has_the_modes_that_satisfy_it(
        cases in prop::collection::vec(
            prop::collection::vec((0..3usize, 0..SIZE + 3, prop::bool::weighted(0.9)), 3..6),
            50..70,
        ),
    ) {
        let case = |atoms: &Vec<Atom>| Vec::from_iter(atoms.iter().map(text)).join(" and ");
        let guard = format!("y != 5 and ({})", Vec::from_iter(cases.iter().map(case)).join(" or "));
        let all = (0..SIZE.pow(3)).map(|i| vec![i / SIZE / SIZE, i / SIZE % SIZE, i % SIZE]);
        let holds = |mode: &Vec<usize>| {
            let value = |other: usize| other.checked_sub(SIZE).map_or(other, |v| mode[v]);
            let is_true = |&(v, other, is_equal): &Atom| (mode[v] == value(other)) == is_equal;
            mode[1] != 5 && cases.iter().any(|atoms| atoms.iter().all(is_true))
        };
        let mut expected = BTreeSet::from_iter(all.filter(holds));
        let found = modes(&guard, SIZE, Limits::default());
        prop_assert_eq!(&found, &expected);
        expected.retain(|mode| mode[0] < 4);
        let few = Limits::default().with_transitions(expected.len().max(1) as u64);
        prop_assert_eq!(modes(&guard, SIZE, few), expected);
    }
}

#[test]
fn a_list_of_modes_costs_its_length() {
    let case = |i: usize| format!("x == {} and y == {i} and z == {}", i % 7, i * i % 500);
    let guard = Vec::from_iter((0..500).map(case)).join(" or ");
    let found = modes(&guard, 500, Limits::default().with_bindings(20_000));
    assert_eq!(
        found,
        (0..500).map(|i| vec![i % 7, i, i * i % 500]).collect()
    );
}
