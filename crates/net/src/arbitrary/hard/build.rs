//! Turns a sketch into a net.

use super::sketch::{Arc, Condition, Pick, Sketch, Transition};
use crate::arbitrary::WELL_SORTED;
use crate::{
    ClassId, Control, GoalKind, Guard, RepresentedNet, SubclassId, SymmetricNet,
    SymmetricNetBuilder, SymmetricNetError, Term, VariableId, numbered,
};

/// What the arcs and guards over one class are made of.
#[derive(Clone, Copy)]
struct Declared {
    class: ClassId,
    special: SubclassId,
    x: VariableId,
    y: VariableId,
}

impl Declared {
    fn term(self, pick: Pick) -> Term {
        match pick {
            Pick::X => self.x.into(),
            Pick::Y => self.y.into(),
            Pick::AfterX => self.x.succ().into(),
            Pick::All => Term::All(self.class),
            Pick::AllButX => Term::All(self.class) - self.x,
            Pick::Special => Term::Subclass(self.special),
        }
    }

    fn guard(self, condition: Condition) -> Guard {
        match condition {
            Condition::Distinct => Guard::not_equal(self.x, self.y),
            Condition::Special => Guard::member(self.x, self.special),
            Condition::Ordinary => !Guard::member(self.x, self.special),
        }
    }
}

pub(super) fn net(sketch: &Sketch) -> SymmetricNet {
    try_net(sketch).expect(WELL_SORTED)
}

pub(super) fn represented(net: &SymmetricNet) -> RepresentedNet {
    RepresentedNet::new(net, &Control::default()).expect("a sketch is small")
}

fn try_net(sketch: &Sketch) -> Result<SymmetricNet, SymmetricNetError> {
    let mut builder = SymmetricNetBuilder::new("random");
    let mut classes = Vec::new();
    for (declaration, names) in sketch.classes.iter().zip(Sketch::CLASS_NAMES) {
        let class = builder.add_class(names.class, numbered(names.colour, declaration.size))?;
        builder.set_cyclic(class)?;
        let colours = Vec::from_iter(
            declaration
                .special
                .iter()
                .flat_map(|&c| builder.colour(class, c)),
        );
        classes.push(Declared {
            class,
            special: builder.add_subclass(names.special, class, colours)?,
            x: builder.add_variable(names.x, class)?,
            y: builder.add_variable(names.y, class)?,
        });
    }
    let mut places = Vec::new();
    for (index, place) in sketch.places.iter().enumerate() {
        let sort: Vec<_> = place.sort.iter().map(|&c| classes[c].class).collect();
        let p = builder.add_place(sketch.place_name(index), &sort)?;
        builder.set_env(p, place.is_env)?.set_bad(p, place.is_bad)?;
        for _ in 0..place.tokens {
            builder.add_initial_tokens(p, Term::all(&sort))?;
        }
        places.push(p);
    }
    let tokens = |arc: &Arc| {
        let parts = sketch.places[arc.place].sort.iter().zip(arc.picks);
        (
            places[arc.place],
            Term::Tuple(parts.map(|(&c, pick)| classes[c].term(pick)).collect()),
        )
    };
    let guard = |statement: &Transition| match (statement.condition, classes.first()) {
        (Some(condition), Some(class)) => class.guard(condition),
        _ => Guard::TRUE,
    };
    for (index, transition) in sketch.transitions.iter().enumerate() {
        let t = builder.add_transition(format!("t{index}"));
        for (place, term) in transition.inputs.iter().map(tokens) {
            builder.add_input(t, place, term)?;
        }
        for (place, term) in transition.outputs.iter().map(tokens) {
            builder.add_output(t, place, term)?;
        }
        builder.add_guard(t, guard(transition))?;
    }
    let goals = [
        (GoalKind::Never, &sketch.forbidden),
        (GoalKind::Transient, &sketch.transient),
    ];
    for (kind, statement) in goals
        .into_iter()
        .flat_map(|(kind, list)| list.iter().map(move |s| (kind, s)))
    {
        let goal = builder.add_goal(kind);
        for (place, term) in statement.inputs.iter().map(tokens) {
            builder.add_goal_tokens(goal, place, term)?;
        }
        builder.add_goal_guard(goal, guard(statement))?;
    }
    Ok(builder.build())
}
