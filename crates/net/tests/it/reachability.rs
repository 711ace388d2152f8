//! `reach` against a search of all markings.

use std::collections::BTreeSet;

use petrisynth_net::{
    ClassViolation, Control, Count, Guard, Limit, Limits, Marking, PtNet, PtNetBuilder,
    RepresentedNet, StopReason, Witness, arbitrary, check_class, reach,
};
use proptest::prelude::*;

use crate::brute_force::{Space, shows};
use crate::models::{Sketch, relations, represent};
use crate::{Outcome, seeded};

fn table(net: &PtNet, marking: &Marking) -> Vec<u32> {
    net.places().map(|place| marking.tokens(place)).collect()
}

fn replay(net: &PtNet, witness: &Witness) {
    let mut marking = net.initial_marking();
    witness
        .prefix()
        .iter()
        .for_each(|&t| marking.fire(net, t).unwrap());
    let start = marking.clone();
    for &t in witness.cycle() {
        assert!(net.preset(t).iter().all(|&(place, _)| !net.is_env(place)));
        marking.fire(net, t).unwrap();
    }
    assert_eq!(marking, start);
    match witness.violation() {
        ClassViolation::SystemLoop => assert!(!witness.cycle().is_empty()),
        violation => assert!(shows(net, &table(net, &marking), violation)),
    }
}

fn any_net() -> impl Strategy<Value = RepresentedNet> {
    let symmetric = prop_oneof![3 => arbitrary::bounded_net(), 1 => arbitrary::symmetric_net(), 1 => arbitrary::game()];
    prop_oneof![4 => symmetric.prop_map(|net| represent(&net)), 1 => arbitrary::pt_net().prop_map_into()]
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn reach_agrees_with_a_search_of_all_markings(net in any_net()) {
        let (pt, control) = (net.pt(), Control::default());
        let witness = check_class(&net, &control)?;
        witness.iter().for_each(|witness| replay(pt, witness));
        let Some(space) = Space::new(pt, 300) else { return Ok(()) };

        let found = reach(&net, &control)?;
        prop_assert_eq!(found.marking_count().to_u64(), Some(space.markings.len() as u64));
        prop_assert_eq!(found.firing_count().to_u64(), Some(space.firings));

        let mut unseen: BTreeSet<_> = space.markings.keys().collect();
        for marking in found.representatives() {
            let images = net.signature().symmetries().map(|symmetry| net.permute_marking(&symmetry, &marking));
            let orbit: BTreeSet<_> = images.map(|image| table(pt, &image)).collect();
            prop_assert!(orbit.iter().all(|image| unseen.remove(image)));
        }
        prop_assert!(unseen.is_empty());

        let expected = space.violation(pt);
        let distance = |witness: &Witness| witness.cycle().is_empty().then_some(witness.firings().len());
        prop_assert_eq!(found.witness().map(|witness| (witness.violation(), distance(witness))), expected);
        prop_assert_eq!(found.is_safe(), !matches!(expected, Some((ClassViolation::Unsafe, _))));
        prop_assert_eq!(found.witness(), witness.as_ref());
    }
}

#[test]
fn binary_relations_fall_into_the_known_numbers_of_classes() -> Outcome {
    for (points, classes) in [(1u64, 2), (2, 10), (3, 104), (4, 3044)] {
        let found = reach(&relations(points as usize)?, &Control::default())?;
        let pairs = points * points;
        assert_eq!(found.orbit_count(), classes);
        assert_eq!(found.marking_count().to_u64(), Some(1 << pairs));
        assert_eq!(found.firing_count().to_u64(), Some(pairs << (pairs - 1)));
    }
    Ok(())
}

#[test]
fn totals_are_exact_beyond_machine_words() -> Outcome {
    let mut s = Sketch::new(200)?;
    s.builder.add_initial_tokens(s.p, s.class)?;
    s.step(s.x, s.x, Guard::TRUE)?;
    let found = reach(&s.represent(), &Control::default())?;
    let markings: Count = std::iter::repeat_n(2u64, 200).product();
    assert_eq!(
        (found.orbit_count(), found.marking_count()),
        (201, &markings)
    );
    assert_eq!(*found.firing_count(), markings * 100u64);
    Ok(())
}

#[test]
fn a_loop_of_one_orbit_goes_all_the_way_round() -> Outcome {
    let Sketch {
        mut builder,
        x,
        p,
        q,
        ..
    } = Sketch::new(5)?;
    let start = builder.add_place("Start", &[])?;
    let (drop, pass) = (
        builder.add_transition("drop"),
        builder.add_transition("pass"),
    );
    builder
        .set_env(start, true)?
        .set_bad(q, true)?
        .add_initial_tokens(start, ())?;
    builder.add_input(drop, start, ())?.add_output(drop, p, x)?;
    builder
        .add_input(pass, p, x)?
        .add_output(pass, p, x.succ())?;
    let net = represent(&builder.build());
    let found = reach(&net, &Control::default())?;
    let witness = found.witness().unwrap();
    assert_eq!(
        (
            found.orbit_count(),
            witness.prefix().len(),
            witness.cycle().len()
        ),
        (2, 1, 5)
    );
    replay(net.pt(), witness);
    Ok(())
}

#[test]
fn threads_change_nothing() -> Outcome {
    let net = relations(4)?;
    for limits in [
        Limits::default(),
        Limits::default().with_nodes(2000),
        Limits::default().with_memory(100_000),
    ] {
        let run = |threads| reach(&net, &Control::new(limits.clone()).with_threads(threads));
        let alone = run(1);
        assert_eq!(alone.is_ok(), limits == Limits::default());
        assert_eq!(run(2), alone);
        assert_eq!(run(5), alone);
    }
    Ok(())
}

fn source(weight: u32) -> Outcome<RepresentedNet> {
    let mut builder = PtNetBuilder::new("source");
    let (place, transition) = (builder.add_place("p"), builder.add_transition("t"));
    builder.add_output(transition, place, weight);
    Ok(builder.build()?.into())
}

#[test]
fn an_unbounded_net_stops_at_a_limit_but_has_a_class() -> Outcome {
    let stop = |weight, limits| reach(&source(weight).unwrap(), &Control::new(limits)).unwrap_err();
    let stopped = stop(1, Limits::default().with_nodes(500));
    assert_eq!(
        (stopped.reason(), stopped.progress().nodes),
        (StopReason::Limit(Limit::Nodes(500)), 501)
    );
    assert_eq!(
        stop(1, Limits::default().with_memory(50_000)).reason(),
        StopReason::Limit(Limit::Memory(50_000))
    );
    assert_eq!(
        stop(1 << 30, Limits::default()).reason(),
        StopReason::Limit(Limit::Tokens)
    );

    let witness = check_class(&source(1)?, &Control::default())?.unwrap();
    assert_eq!(
        (witness.violation(), witness.firings().len()),
        (ClassViolation::Unsafe, 2)
    );
    Ok(())
}

#[test]
fn cancelling_stops_a_search_under_way() -> Outcome {
    let handle = Control::default();
    let control = handle
        .clone()
        .with_threads(2)
        .with_progress(move |_| handle.cancel());
    assert_eq!(
        reach(&relations(8)?, &control).unwrap_err().reason(),
        StopReason::Cancelled
    );
    Ok(())
}

#[test]
fn two_tokens_on_a_bad_place_are_told_from_a_breach() -> Outcome {
    for is_breached in [false, true] {
        let mut builder = petrisynth_net::PtNetBuilder::new("twice");
        let [a, b, lost] = ["a", "b", "lost"].map(|name| builder.add_place(name));
        let [fail, slip] = ["fail", "slip"].map(|name| builder.add_transition(name));
        builder.set_initial_tokens(a, 1).set_bad(lost, true);
        builder.add_input(fail, a, 1).add_output(fail, lost, 2);
        builder
            .add_input(slip, lost, 2)
            .add_output(slip, b, 1 + u32::from(is_breached));
        let space = reach(&builder.build()?.into(), &Control::default())?;
        assert!(!space.is_safe());
        let firings = space
            .witness_outside_bad_places()
            .map(|witness| witness.firings());
        assert_eq!(firings, is_breached.then_some(&[fail, slip][..]));
    }
    Ok(())
}
