//! Evidence prints in the game's words, and comes back whole from storage.

use petrisynth::check::{Flaw, check};
use petrisynth::formats::{ReadOptions, read_strategy};
use petrisynth::net::{Control, PtNet, RepresentedNet};

use crate::files::net;

/// A strategy that leaves the second client waiting while the first goes round.
fn starving() -> (RepresentedNet, PtNet, Flaw) {
    let game = net(
        "class C = c[2]; var x : C; env Out, In : C; sys Wait : C; init Out(c1), Wait(c2)
        enter: Out(x) -> In(x); leave: In(x) -> Out(x); transient Wait(x)",
        "",
    );
    let text = b".places o[label=Out_c1] i[label=In_c1] w[label=Wait_c2]
        .transitions t[label=enter_c1] u[label=leave_c1]
        .flows t: {o} -> {i} u: {i} -> {o} .initial_marking {o, w}";
    let strategy = read_strategy(text, &ReadOptions::new()).unwrap();
    let judged = check(game.pt(), &strategy, &Control::default()).unwrap();
    let flaw = judged.flaw().unwrap().clone();
    (game, strategy, flaw)
}

#[test]
fn a_flaw_reads_in_the_games_words_with_its_loop() {
    let (game, strategy, flaw) = starving();
    assert_eq!(
        flaw.display(&game, &strategy).to_string(),
        "starvation: at the start, Wait(c2) stays marked for ever

  1. env enter(x=c1): Out(c1) -> In(c1)
  2. env leave(x=c1): In(c1) -> Out(c1)
     Steps 1 to 2 can repeat for ever."
    );
}

#[cfg(feature = "serde")]
#[test]
fn flaws_explanations_and_options_are_stored_whole() {
    use petrisynth::check::{Judgement, Refutation, check_refutation};
    use petrisynth::game::{Pruning, SolveOptions};
    use petrisynth::{Diagnosis, Method, Options, bounded, decide};
    use serde::Serialize;
    use serde::de::DeserializeOwned;

    fn stored<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(
        value: T,
    ) -> serde_json::Value {
        let mut buffer = [0; 4096];
        let bytes = postcard::to_slice(&value, &mut buffer).unwrap();
        assert_eq!(postcard::from_bytes::<T>(bytes).unwrap(), value);
        let json = serde_json::to_value(&value).unwrap();
        assert_eq!(serde_json::from_value::<T>(json.clone()).unwrap(), value);
        json
    }

    let control = Control::default();
    let game = net(
        "class S = s[2]; var x, y : S; env Hand; env Coin : S; sys Caller; sys Call : S
        init Hand, Caller; toss: Hand -> Coin(x); call: Caller -> Call(x)
        never Coin(x), Call(y) if x != y",
        "",
    );
    let learning = bounded::Options::default().with_effort(Some(1 << 30));
    let options = Options::default()
        .with_method(Method::Search)
        .with_two_player(SolveOptions::default().with_pruning(Pruning::Learning, false))
        .with_bounded(learning.clone());
    let answer = decide(&game, &options, &control).unwrap();
    let refutation = answer.refute(&game, &learning, &control).unwrap();
    let twice = Refutation::new(vec![refutation.plays()[0].repeat(2)]);
    stored(options);
    stored(ReadOptions::new().with_parameter("n", -4));
    stored(Judgement::Fails(starving().2));
    stored(check_refutation(game.pt(), &twice, &control).unwrap());

    let mut explained = stored(bounded::explain(game.pt(), &refutation, &control).unwrap());
    explained["plays"].as_array_mut().unwrap().clear();
    assert!(serde_json::from_value::<bounded::ExplainedRefutation>(explained).is_err());
    let mut diagnosis = stored(answer.diagnose(&game, &control).unwrap());
    diagnosis["grounds"]["dilemma"]["plays"]
        .as_array_mut()
        .unwrap()
        .pop();
    assert!(serde_json::from_value::<Diagnosis>(diagnosis).is_err());
}
