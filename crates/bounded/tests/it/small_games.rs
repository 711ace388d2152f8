//! Small games that each show one kind of answer.

use petrisynth_bounded::{Options, Outcome, Strategy, refute, solve};
use petrisynth_net::{Control, PtNetBuilder, RepresentedNet};

use crate::support::{game, solved, verdict};

fn strategy(text: &str) -> Strategy {
    match solved(&game(text), &Options::default()) {
        Outcome::Realizable(strategy) => strategy,
        other => panic!("{other:?}"),
    }
}

fn brief() -> Options {
    Options::default().with_effort(Some(10_000_000))
}

/// A courier has to carry a bit through two more firings, again and again.
const RELAY: &str = "
    class Bit = {zero, one}
    var v, w : Bit
    env Start, Noise
    env Chosen : Bit
    sys First, Second, Third
    sys Guess : Bit
    init Start, Noise
    hum:    Noise -> Noise
    choose: Start -> Chosen(v), First
    carry:  First -> Second
    again:  Second -> Third
    guess:  Third -> Guess(v)
    right:  Chosen(v), Guess(v) -> Start
    never Chosen(v), Guess(w) if v != w
    transient First, Second, Third
";

#[test]
fn places_get_the_copies_that_they_need() {
    let strategy = strategy(RELAY).into_net();
    let copies = |name| {
        let is_copy = |&place: &_| strategy.place_label(place) == Some(name);
        strategy.places().filter(is_copy).count()
    };
    assert_eq!(["First", "Second", "Third"].map(copies), [2, 2, 2]);
    assert_eq!(["Start", "Noise"].map(copies), [1, 1]);
}

#[test]
fn a_strategy_that_comes_to_rest_is_preferred() {
    for rules in [
        "spin: Busy -> Busy\n stop: Busy -> Done",
        "stop: Busy -> Done\n spin: Busy -> Busy",
    ] {
        let text = format!("env Start\n sys Busy, Done\n init Start\n go: Start -> Busy\n {rules}");
        assert!(!strategy(&text).has_system_loop());
    }
}

#[test]
fn a_strategy_that_has_to_loop_says_so() {
    let text = "env Start\n sys Busy\n bad Done\n init Start
        go: Start -> Busy\n spin: Busy -> Busy\n stop: Busy -> Done";
    assert!(strategy(text).has_system_loop());
}

#[test]
fn a_loss_that_takes_an_endless_play_stays_undecided() {
    let net = game(
        "env Clock\n sys Waiting\n init Clock, Waiting
         tick: Clock, Waiting -> Clock, Waiting\n transient Waiting",
    );
    let Outcome::Unknown(known) = solved(&net, &brief()) else {
        panic!("there is neither a strategy nor a refutation");
    };
    assert!(known.too_few_copies() >= 2);
    assert!(known.to_string().contains("copies of each place"));
    assert_eq!(refute(&net, &brief(), &Control::default()), Ok(None));
}

/// Guests come again and again, and each needs a locker to himself. One who takes none waits for ever
/// while the others go on, so no finite play shows his loss.
const LOCKERS: &str = "
    class Guest = g[3]; class Locker = l[2]; var x, y : Guest; var k : Locker
    env Home, Swimming : Guest; sys Lobby : Guest; sys Holds : Guest * Locker; init Home(Guest)
    come: Home(x) -> Lobby(x)
    take: Lobby(x) -> Holds(x, k), Swimming(x)
    leave: Swimming(x), Holds(x, k) -> Home(x)
    never Holds(x, k), Holds(y, k) if x != y
    transient Lobby(x)";

#[test]
fn a_token_that_is_stuck_on_a_transient_place_loses_a_safe_game_whose_plays_go_on() {
    assert_eq!(
        solved(&game(LOCKERS), &brief()),
        Outcome::Unrealizable(None)
    );
    let enough = game(&LOCKERS.replace("l[2]", "l[3]"));
    assert!(matches!(solved(&enough, &brief()), Outcome::Realizable(_)));
    // Two guests on one place make the game unsafe, and then nothing follows.
    let unsafe_game = game(&format!("{LOCKERS}\n env Gone\n drop: Swimming(x) -> Gone"));
    assert!(matches!(solved(&unsafe_game, &brief()), Outcome::Unsafe(_)));
}

#[test]
fn a_loss_that_is_certain_outlasts_a_stop_of_the_search_for_its_refutation() {
    let control = Control::default().part(5_000_000);
    let outcome = solve(&game(LOCKERS), &Options::default(), &control);
    assert_eq!(outcome, Ok(Outcome::Unrealizable(None)));
    assert!(control.effort().unwrap().is_exceeded());
}

#[test]
fn an_unsafe_game_gets_a_verdict_only_if_that_does_not_hang_on_the_unsafe_play() {
    let outcome = |rules: &str| {
        let places = "env A, B\n sys Choice, Heap, Fine\n bad Bad\n init A, B";
        let text = format!("{places}\n a: A -> Heap\n b: B -> Choice\n {rules}");
        solved(&game(&text), &brief())
    };
    let avoidable = outcome("pile: Choice -> Heap\n fine: Choice -> Fine");
    assert_eq!(verdict(&avoidable), "realizable");
    assert!(matches!(
        outcome("pile: Choice -> Heap"),
        Outcome::Unsafe(_)
    ));
    let lost = outcome("pile: Choice -> Heap\n fail: B -> Bad");
    assert_eq!(verdict(&lost), "unrealizable");
}

#[test]
fn odd_nets_get_an_answer() {
    let outcome = |tokens, is_bad, weights: [u32; 2]| {
        let mut builder = PtNetBuilder::new("odd");
        let (place, transition) = (builder.add_place("P"), builder.add_transition("t"));
        builder
            .set_initial_tokens(place, tokens)
            .set_bad(place, is_bad)
            .add_input(transition, place, weights[0])
            .add_output(transition, place, weights[1]);
        solved(&RepresentedNet::from(builder.build().unwrap()), &brief())
    };
    assert_eq!(outcome(2, false, [1, 0]), Outcome::Unsafe(Vec::new()));
    assert_eq!(verdict(&outcome(1, true, [1, 0])), "unrealizable");
    assert_eq!(verdict(&outcome(1, false, [2, 0])), "realizable");
    assert_eq!(verdict(&outcome(1, false, [0, 0])), "realizable");
    for (tokens, weights) in [(0, [0, 1]), (1, [0, 1]), (1, [1, 2])] {
        assert!(matches!(
            outcome(tokens, false, weights),
            Outcome::Unsafe(_)
        ));
    }
}

#[test]
fn a_search_for_strategies_alone_refutes_nothing() {
    let net = game("env E; bad B; init E; boom: -> B");
    assert_eq!(verdict(&solved(&net, &brief())), "unrealizable");
    let outcome = solved(&net, &brief().with_strategies_only(true));
    assert!(matches!(outcome, Outcome::Unsafe(_)));
}
