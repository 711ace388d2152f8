//! Games of several environment players.

use petrisynth::Example;

use crate::sandbox::Sandbox;

/// The second player can go round for ever, so there is no strategy, and no learner can show that.
const UNDECIDED: &str = "env One, Other, Here, There\nsys Wait, Done\ninit One, Here, Wait\n\
    go: One -> Other\ncome: Other -> One\n\
    out: Here -> There\nback: There -> Here\nserve: Here, Wait -> Here, Done\ntransient Wait\n";

#[test]
fn solve_turns_to_bounded_and_both_verdicts_come_with_evidence() {
    let sandbox = Sandbox::empty();
    sandbox.write("game", Example::named("atomic-commit").unwrap().text());
    for method in ["", "--method bounded"] {
        sandbox
            .run(&format!("solve game --set n=2 --strategy s.apt {method}"))
            .answers(0, "REALIZABLE");
        sandbox.run("check game s.apt --set n=2").answers(0, "WINS");
        sandbox
            .run(&format!(
                "solve game --set talks=1 --refutation r.json {method}"
            ))
            .answers(1, "UNREALIZABLE");
        sandbox
            .run("check game r.json --set talks=1")
            .answers(0, "REFUTES");
    }
    sandbox
        .run("solve game --method search")
        .answers(3, "UNKNOWN")
        .prints("two-env");
}

#[test]
fn only_a_second_token_that_appears_in_play_is_pointed_out() {
    let sandbox = Sandbox::empty();
    let game = "env E, F, G\nsys A\nbad B\nfork: E -> F, G\nfall: A -> B\n";
    sandbox.write("game", format!("{game}init E"));
    sandbox
        .run("solve game")
        .answers(0, "REALIZABLE")
        .says("after fork, the environment has several tokens: F, G")
        .says("game:4:1");
    sandbox.write("game", format!("{game}init F, G"));
    let ran = sandbox.run("solve game").exits(0);
    assert!(!ran.err.contains("several tokens"), "{ran:#?}");
}

#[test]
fn a_run_that_is_stopped_says_what_is_known() {
    let sandbox = Sandbox::empty();
    sandbox.write("game", UNDECIDED);
    let ran = sandbox
        .run("solve game --max-nodes 20 --json --method bounded")
        .exits(3);
    let answer = ran.says("--max-nodes sets this limit").json();
    assert!(
        answer["known"]["too_few_copies"].as_u64() >= Some(1),
        "{answer}"
    );
    sandbox
        .run("solve game --max-nodes 20 --method bounded")
        .answers(3, "UNKNOWN")
        .prints("known: no strategy with");
}

#[test]
fn an_endless_loss_that_hangs_on_knowledge_stays_open() {
    let sandbox = Sandbox::empty();
    let game = "env Coin, Heads, Tails, Busy; sys Wait, Left, Right; init Coin, Busy, Wait
        heads: Coin -> Heads; tails: Coin -> Tails; work: Busy -> Busy
        left: Wait -> Left; right: Wait -> Right; l: Left, Heads ->; r: Right, Tails ->
        transient Wait, Left, Right";
    sandbox.write("game", game);
    let answer = sandbox
        .run("solve game --max-nodes 10 --json")
        .exits(3)
        .json();
    assert_eq!(answer["class"], "two-env");
}

#[test]
fn a_game_that_is_not_safe_has_no_verdict() {
    let sandbox = Sandbox::empty();
    sandbox.write("game", "env E, F\nsys A\ninit E, F\ne: E -> A\nf: F -> A");
    let answer = sandbox.run("solve game --json").exits(3).json();
    assert_eq!(answer["class"], "unsafe");
    assert_eq!(answer["witness"]["text"], "The marking then holds 2 * A.");
}
