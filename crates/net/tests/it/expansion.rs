//! The represented net against its definition.

use petrisynth_net::{
    Guard, PlaceId, PtNet, PtNetBuilder, RepresentedNet, SymmetricNetBuilder, Term, arbitrary,
};
use proptest::prelude::*;

use crate::brute_force::{Bag, Unfolded};
use crate::models::{Sketch, represent};
use crate::{Outcome, seeded};

fn without_ids(net: &RepresentedNet) -> Unfolded {
    let bag = |arcs: &[(PlaceId, u32)]| -> Bag {
        assert!(arcs.is_sorted_by(|a, b| a.0 < b.0));
        let origins = arcs
            .iter()
            .map(|&(place, weight)| (net.place_origin(place), weight));
        origins
            .map(|((origin, tuple), weight)| ((origin.index(), tuple.to_vec()), weight))
            .collect()
    };
    let transition = |t| {
        let (origin, mode) = net.transition_origin(t);
        (
            (origin.index(), mode.to_vec()),
            [bag(net.pt().preset(t)), bag(net.pt().postset(t))],
        )
    };
    Unfolded {
        initial: bag(net.pt().initial_marking().marked()),
        transitions: net.pt().transitions().map(transition).collect(),
    }
}

fn names(net: &PtNet) -> Vec<&str> {
    let places = net.places().map(|place| net.place_name(place));
    places
        .chain(
            net.transitions()
                .map(|transition| net.transition_name(transition)),
        )
        .collect()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_represented_net_is_as_defined(symmetric in arbitrary::symmetric_net()) {
        let net = represent(&symmetric);
        let pt = net.pt();
        prop_assert_eq!(without_ids(&net), Unfolded::new(&symmetric));
        prop_assert!(pt.transitions().map(|t| net.transition_origin(t)).is_sorted_by(|a, b| a < b));
        for t in pt.transitions() {
            let (origin, mode) = net.transition_origin(t);
            prop_assert_eq!(net.transition(origin, mode), Some(t));
            prop_assert_eq!(pt.find_transition(pt.transition_name(t)), Some(t));
        }
        for p in pt.places() {
            let (origin, tuple) = net.place_origin(p);
            prop_assert_eq!(net.place(origin, tuple), Some(p));
            prop_assert_eq!((pt.is_env(p), pt.is_bad(p)), (symmetric.is_env(origin), symmetric.is_bad(origin)));
            let touches = |arcs: &[(PlaceId, u32)]| arcs.iter().any(|&(place, _)| place == p);
            prop_assert_eq!(pt.consumers(p), Vec::from_iter(pt.transitions().filter(|&t| touches(pt.preset(t)))));
            prop_assert_eq!(pt.producers(p), Vec::from_iter(pt.transitions().filter(|&t| touches(pt.postset(t)))));
        }
    }

    #[test]
    fn a_pt_net_represents_itself(pt in arbitrary::pt_net()) {
        let net = RepresentedNet::from(&pt);
        let copy = net.pt();
        prop_assert!(net.signature().is_trivial());
        prop_assert_eq!(copy.initial_marking(), pt.initial_marking());
        prop_assert!(copy.places().all(|p| copy.place_name(p) == pt.place_name(p) && copy.place_label(p).is_none()));
        for t in pt.transitions() {
            let is_dropped = pt.is_game() && pt.preset(t).is_empty() && pt.postset(t).is_empty();
            let arcs = copy.find_transition(pt.transition_name(t)).map(|u| (copy.preset(u), copy.postset(u)));
            prop_assert_eq!(arcs, (!is_dropped).then(|| (pt.preset(t), pt.postset(t))));
        }
    }
}

#[test]
fn a_mode_lists_variables_by_first_occurrence() -> Outcome {
    let mut s = Sketch::new(2)?;
    let z = s.variables(1)[0];
    s.step(s.y, s.x, Guard::not_equal(z, s.y))?;
    let net = s.represent();
    let first = net.pt().transitions().next().unwrap();
    assert_eq!(
        net.display_transition(first).to_string(),
        "t(y=c1, x=c1, v1=c2)"
    );
    assert_eq!(net.pt().transition_name(first), "t_c1_c1_c2");
    assert_eq!(
        net.display_place(net.pt().preset(first)[0].0).to_string(),
        "P(c1)"
    );
    let (origin, _) = net.transition_origin(first);
    assert_eq!(net.transition(origin, &[s.c(1); 3]), None);
    assert_eq!(net.transition(origin, &[s.c(1)]), None);
    Ok(())
}

#[test]
fn names_are_legal_and_distinct() -> Outcome {
    let mut builder = SymmetricNetBuilder::new("");
    let class = builder.add_class("C", ["a", "a", "-1"])?;
    builder.add_place("P", &[class])?;
    for name in ["P_a", "P_a_2", "7", "7", "2nd try", "", "café"] {
        builder.add_place(name, &[])?;
    }
    builder.add_transition("café");
    assert_eq!(
        names(represent(&builder.build()).pt()),
        [
            "P_a_3", "P_a_4", "P__1", "P_a", "P_a_2", "7", "_7_2", "_2nd_try", "_", "café",
            "café_2"
        ]
    );
    Ok(())
}

#[test]
fn a_game_loses_the_modes_that_move_nothing() -> Outcome {
    let mut s = Sketch::new(3)?;
    let difference = Term::from(s.x) - s.y;
    s.step(difference.clone(), difference, Guard::TRUE)?;
    assert_eq!(s.represent().pt().transition_count(), 9);
    s.builder.set_bad(s.q, true)?;
    assert_eq!(s.represent().pt().transition_count(), 6);
    Ok(())
}

#[test]
fn the_empty_net_is_represented() -> Outcome {
    let net = RepresentedNet::from(PtNetBuilder::new("").build()?);
    assert!(names(net.pt()).is_empty());
    Ok(())
}
