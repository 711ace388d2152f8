//! The generators, used as another crate would.

use std::collections::{BTreeSet, HashSet};

use petrisynth_decision::{DecisionSet, Rules, arbitrary};
use petrisynth_net::{Control, RepresentedNet};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::race;

fn sample(sets: impl Strategy<Value = DecisionSet>) -> BTreeSet<DecisionSet> {
    let mut runner = TestRunner::deterministic();
    (0..3000)
        .map(|_| sets.new_tree(&mut runner).unwrap().current())
        .collect()
}

#[test]
fn any_decision_set_is_valid_and_they_vary() {
    let net = race();
    let mut statuses = HashSet::new();
    for set in sample(arbitrary::decision_set(&net)) {
        assert_eq!(set.validate(&net), Ok(()));
        statuses.insert(Rules::Paper.status(&net, &set));
    }
    // All but a bad place and a race, which this game and these rules do not have.
    assert_eq!(statuses.len(), 6, "{statuses:?}");
}

#[test]
fn random_plays_end_in_exactly_the_reachable_nodes() {
    let net = race();
    for rules in [Rules::Paper, Rules::Exact] {
        let mut reachable = BTreeSet::new();
        let mut open = vec![rules.initial(&net).unwrap()];
        while let Some(set) = open.pop() {
            if reachable.insert(set.clone()) {
                open.extend(rules.successors(&net, &set).map(|(_, next)| next.unwrap()));
            }
        }
        assert_eq!(
            sample(arbitrary::reachable_decision_set(&net, rules, 8)),
            reachable
        );
    }
}

#[test]
fn symmetries_commute_with_the_rules() {
    let mut runner = TestRunner::deterministic();
    let mut moved_watches = 0;
    for _ in 0..400 {
        let game = petrisynth_net::arbitrary::game()
            .new_tree(&mut runner)
            .unwrap()
            .current();
        let net = RepresentedNet::new(&game, &Control::default()).unwrap();
        let sets = arbitrary::reachable_decision_set(net.pt(), Rules::Exact, 12);
        let symmetry = net.signature().symmetries().last().unwrap();
        for _ in 0..10 {
            let set = sets.new_tree(&mut runner).unwrap().current();
            let image = set.permuted(&net, &symmetry);
            assert_eq!(image.validate(net.pt()), Ok(()));
            moved_watches += usize::from(image.race_watches() != set.race_watches());
            for transition in set.enabled(net.pt()) {
                let fired = Rules::Exact.fire(net.pt(), &set, transition);
                let mirrored = net.permute_transition(&symmetry, transition);
                assert_eq!(
                    fired.map(|next| next.permuted(&net, &symmetry)),
                    Rules::Exact.fire(net.pt(), &image, mirrored)
                );
            }
        }
    }
    assert!(moved_watches >= 10, "only {moved_watches}");
}
