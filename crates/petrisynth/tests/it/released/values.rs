//! One value of each type that release 0.1.0 can store with serde.
//!
//! The stored files were made by compiling this module against that release, so it may use only the
//! API of that release, and its values must not change.

use std::fmt::Debug;

use petrisynth::buchi::{self, FlatArena, NodeId, Player};
use petrisynth::canon::{
    Bag, ClassId, Colour, ColourArray, ColourClass, DynamicRepresentation, Signature, State,
};
use petrisynth::decision::{Decision, DecisionSet, RaceWatch, Rules, SafetyWatch};
use petrisynth::formats::{ReadOptions, read, read_strategy};
use petrisynth::net::{
    ClassViolation, Comparison, Control, PlaceId, RepresentedNet, SubclassId, SymPlaceId,
    SymTransitionId, TransitionId, VariableId, Witness,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Does something with each value: the release stored it, and the test reads it back.
pub(crate) trait Visitor {
    fn visit<T: Serialize + DeserializeOwned + PartialEq + Debug>(&self, name: &str, value: T);
}

pub(crate) fn visit_all(visitor: &impl Visitor, game: &[u8], strategy: &[u8]) {
    visit_canon(visitor);
    visit_buchi(visitor);
    visit_net(visitor, game, strategy);
    visit_decision(visitor);
}

fn visit_canon(visitor: &impl Visitor) {
    let divided = ColourClass::unordered(3).with_static_subclasses("xyx".chars());
    let signature = Signature::new([divided, ColourClass::cyclic(2)]).unwrap();
    let [a, b, c] = [0, 1, 3].map(Colour::new);
    let state = State::from_iter([(3, vec![a, c]), (0, vec![]), (1, vec![b])]);
    let representation = DynamicRepresentation::new(&signature, &state).unwrap();
    let array = ColourArray::from_fn(&signature, ClassId::new(1), |colour| colour == c);
    let many = Signature::new([ColourClass::unordered(30)]).unwrap();

    visitor.visit("count", many.symmetry_count().clone());
    visitor.visit("symmetry", signature.symmetries().last().unwrap());
    visitor.visit("signature", signature);
    visitor.visit("state", state);
    visitor.visit("assignment", representation.assignment());
    visitor.visit("dynamic-representation", representation);
    visitor.visit("colour-array", array);
    visitor.visit("bag", Bag::from_iter([b, a, b]));
}

fn visit_buchi(visitor: &impl Visitor) {
    let mut arena = FlatArena::new();
    arena.add_node(Player::System, true, [0, 1].map(NodeId::new));
    arena.add_node(Player::Environment, false, [NodeId::new(1)]);
    visitor.visit("solution", buchi::solve(&arena, || false).unwrap());
    visitor.visit("arena", arena);
}

fn visit_net(visitor: &impl Visitor, game: &[u8], strategy: &[u8]) {
    let (options, control) = (ReadOptions::new(), Control::default());
    let expand = |text| RepresentedNet::new(read(text, &options).unwrap().net(), &control).unwrap();
    let net = expand(game);
    visitor.visit("symmetric-net", net.symmetric().clone());
    visitor.visit("pt-net", net.pt().clone());
    visitor.visit("marking", net.pt().initial_marking());
    visitor.visit("strategy", read_strategy(strategy, &options).unwrap());

    let looping = expand(b"env E\nsys A, B\ninit E, A\ngo: A -> B\nspin: B -> B");
    let firings = [0, 1].map(TransitionId::new);
    visitor.visit("witness", Witness::from_firings(looping.pt(), &firings));

    use ClassViolation::{SystemLoop, TwoEnv, Unsafe};
    visitor.visit("class-violations", [Unsafe, TwoEnv, SystemLoop]);
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    visitor.visit(
        "comparisons",
        [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual],
    );
    let ids = (
        SymPlaceId::new(1),
        SymTransitionId::new(2),
        VariableId::new(3),
        SubclassId::new(4),
    );
    visitor.visit("ids", ids);
}

fn visit_decision(visitor: &impl Visitor) {
    let [p, q, r] = [1, 4, 6].map(PlaceId::new);
    let [t, u] = [2, 5].map(TransitionId::new);
    let committed = Decision::Committed([t, u].into_iter().collect());
    let set = DecisionSet::new([(q, committed), (r, Decision::Top)]).unwrap();
    let (race, safety) = (RaceWatch::new(u, [p], [r]), SafetyWatch::new([p], [r]));
    visitor.visit("decision-set", set.with_watches([race], [safety]));
    visitor.visit("rules", [Rules::Paper, Rules::Adam, Rules::Exact]);
}
