//! Arithmetic through the builder. The tests of `.hlpg` hold its meaning against an oracle.

use petrisynth_net::{
    Comparison, Condition, Control, GoalKind, Guard, Limit, Limits, Number, Operator,
    RepresentedNet, SymmetricNet, SymmetricNetBuilder, SymmetricNetError,
};

use crate::Outcome;
use crate::models::Sketch;

/// `t: P(z), P(x + 1), P(y) -> if z == x + y`, over the numbers below `size`.
fn adder(size: usize) -> Outcome<SymmetricNetBuilder> {
    let mut builder = SymmetricNetBuilder::new("adder");
    let class = builder.add_class("N", (0..size).map(|n| n.to_string()))?;
    let [x, y, z] = ["x", "y", "z"].map(|name| builder.add_variable(name, class).unwrap());
    let (p, t) = (
        builder.add_place("P", &[class])?,
        builder.add_transition("t"),
    );
    let sum = Condition::compare(
        z,
        Comparison::Equal,
        Number::operation(x, Operator::Plus, y),
    );
    let next = builder.plus(x, 1)?;
    builder
        .add_input(t, p, z)?
        .add_input(t, p, next)?
        .add_input(t, p, y)?
        .add_condition(t, sum.clone())?;
    let goal = builder.add_goal(GoalKind::Transient);
    let mixed = Condition::Or(vec![
        (!Guard::equal(x, y) & Guard::equal(z, z)).into(),
        Condition::Not(Box::new(sum.clone())),
    ]);
    builder
        .add_goal_tokens(goal, p, z)?
        .add_goal_condition(goal, Condition::And(vec![sum, mixed]))?;
    Ok(builder)
}

#[test]
fn a_sum_is_computed_and_not_searched_for() -> Outcome {
    // Trying each `z` for each `x` and `y` would take a million bindings.
    let control = Control::new(Limits::default().with_bindings(400_000));
    let net = RepresentedNet::new(&adder(100)?.build(), &control)?;
    assert_eq!(net.pt().transition_count(), 100 * 101 / 2 - 1);
    assert_eq!(net.pt().transient_places().len(), 99);
    Ok(())
}

#[test]
fn a_choice_of_equations_is_solved_and_not_searched() -> Outcome {
    let mut builder = SymmetricNetBuilder::new("walk");
    let class = builder.add_class("N", (0..1000).map(|n| n.to_string()))?;
    let [to, from] = ["to", "from"].map(|name| builder.add_variable(name, class).unwrap());
    let (p, t) = (
        builder.add_place("P", &[class])?,
        builder.add_transition("t"),
    );
    let by = |operator, step| {
        Condition::compare(
            to,
            Comparison::Equal,
            Number::operation(from, operator, step),
        )
    };
    let is_even = Number::operation(from, Operator::Remainder, 2);
    let leap = vec![
        Condition::compare(is_even, Comparison::Equal, 0),
        by(Operator::Plus, 2),
    ];
    let ways = vec![
        by(Operator::Plus, 1),
        by(Operator::Times, 1),
        Condition::And(leap),
    ];
    builder.add_input(t, p, from)?.add_output(t, p, to)?;
    builder.add_condition(t, Condition::Or(ways))?;
    let control = Control::new(Limits::default().with_bindings(200_000));
    let net = RepresentedNet::new(&builder.build(), &control)?;
    assert_eq!(net.pt().transition_count(), 999 + 1000 + 499);
    Ok(())
}

#[test]
fn arithmetic_is_stored() -> Outcome {
    let net = adder(3)?.build();
    assert_eq!(
        serde_json::from_str::<SymmetricNet>(&serde_json::to_string(&net)?)?,
        net
    );
    Ok(())
}

#[test]
fn only_numbers_are_computed_with() -> Outcome {
    let mut s = Sketch::new(2)?;
    let t = s.builder.add_transition("t");
    let refusal = SymmetricNetError::NotNumbers("C".into());
    assert_eq!(s.builder.plus(s.x, 1).unwrap_err(), refusal);
    let condition = Condition::compare(s.x, Comparison::Less, 2);
    assert_eq!(s.builder.add_condition(t, condition).unwrap_err(), refusal);
    for names in [["1", "01"], ["1", "1"], ["1", "a"]] {
        let class = s.builder.add_class("D", names)?;
        let x = s.builder.add_variable("x", class)?;
        assert_eq!(
            s.builder.plus(x, 1).unwrap_err(),
            SymmetricNetError::NotNumbers("D".into())
        );
    }
    Ok(())
}

#[test]
fn a_very_deep_condition_is_refused() {
    let mut builder = SymmetricNetBuilder::new("deep");
    let t = builder.add_transition("t");
    let sum = (0..200_000).fold(Number::from(0), |sum, _| {
        Number::operation(sum, Operator::Plus, 1)
    });
    let condition = (0..200_000).fold(Condition::compare(sum, Comparison::Less, 0), |inner, _| {
        Condition::Not(Box::new(inner))
    });
    let error = builder.add_condition(t, condition).unwrap_err();
    assert_eq!(error, SymmetricNetError::TooDeep(Limit::Nesting(200)));
}
