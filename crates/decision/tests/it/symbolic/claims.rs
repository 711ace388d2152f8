//! The theorems of sections 3.3 to 3.5. Orbits are compared by their least members, which trying
//! every symmetry finds without the canonicalizer.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_decision::{Decision, DecisionSet, Representation};
use petrisynth_net::RepresentedNet;
use proptest::prelude::*;

use super::cases::for_random_nets;

fn orbit(net: &RepresentedNet, set: &DecisionSet) -> BTreeSet<DecisionSet> {
    net.signature()
        .symmetries()
        .map(|symmetry| set.permuted(net, &symmetry))
        .collect()
}

fn least(net: &RepresentedNet, set: &DecisionSet) -> DecisionSet {
    orbit(net, set).pop_first().unwrap()
}

fn least_represented(net: &RepresentedNet, representation: &Representation) -> DecisionSet {
    let assignment = representation.dynamic().assignment();
    least(net, &representation.instantiate(net, &assignment).unwrap())
}

fn canonical(net: &RepresentedNet, set: &DecisionSet) -> Representation {
    Representation::new(net, set).unwrap().canonical()
}

fn is_merged(representation: &Representation) -> bool {
    let dynamic = representation.dynamic();
    dynamic.subclass_count() < dynamic.signature().colour_count()
}

#[test]
fn one_canonical_representation_exactly_when_symmetric() {
    for_random_nets(300, |net, recipes, tally| {
        // Leaving out one token gives near misses, and some that are symmetric by another route.
        let mut sets = Vec::new();
        for set in recipes.iter().map(|recipe| recipe.decision_set(net)) {
            for lost in set.places().take(3) {
                let rest = set.tokens().filter(|&(place, _)| place != lost);
                sets.push(DecisionSet::new(rest.map(|(p, d)| (p, d.clone()))).unwrap());
            }
            sets.extend(orbit(net, &set).into_iter().take(6));
        }
        let keys: Vec<_> = sets
            .iter()
            .map(|set| (canonical(net, set), least(net, set)))
            .collect();
        for (i, one) in keys.iter().enumerate() {
            tally.note("merged", is_merged(&one.0));
            for (j, other) in keys[..i].iter().enumerate() {
                tally.note(
                    "symmetric but not equal",
                    one.1 == other.1 && sets[i] != sets[j],
                );
                prop_assert_eq!(one.0 == other.0, one.1 == other.1);
            }
        }
        Ok(())
    });
}

#[test]
fn the_valid_assignments_give_exactly_the_orbit() {
    for_random_nets(200, |net, recipes, _| {
        let set = recipes[0].decision_set(net);
        let naive = Representation::new(net, &set).unwrap();
        let canonical = naive.canonical();
        for form in [
            naive.minimal(),
            canonical.split_wholly(),
            naive,
            canonical.clone(),
        ] {
            let assignments = form.dynamic().assignments();
            let members: BTreeSet<_> = assignments
                .map(|a| form.instantiate(net, &a).unwrap())
                .collect();
            prop_assert_eq!(members, orbit(net, &set));
            prop_assert_eq!(&form.canonical(), &canonical);
        }
        Ok(())
    });
}

#[test]
fn symbolic_modes_partition_the_modes() {
    for_random_nets(300, |net, recipes, tally| {
        let set = recipes[0].decision_set(net);
        let representation = canonical(net, &set);
        let assignment = representation.assignment_for(net, &set).unwrap();
        let mut sizes = BTreeMap::new();
        for transition in net.pt().transitions() {
            *sizes
                .entry(representation.mode_of(net, &assignment, transition)?)
                .or_insert(0) += 1;
        }
        prop_assert!(representation.modes(net).eq(sizes.keys().cloned()));
        for (mode, size) in sizes {
            tally.note("stands for several", size > 1);
            prop_assert_eq!(representation.instance_count(&mode).to_u64(), Some(size));
            let (split, instantiated) = representation.split(&mode)?;
            prop_assert_eq!(split.instance_count(&instantiated).to_u64(), Some(1));
            prop_assert_eq!(
                split.enables(net, &instantiated),
                representation.enables(net, &mode)
            );
            prop_assert_eq!(&split.canonical(), &representation);
        }
        Ok(())
    });
}

#[test]
fn symbolic_firing_agrees_with_firing() {
    for_random_nets(500, |net, recipes, tally| {
        for set in recipes.iter().map(|recipe| recipe.decision_set(net)) {
            let representation = canonical(net, &set);
            let assignment = representation.assignment_for(net, &set).unwrap();
            let mut enabled = BTreeSet::new();
            for transition in net.pt().transitions() {
                let mode = representation.mode_of(net, &assignment, transition)?;
                let concrete = set.fire(net.pt(), transition);
                let symbolic = representation.fire(net, &mode);
                prop_assert_eq!(symbolic.as_ref().err(), concrete.as_ref().err());
                if let (Ok(symbolic), Ok(concrete)) = (&symbolic, &concrete) {
                    tally.note("fired when merged", is_merged(&representation));
                    prop_assert_eq!(least_represented(net, symbolic), least(net, concrete));
                    prop_assert_eq!(symbolic, &canonical(net, concrete));
                }
                if set.enables(net.pt(), transition) {
                    tally.note("unsafe", concrete.is_err());
                    enabled.insert(mode);
                }
            }
            prop_assert_eq!(representation.enabled(net), Vec::from_iter(enabled));
        }
        Ok(())
    });
}

#[test]
fn symbolic_resolution_agrees_with_resolution() {
    for_random_nets(400, |net, recipes, tally| {
        for set in recipes.iter().map(|recipe| recipe.decision_set(net)) {
            let undecided = set
                .tokens()
                .filter(|(_, decision)| **decision == Decision::Top);
            let choices: usize = undecided
                .map(|(place, _)| net.pt().consumers(place).len())
                .sum();
            if choices > 6 {
                continue;
            }
            let concrete: BTreeSet<_> = set
                .resolutions(net.pt())
                .map(|next| least(net, &next))
                .collect();
            let reached = canonical(net, &set).resolutions(net);
            let mut symbolic: Vec<_> = reached.map(|next| least_represented(net, &next)).collect();
            symbolic.sort();
            tally.note(
                "symmetric resolutions",
                set.has_top() && concrete.len() < 1 << choices,
            );
            prop_assert_eq!(symbolic, Vec::from_iter(concrete));
        }
        Ok(())
    });
}

#[test]
fn the_five_properties_agree() {
    for_random_nets(1500, |net, recipes, tally| {
        for set in recipes.iter().map(|recipe| recipe.decision_set(net)) {
            let (symbolic, pt) = (canonical(net, &set), net.pt());
            let properties = [
                (
                    "environment-dependent",
                    symbolic.is_environment_dependent(net),
                    set.is_environment_dependent(pt),
                ),
                (
                    "bad",
                    symbolic.contains_bad_place(net),
                    set.contains_bad_place(pt),
                ),
                ("deadlock", symbolic.is_deadlock(net), set.is_deadlock(pt)),
                (
                    "terminating",
                    symbolic.is_terminating(net),
                    set.is_terminating(pt),
                ),
                (
                    "nondeterministic",
                    symbolic.is_nondeterministic(net),
                    set.is_nondeterministic(pt),
                ),
            ];
            for (name, of_representation, of_set) in properties {
                tally.note(name, of_set && is_merged(&symbolic));
                prop_assert_eq!(of_representation, of_set, "{}", name);
            }
            let is_alone = symbolic.enabled(net).len() == 1;
            tally.note(
                "one symbolic mode races itself",
                is_alone && set.is_nondeterministic(pt),
            );
        }
        Ok(())
    });
}
