//! What is too large is refused by name, and what is merely large is not.

use std::time::Duration;

use petrisynth_net::{
    Guard, Limit, Limits, SymmetricNetBuilder, SymmetricNetError, Term, numbered,
};

use crate::Outcome;
use crate::models::Sketch;

fn refusal(sketch: &Sketch, limits: Limits) -> String {
    sketch.expand(limits).unwrap_err().to_string()
}

#[test]
fn a_huge_class_is_refused_unread() {
    let mut builder = SymmetricNetBuilder::new("");
    let expected = Err(SymmetricNetError::ClassTooLarge {
        class: "C".into(),
        limit: Limit::ClassSize(100_000),
    });
    assert_eq!(
        builder.add_class("C", numbered("c", 1_000_000_000)),
        expected
    );
    assert_eq!(
        builder.add_class("C", std::iter::from_fn(|| Some("c"))),
        expected
    );
    assert_eq!(builder.build().classes().len(), 0);
}

#[test]
fn deep_nesting_is_refused_without_recursion() -> Outcome {
    let mut s = Sketch::new(2)?;
    let t = s.builder.add_transition("t");
    let too_deep = Some(SymmetricNetError::TooDeep(Limit::Nesting(200)));
    let x = s.x;
    let term = |depth| (0..depth).fold(Term::from(x), |term, _| Term::Tuple(vec![term]));
    assert_eq!(s.builder.add_input(t, s.p, term(500_000)).err(), too_deep);
    assert_eq!(
        s.builder
            .add_guard(t, (0..500_000).fold(Guard::TRUE, |guard, _| !guard))
            .err(),
        too_deep
    );
    assert_eq!(
        s.builder
            .add_input(t, s.p, (0..200).fold(x.succ(), |colour, _| colour.succ()))
            .err(),
        too_deep
    );
    s.builder.add_input(t, s.p, term(200))?;
    assert_eq!(s.represent().pt().arc_count(), 2);
    Ok(())
}

#[test]
fn too_many_places_or_arcs_are_refused() -> Outcome {
    let mut s = Sketch::new(20_000)?;
    s.step(s.x, s.class, Guard::TRUE)?;
    assert_eq!(
        refusal(&s, Limits::default()),
        "transition `t` takes the represented net past the limit of 100000000 arcs"
    );
    s.builder.add_place("R", &[s.class; 9])?;
    assert_eq!(
        refusal(&s, Limits::default()),
        "place `R` takes the represented net past the limit of 10000000 places"
    );
    Ok(())
}

#[test]
fn limits_are_exact() -> Outcome {
    let mut s = Sketch::new(3)?;
    s.step(Term::from(s.x) + s.y, s.x, Guard::not_equal(s.x, s.y))?;
    let tight = || {
        Limits::default()
            .with_places(6)
            .with_transitions(6)
            .with_arcs(18)
    };
    assert_eq!(s.expand(tight())?.pt().arc_count(), 18);
    assert!(refusal(&s, tight().with_places(5)).ends_with("5 places"));
    assert!(refusal(&s, tight().with_transitions(5)).ends_with("5 transitions"));
    assert!(refusal(&s, tight().with_arcs(17)).ends_with("17 arcs"));
    assert!(refusal(&s, tight().with_memory(10)).contains("10 bytes of memory while expanding"));
    assert!(refusal(&s, tight().with_time(Duration::ZERO)).contains("time limit"));
    Ok(())
}

/// A transition that takes thirty variables over ten colours, each so related to the next.
fn thirty_variables(
    link: impl Fn(&[petrisynth_net::VariableId]) -> Guard,
    last: Guard,
) -> Outcome<Sketch> {
    let mut s = Sketch::new(10)?;
    let variables = s.variables(30);
    let guard = variables
        .windows(2)
        .map(link)
        .fold(last, |all, link| all & link);
    s.step(
        Term::Sum(variables.iter().map(|&v| v.into()).collect()),
        s.class,
        guard,
    )?;
    Ok(s)
}

#[test]
fn thirty_variables_are_refused_unless_their_guard_tames_them() -> Outcome {
    let limits = || {
        Limits::default()
            .with_transitions(10_000)
            .with_bindings(100_000)
    };
    let modes = |s: Sketch| s.expand(limits()).unwrap().pt().transition_count();
    let differ = |pair: &[_]| Guard::not_equal(pair[0], pair[1]);
    assert!(
        refusal(&thirty_variables(|_| Guard::TRUE, Guard::TRUE)?, limits())
            .ends_with("10000 transitions")
    );
    assert!(
        refusal(&thirty_variables(differ, Guard::TRUE)?, limits()).ends_with("10000 transitions")
    );
    assert_eq!(modes(thirty_variables(differ, Guard::FALSE)?), 0);
    assert_eq!(
        modes(thirty_variables(
            |pair| Guard::equal(pair[0], pair[1].succ()),
            Guard::TRUE
        )?),
        10
    );
    Ok(())
}

#[test]
fn a_hopeless_search_for_modes_ends() -> Outcome {
    let mut s = Sketch::new(12)?;
    let pigeons = s.variables(13);
    let pairs = (0..13).flat_map(|b| (0..b).map(move |a| (a, b)));
    s.step(
        s.x,
        s.x,
        Guard::And(
            pairs
                .map(|(a, b)| Guard::not_equal(pigeons[a], pigeons[b]))
                .collect(),
        ),
    )?;
    assert!(
        refusal(&s, Limits::default().with_bindings(10_000))
            .ends_with("10000 bindings tried for a transition")
    );
    Ok(())
}

#[test]
fn equalities_are_solved_not_searched() -> Outcome {
    let mut s = Sketch::new(5000)?;
    s.step(s.x, s.y, !Guard::not_equal(s.x, s.y.succ()))?;
    let net = s.expand(Limits::default().with_bindings(10_000))?;
    assert_eq!(net.pt().transition_count(), 5000);
    assert_eq!(net.signature().symmetry_count().to_u64(), Some(5000));
    Ok(())
}

#[test]
fn a_weight_past_32_bits_is_refused() -> Outcome {
    let half = |s: &Sketch| (1 << 31) * Term::from(s.x);
    for double in [|term: Term| term.clone() + term, |term| 2 * term] {
        let mut s = Sketch::new(2)?;
        s.step(s.x, double(half(&s)), Guard::TRUE)?;
        assert!(
            refusal(&s, Limits::default()).starts_with("a term for place `Q` is past the limit")
        );
    }
    Ok(())
}
