use petrisynth_net::{Control, StopReason};
use petrisynth_run::Statistics;
use petrisynth_solve::{Method, Options, Verdict, decide, solve};

use crate::support::game;

/// A caller has to name the side that a coin shows, or with `k=1` the other one.
const COIN: &str = "
    param k = 0
    class Side = 0..1
    var s, t : Side
    env Hand; env Shows : Side
    sys Caller; sys Says : Side
    init Hand
    toss: Hand -> Shows(s), Caller
    say:  Caller -> Says(s)
    never Shows(s), Says(t) if s + k != t and s - k != t
";

/// Each of `n` players needs one of `n - 1` seats.
const SEATS: &str = "
    param n = 12
    class Player = p[n]
    class Seat = s[n - 1]
    var x, y : Player
    var s : Seat
    env Away : Player
    sys Here : Player
    sys Sits : Player * Seat
    init Away(Player)
    come: Away(x) -> Here(x)
    sit:  Here(x) -> Sits(x, s)
    never Sits(x, s), Sits(y, s) if x != y
";

#[test]
fn a_second_learner_polls_players_that_wait() {
    let text = include_str!("../../../../benches/games/players/arbiter.hlpg");
    let answer = decide(&game(text, "n=8"), &Options::default(), &Control::default()).unwrap();
    assert_eq!(answer.verdict(), Verdict::Realizable);
    assert_eq!(answer.engine(), Some("second learner"));
}

#[test]
fn an_answer_refuses_another_game_of_the_same_size() {
    let (own, other, control) = (game(COIN, ""), game(COIN, "k=1"), Control::default());
    for method in [Method::Search, Method::Bounded] {
        let answer = decide(&own, &Options::default().with_method(method), &control).unwrap();
        let reasons = [
            answer.strategy(&other, &control).unwrap_err(),
            answer.high_level_strategy(&other, &control).unwrap_err(),
            answer.controller(&other, &control).unwrap_err(),
            answer
                .refutation(&other, &Default::default(), &control)
                .unwrap_err(),
        ];
        assert_eq!(
            reasons.map(|stopped| stopped.reason()),
            [StopReason::WrongInput; 4]
        );
        let again = answer
            .checked_strategy(&game(COIN, ""), &Default::default(), &control)
            .unwrap();
        assert!(again.unwrap().is_accepted());
    }
}

#[test]
fn a_stop_has_one_shape_and_says_what_is_known() {
    let seats = game(SEATS, "");
    for method in [Method::Auto, Method::Search, Method::Full, Method::Bounded] {
        let control = Control::default();
        control.cancel();
        let unfinished =
            decide(&seats, &Options::default().with_method(method), &control).unwrap_err();
        assert_eq!(unfinished.stopped().reason(), StopReason::Cancelled);
    }
    let control = || Control::default().part(5_000_000);
    let unfinished = decide(&seats, &Options::default(), &control()).unwrap_err();
    assert_eq!(unfinished.stopped().reason(), StopReason::EffortSpent);
    assert!(unfinished.known().unwrap().counterexample_count() > 0);

    // The older call gives an answer where only the learner was stopped.
    let answer = solve(&seats, &Options::default(), &control()).unwrap();
    assert_eq!(answer.stopped(), Some(unfinished.stopped()));
    assert_eq!(answer.verdict(), Verdict::Unknown);
}

#[test]
fn the_answer_and_the_statistics_name_the_engine() {
    let statistics = Statistics::default();
    let control = Control::default().with_statistics(statistics.clone());
    let engine = |text, set| {
        let answer = decide(&game(text, set), &Options::default(), &control).unwrap();
        (answer.verdict(), answer.engine().unwrap().to_owned())
    };
    assert_eq!(engine(COIN, ""), (Verdict::Realizable, "search".to_owned()));
    assert_eq!(
        engine(SEATS, "n=3"),
        (Verdict::Unrealizable, "learner".to_owned())
    );
    let tasks = statistics.tasks();
    let learner = tasks.iter().find(|task| task.name() == "learner").unwrap();
    assert!(learner.steps() > 0 && learner.steps() <= tasks[0].steps());
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_answer_works_as_before_unless_its_evidence_is_of_another_game() {
    use petrisynth_solve::Answer;

    let (own, other, control) = (game(COIN, ""), game(COIN, "k=1"), Control::default());
    let options = Options::default().with_method(Method::Bounded);
    let [answer, wrong] = [&own, &other].map(|game| decide(game, &options, &control).unwrap());
    let mut stored = serde_json::to_value(&answer).unwrap();
    let read: Answer = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(read, answer);
    assert_eq!(
        read.strategy(&own, &control),
        answer.strategy(&own, &control)
    );

    stored["bounded"] = serde_json::to_value(wrong.bounded_outcome()).unwrap();
    let forged: Answer = serde_json::from_value(stored).unwrap();
    assert_eq!(
        forged.strategy(&own, &control).unwrap_err().reason(),
        StopReason::WrongInput
    );
}
