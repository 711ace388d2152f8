//! Random decision sets in which many colours are alike.
//!
//! In a uniformly random decision set every colour is a subclass of its own, and nothing symbolic
//! is left to test. Here each colour gets one of a few labels, and coins are thrown for labels.

use std::cell::RefCell;
use std::collections::BTreeMap;

use petrisynth_decision::{Decision, DecisionSet};
use petrisynth_net::{Colour, Control, RepresentedNet, SymmetricNet, arbitrary};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

/// Makes a decision set of any net.
#[derive(Clone, Debug)]
pub(super) struct Recipe {
    labels: Vec<u8>,
    /// Whether the coins also see which colours of a tuple are equal.
    sees_equality: bool,
    with_top: bool,
    seed: u64,
}

impl Recipe {
    pub(super) fn decision_set(&self, net: &RepresentedNet) -> DecisionSet {
        let pt = net.pt();
        let tokens = pt.places().filter_map(|place| {
            let (origin, tuple) = net.place_origin(place);
            let allows = |&transition: &_| {
                let (other, mode) = net.transition_origin(transition);
                let key = [2 + other.index(), origin.index()];
                pt.is_env(place) || self.throw(key, &[tuple, mode].concat()) < 7
            };
            let is_top =
                self.with_top && !pt.is_env(place) && self.throw([1, origin.index()], tuple) < 4;
            let allowed = pt.consumers(place).iter().copied().filter(allows);
            let decision = if is_top {
                Decision::Top
            } else {
                Decision::Committed(allowed.collect())
            };
            let odds = if pt.is_bad(place) { 1 } else { 5 };
            (self.throw([0, origin.index()], tuple) < odds).then_some((place, decision))
        });
        DecisionSet::new(tokens).unwrap()
    }

    /// A number below 10.
    fn throw(&self, key: [usize; 2], tuple: &[Colour]) -> u64 {
        let features = tuple.iter().flat_map(|colour| {
            let first = tuple.iter().position(|other| other == colour).unwrap();
            let label = self.labels[colour.index() % self.labels.len()];
            [
                usize::from(label),
                if self.sees_equality { first } else { 0 },
            ]
        });
        let mix = |hash: u64, word: usize| {
            (hash.rotate_left(23) ^ word as u64)
                .wrapping_add(1)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        (key.into_iter().chain(features).fold(self.seed, mix) >> 32) % 10
    }
}

fn recipe() -> impl Strategy<Value = Recipe> {
    let labels = proptest::collection::vec(prop_oneof![3 => Just(0), 1 => 1..3u8], 1..9);
    (
        labels,
        prop::bool::weighted(0.3),
        prop::bool::weighted(0.3),
        any::<u64>(),
    )
        .prop_map(|(labels, sees_equality, with_top, seed)| Recipe {
            labels,
            sees_equality,
            with_top,
            seed,
        })
}

/// Counts the kinds of case that a run has met.
#[derive(Default)]
pub(super) struct Tally(RefCell<BTreeMap<&'static str, usize>>);

impl Tally {
    pub(super) fn note(&self, kind: &'static str, is_met: bool) {
        *self.0.borrow_mut().entry(kind).or_default() += usize::from(is_met);
    }
}

/// Checks `claim` on random games and nets, and that each kind of case it notes is met often.
pub(super) fn for_random_nets(
    cases: u32,
    claim: impl Fn(&RepresentedNet, &[Recipe], &Tally) -> TestCaseResult,
) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..Config::default()
    };
    let nets = prop_oneof![arbitrary::game(), arbitrary::symmetric_net()];
    let input = (nets, proptest::collection::vec(recipe(), 1..8));
    let tally = Tally::default();
    let result = TestRunner::new(config).run(&input, |(net, recipes): (SymmetricNet, Vec<_>)| {
        let net = RepresentedNet::new(&net, &Control::default())?;
        let signature = net.signature();
        let has = |is: &dyn Fn(_) -> bool| !signature.is_trivial() && signature.classes().any(is);
        tally.note("cyclic class", has(&|class| signature.is_cyclic(class)));
        let is_divided = |class| {
            (2..signature.class_size(class)).contains(&signature.static_subclass_count(class))
        };
        tally.note("static subclasses", has(&is_divided));
        claim(&net, &recipes, &tally)
    });
    result.unwrap();
    let counts = tally.0.into_inner();
    assert!(
        counts.values().all(|&count| count >= 5),
        "too few cases of a kind: {counts:?}"
    );
}
