//! Goals, high-level strategies and refutations, as release b651495 wrote them.

use petrisynth::check::{check, check_refutation};
use petrisynth::formats::parse_refutation;
use petrisynth::net::{Control, RepresentedNet};

use super::files::stored;
use crate::files::net;

fn file(name: &str, parameters: &str) -> RepresentedNet {
    net(stored(&format!("goals/{name}")), parameters)
}

#[test]
fn the_goals_are_there_in_each_format_and_the_strategy_keeps_them() {
    let strategy = file("strategy.hlpg", "");
    for name in [
        "desk.hlpg",
        "desk-written.hlpg",
        "desk.pnml",
        "desk.apt",
        "desk.json",
    ] {
        let game = file(name, "");
        let goals = (
            game.pt().combinations().len(),
            game.pt().transient_places().len(),
        );
        assert_eq!(goals, (2, 2), "{name}");
        assert!(
            check(game.pt(), strategy.pt(), &Control::default())
                .unwrap()
                .wins(),
            "{name}"
        );
    }
}

#[test]
fn the_refutation_still_refutes() {
    let game = file("desk.hlpg", "deaf=1");
    let refutation = parse_refutation(
        &stored("goals/refutation.json"),
        game.pt(),
        &Default::default(),
    );
    assert!(
        check_refutation(game.pt(), &refutation.unwrap(), &Control::default())
            .unwrap()
            .refutes()
    );
}

#[cfg(feature = "serde")]
#[test]
fn each_stored_value_is_read_whole() {
    use petrisynth::Verdict;
    use petrisynth::formats::read_strategy;
    use petrisynth::game::Outcome;
    use petrisynth::net::{PtNet, SymmetricNet};
    use petrisynth::strategy::{Controller, Token};

    /// From a format that names its fields, and from one that only orders them.
    fn value<T: serde::de::DeserializeOwned + PartialEq + std::fmt::Debug>(name: &str) -> T {
        let named = serde_json::from_slice(&stored(&format!("goals/{name}.serde.json"))).unwrap();
        let bytes = stored(&format!("goals/{name}.postcard"));
        let (ordered, rest) = postcard::take_from_bytes::<T>(&bytes).unwrap();
        assert_eq!((&named, rest), (&ordered, &[][..]), "{name}");
        named
    }

    let (won, lost, control) = (
        file("desk.hlpg", ""),
        file("desk.hlpg", "deaf=1"),
        Control::default(),
    );
    assert_eq!(&value::<SymmetricNet>("symmetric-net"), won.symmetric());
    assert_eq!(&value::<PtNet>("pt-net"), won.pt());
    assert_eq!(
        &value::<SymmetricNet>("high-level-strategy"),
        file("strategy.hlpg", "").symmetric()
    );
    let verdicts = [Verdict::Realizable, Verdict::Unrealizable, Verdict::Unknown];
    assert_eq!(value::<[Verdict; 3]>("verdicts"), verdicts);
    assert!(
        check_refutation(lost.pt(), &value("refutation"), &control)
            .unwrap()
            .refutes()
    );

    let [Outcome::Realizable(plan), Outcome::Unrealizable(Some(play))] =
        value::<[Outcome; 2]>("outcomes")
    else {
        panic!("a plan and a play were stored");
    };
    assert!(plan.validate(&won).is_ok() && play.replays_on(lost.pt()));
    let strategy = read_strategy(&stored("goals/strategy.apt"), &Default::default()).unwrap();
    let controller = Controller::new(won.pt(), &strategy).unwrap();
    assert_eq!(value::<Vec<Token>>("tokens"), controller.initial_tokens());
}
