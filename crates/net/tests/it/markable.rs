//! A net with too many modes keeps exactly those whose places can be marked.

use std::collections::BTreeSet;

use petrisynth_net::{
    Colour, Control, GoalKind, Guard, Limits, PlaceId, RepresentedNet, SymmetricNet,
    SymmetricNetBuilder, Term, TransitionId, arbitrary, reach,
};
use proptest::prelude::*;

use crate::models::{Sketch, represent};
use crate::{Outcome, seeded};

/// The transitions whose presets can be marked, by passes over the whole P/T net.
fn markable_transitions(net: &RepresentedNet) -> Vec<TransitionId> {
    let pt = net.pt();
    let mut marked = BTreeSet::from_iter(pt.places().filter(|&p| pt.initial_tokens(p) > 0));
    loop {
        let is_live = |&t: &_| pt.preset(t).iter().all(|(p, _)| marked.contains(p));
        let (live, before) = (
            Vec::from_iter(pt.transitions().filter(is_live)),
            marked.len(),
        );
        marked.extend(live.iter().flat_map(|&t| pt.postset(t)).map(|&(p, _)| p));
        if marked.len() == before {
            return live;
        }
    }
}

/// The net without its goals and, if `is_huge`, with a last transition that has too many modes to
/// list and takes from an empty place. Another place makes sure that there is an initial marking.
fn padded(net: &SymmetricNet, is_huge: bool) -> Outcome<SymmetricNet> {
    let mut builder = SymmetricNetBuilder::from_declarations(net);
    for p in net.places() {
        builder.add_place(net.place_name(p), net.place_sort(p))?;
        if let Some(tokens) = net.initial_tokens(p) {
            builder.add_initial_tokens(p, tokens.clone())?;
        }
    }
    for t in net.transitions() {
        builder.add_transition(net.transition_name(t));
        builder.add_guard(t, net.guard(t).clone())?;
        for (p, term) in net.inputs(t) {
            builder.add_input(t, *p, term.clone())?;
        }
        for (p, term) in net.outputs(t) {
            builder.add_output(t, *p, term.clone())?;
        }
    }
    let bit = builder.add_class("Bit", ["no", "yes"])?;
    let (empty, marked) = (
        builder.add_place("Empty", &[bit])?,
        builder.add_place("Marked", &[])?,
    );
    builder.add_initial_tokens(marked, ())?;
    let huge = builder.add_transition("huge");
    for _ in 0..if is_huge { 40 } else { 1 } {
        let x = builder.add_variable("b", bit)?;
        builder.add_input(huge, empty, x)?;
    }
    Ok(builder.build())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_modes_kept_are_those_that_can_be_marked(net in prop_oneof![arbitrary::symmetric_net(), arbitrary::game()]) {
        let (all, kept) = (represent(&padded(&net, false).unwrap()), represent(&padded(&net, true).unwrap()));
        let mode = |net: &RepresentedNet, t| (net.display_transition(t).to_string(), net.pt().preset(t).to_vec(), net.pt().postset(t).to_vec());
        prop_assert_eq!(
            Vec::from_iter(kept.pt().transitions().map(|t| mode(&kept, t))),
            Vec::from_iter(markable_transitions(&all).into_iter().map(|t| mode(&all, t)))
        );
        let pt = kept.pt();
        for symmetry in kept.signature().symmetries().take(24) {
            let image = |bag: &[(PlaceId, u32)]| BTreeSet::from_iter(bag.iter().map(|&(p, n)| (kept.permute_place(&symmetry, p), n)));
            prop_assert_eq!(kept.permute_marking(&symmetry, &pt.initial_marking()), pt.initial_marking());
            for t in pt.transitions() {
                let u = kept.permute_transition(&symmetry, t);
                prop_assert!(image(pt.preset(t)).iter().eq(pt.preset(u)) && image(pt.postset(t)).iter().eq(pt.postset(u)));
            }
        }
    }
}

/// `P` fills the table `Next` with the ring's links. Then `Q` walks along it, four links a step.
fn lookup_table(size: usize) -> Outcome<Sketch> {
    let mut s = Sketch::new(size)?;
    let next = s.builder.add_place("Next", &[s.class, s.class])?;
    let (first, last) = (s.c(1), s.c(size));
    s.builder
        .set_env(s.p, true)?
        .add_initial_tokens(s.p, first)?;
    let fill = s.builder.add_transition("fill");
    (s.builder
        .add_input(fill, s.p, s.x)?
        .add_output(fill, s.p, s.x.succ())?)
    .add_output(fill, next, (s.x, s.x.succ()))?
    .add_guard(fill, Guard::not_equal(s.x, last))?;
    s.step(last, first, Guard::TRUE)?;
    let (path, step) = (s.variables(5), s.builder.add_transition("step"));
    let links = Term::Sum(
        path.windows(2)
            .map(|link| (link[0], link[1]).into())
            .collect(),
    );
    (s.builder
        .add_input(step, s.q, path[0])?
        .add_input(step, next, links.clone())?)
    .add_output(step, s.q, path[4])?
    .add_output(step, next, links)?;
    Ok(s)
}

#[test]
fn a_lookup_table_is_expanded_from_its_tokens() -> Outcome {
    let net = lookup_table(60)?.represent();
    assert_eq!(net.pt().transition_count(), 59 + 1 + 14);
    let space = reach(&net, &Control::default())?;
    assert_eq!(
        (
            space.marking_count().to_u64(),
            space.firing_count().to_u64()
        ),
        (Some(75), Some(74))
    );
    Ok(())
}

#[test]
fn a_net_within_the_limits_keeps_all_its_modes() -> Outcome {
    let (s, all) = (lookup_table(6)?, 5 + 1 + 6usize.pow(5));
    let count = |limit: usize| {
        Ok::<_, petrisynth_net::ExpandError>(
            s.expand(Limits::default().with_transitions(limit as u64))?
                .pt()
                .transition_count(),
        )
    };
    assert_eq!((count(all)?, count(all - 1)?, count(7)?), (all, 7, 7));
    assert!(
        count(6)
            .unwrap_err()
            .to_string()
            .ends_with("the limit of 6 transitions")
    );
    Ok(())
}

#[test]
fn only_forbidden_combinations_that_can_be_marked_are_kept_but_all_transient_places() -> Outcome {
    let mut s = lookup_table(60)?;
    for kind in [GoalKind::Never, GoalKind::Transient] {
        let goal = s.builder.add_goal(kind);
        s.builder
            .add_goal_tokens(goal, s.p, s.x)?
            .add_goal_tokens(goal, s.q, s.x)?;
    }
    let net = s.represent();
    let colour = |c| net.place_origin(net.pt().combination(c)[0].0).1[0];
    assert!(
        net.pt()
            .combinations()
            .map(colour)
            .eq((0..60).step_by(4).map(Colour::new))
    );
    assert_eq!(net.pt().transient_places().len(), 120);
    Ok(())
}
