//! The builders' errors, and the firing rule.

use petrisynth_net::{
    Colour, FiringError, Guard, PlaceId, PtNetBuilder, PtNetError, SymPlaceId, SymmetricNetError,
    Term, VariableId,
};

use crate::Outcome;
use crate::models::Sketch;

#[test]
fn ill_sorted_expressions_are_refused_and_leave_no_trace() -> Outcome {
    let Sketch {
        builder: mut b,
        class,
        x,
        p,
        ..
    } = Sketch::new(2)?;
    let other = b.add_class("D", ["d"])?;
    let (u, d) = (b.add_variable("u", other)?, b.colour(other, 0).unwrap());
    let some = b.add_subclass("Some", other, [d])?;
    let t = b.add_transition("t");
    let before = b.clone().build();

    let mismatch = Some(SymmetricNetError::OperandSort {
        expected: "C".into(),
        found: "D".into(),
    });
    assert_eq!(b.add_input(t, p, Term::from(x) + u).err(), mismatch);
    assert_eq!(b.add_input(t, p, Term::from(x) - d).err(), mismatch);
    assert_eq!(b.add_guard(t, !Guard::equal(x, u)).err(), mismatch);
    assert_eq!(b.add_subclass("Mixed", class, [d]).err(), mismatch);
    assert_eq!(
        b.add_guard(t, Guard::member(x, some))
            .unwrap_err()
            .to_string(),
        "expected `D`, found `C`"
    );
    assert_eq!(
        b.add_output(t, p, ()).unwrap_err().to_string(),
        "place `P` holds `C`, but is given `dot`"
    );
    assert_eq!(
        b.add_guard(t, Guard::equal(u, u.succ())).err(),
        Some(SymmetricNetError::NotCyclic("D".into()))
    );
    assert_eq!(
        b.add_input(t, p, Term::Sum(vec![])).err(),
        Some(SymmetricNetError::EmptySum)
    );
    assert_eq!(
        b.add_initial_tokens(p, x).err(),
        Some(SymmetricNetError::VariableInMarking("x".into()))
    );
    assert_eq!(
        b.add_class("E", [""; 0]).err(),
        Some(SymmetricNetError::EmptyClass("E".into()))
    );
    assert_eq!(
        b.add_input(t, SymPlaceId::new(9), x).err(),
        Some(SymmetricNetError::UnknownId)
    );
    assert_eq!(
        b.add_input(t, p, VariableId::new(9)).err(),
        Some(SymmetricNetError::UnknownId)
    );
    assert_eq!(
        b.add_input(t, p, Colour::new(9)).err(),
        Some(SymmetricNetError::UnknownId)
    );
    assert_eq!(b.build(), before);
    Ok(())
}

#[test]
fn repeated_arcs_become_one_sum() -> Outcome {
    let Sketch {
        mut builder,
        x,
        y,
        p,
        q,
        ..
    } = Sketch::new(2)?;
    let t = builder.add_transition("t");
    builder
        .add_input(t, q, y)?
        .add_input(t, p, x)?
        .add_input(t, q, x)?;
    assert_eq!(
        builder.build().inputs(t),
        [(q, Term::from(y) + x), (p, x.into())]
    );
    Ok(())
}

#[test]
fn a_pt_net_is_validated() {
    let error = |spoil: &dyn Fn(&mut PtNetBuilder, PlaceId, _)| {
        let mut builder = PtNetBuilder::new("");
        let (p, t) = (builder.add_place("p"), builder.add_transition("t"));
        spoil(&mut builder, p, t);
        builder.build().unwrap_err()
    };
    assert_eq!(
        error(&|b, _, _| _ = b.add_place("t")),
        PtNetError::DuplicateName("t".into())
    );
    assert_eq!(
        error(&|b, _, t| _ = b.add_output(t, PlaceId::new(1), 1)),
        PtNetError::UnknownNode
    );
    assert_eq!(
        error(&|b, _, _| _ = b.set_bad(PlaceId::new(1), true)),
        PtNetError::UnknownNode
    );
    assert_eq!(
        error(&|b, p, t| _ = b.add_input(t, p, u32::MAX).add_input(t, p, 1)),
        PtNetError::WeightOverflow {
            place: "p".into(),
            transition: "t".into()
        }
    );
}

#[test]
fn a_firing_that_fails_changes_nothing() -> Outcome {
    let mut builder = PtNetBuilder::new("");
    let (p, q) = (builder.add_place("p"), builder.add_place("q"));
    let (take, flood) = (
        builder.add_transition("take"),
        builder.add_transition("flood"),
    );
    builder
        .set_initial_tokens(p, 3)
        .add_input(take, p, 1)
        .add_input(take, p, 1)
        .add_output(take, q, 1);
    builder
        .add_input(flood, p, 1)
        .add_output(flood, q, u32::MAX);
    let net = builder.build()?;
    let mut marking = net.initial_marking();
    marking.fire(&net, take)?;
    assert_eq!(Vec::from_iter(marking.enabled_transitions(&net)), [flood]);
    assert_eq!(marking.fire(&net, take), Err(FiringError::NotEnabled(p)));
    assert_eq!(marking.fire(&net, flood), Err(FiringError::Overflow(q)));
    assert_eq!(marking.marked(), [(p, 1), (q, 1)]);
    Ok(())
}

#[test]
fn an_unknown_id_panics() -> Outcome {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use petrisynth_net::{
        CombinationId, GoalId, PlaceId, SymPlaceId, SymTransitionId, TransitionId,
    };

    let mut s = Sketch::new(2)?;
    s.step(s.x, s.x, petrisynth_net::Guard::TRUE)?;
    let net = s.represent();
    let (pt, p, t) = (net.pt(), PlaceId::new(4), TransitionId::new(2));
    let calls: [&dyn Fn(); 12] = [
        &|| _ = pt.place_name(p),
        &|| _ = pt.place_label(p),
        &|| _ = pt.transition_name(t),
        &|| _ = pt.transition_label(t),
        &|| _ = pt.is_transient(p),
        &|| _ = pt.combinations_with(p),
        &|| _ = pt.initial_marking().fire(pt, t),
        &|| _ = net.place_origin(p),
        &|| _ = net.place(SymPlaceId::new(2), &[]),
        &|| _ = net.transition(SymTransitionId::new(1), &[]),
        &|| _ = net.display_combination(CombinationId::new(0)),
        &|| _ = net.symmetric().goal_kind(GoalId::new(0)),
    ];
    for (index, call) in calls.into_iter().enumerate() {
        assert!(
            catch_unwind(AssertUnwindSafe(call)).is_err(),
            "call {index}"
        );
    }
    Ok(())
}
