//! `never`, `transient` and loops of the system, and the warnings against hollow wins.

use serde_json::json;

use crate::sandbox::{Ran, Sandbox};

/// The environment can go round for ever without serving the token that waits.
const STARVING: &str = "env Start, Here, There\nsys Wait, Done\ninit Start, Wait\n\
    begin: Start -> Here\nout: Here -> There\nback: There -> Here\n\
    serve: Here, Wait -> Here, Done\ntransient Wait\n";
const MEETING: &str =
    "env Out, In\nsys Guard\ninit Out, Guard\nenter: Out -> In\nnever In, Guard\n";
const CLASH: &str = include_str!("../data/faults/refused-clash.hlpg");

#[test]
fn a_starving_play_is_a_stem_and_a_loop() {
    let sandbox = Sandbox::empty();
    sandbox.write("game", STARVING);
    sandbox
        .run("solve game --explain")
        .answers(1, "UNREALIZABLE")
        .prints("Starvation: Wait stays marked.")
        .prints("can repeat for ever");
    let answer = sandbox.run("solve game --explain --json").exits(1).json();
    let play = &answer["explanation"];
    assert_eq!(play["ending"]["kind"], "starvation");
    let stem = play["loop_start"].as_u64().unwrap() as usize;
    let cycle = &play["sequence"].as_array().unwrap()[stem..];
    assert!(
        cycle.contains(&json!("out")) && cycle.contains(&json!("back")),
        "{play}"
    );

    sandbox
        .run("solve game --refutation out.json")
        .answers(1, "UNREALIZABLE")
        .says("takes an endless play, which no refutation can hold, so `out.json` was not written");
    assert_eq!(sandbox.listing(), ["game"]);
}

#[test]
fn a_forbidden_combination_is_named_by_its_tokens() {
    let sandbox = Sandbox::empty();
    sandbox.write("game", MEETING);
    sandbox
        .run("solve game --explain")
        .exits(1)
        .prints("Forbidden combination: the marking holds In, Guard.");
    let answer = sandbox.run("solve game --explain --json").exits(1).json();
    assert_eq!(
        answer["explanation"]["ending"]["places"][1]["name"],
        "Guard"
    );
}

#[test]
fn check_holds_a_strategy_to_the_goals_of_the_game() {
    let sandbox = Sandbox::empty();
    for (game, goal, is_endless) in [(STARVING, "transient", true), (MEETING, "never", false)] {
        sandbox.write("game", game);
        sandbox.write("easy", game.split_once(goal).unwrap().0);
        sandbox.run("solve easy --strategy s.apt").exits(0);
        let answer = sandbox.run("check game s.apt --json").exits(1).json();
        assert_eq!(answer["wins"], false);
        assert_eq!(answer["loop_start"].is_u64(), is_endless, "{answer}");
        let text = sandbox
            .run("check game s.apt")
            .answers(1, "FAILS")
            .prints("  1. env ");
        assert_eq!(
            text.out.contains("can repeat for ever"),
            is_endless,
            "{text:#?}"
        );
    }
}

#[test]
fn the_papers_game_refuses_each_goal_by_its_name() {
    let sandbox = Sandbox::empty();
    for (game, goal) in [(STARVING, "`transient`"), (MEETING, "`never`")] {
        sandbox.write("game", game);
        sandbox.run("game game").refuses(goal);
    }
}

#[test]
fn only_a_win_that_needs_a_loop_is_warned_of() {
    let sandbox = Sandbox::empty();
    let looping = "env E\nsys A, Rest\nbad B\ninit E, A\nspin: A -> A\nfall: A -> B\n";
    for method in ["auto", "search", "full", "bounded"] {
        let solve = format!("solve game --method {method} --allow never-marked");
        sandbox.write("game", looping);
        sandbox.run(&solve).exits(0).says("--allow system-loop");
        sandbox.write("game", format!("{looping}stop: A -> Rest"));
        assert_eq!(sandbox.run(&solve).exits(0).err, "", "{method}");
    }
}

#[test]
fn a_flag_or_the_file_allows_a_warning_by_its_name() {
    let sandbox = Sandbox::empty();
    sandbox.write("game", CLASH);
    sandbox
        .run("solve game --allow never-fires")
        .says("--allow refused-bad-step");
    let quiet = sandbox.run("solve game --allow never-fires,refused-bad-step");
    assert_eq!(quiet.exits(0).err, "");
    sandbox
        .run("solve game --allow refused-bad-stop")
        .refuses("refused-bad-step");

    sandbox.write("game", format!("{CLASH}allow refused-bad-step\n"));
    assert_eq!(sandbox.run("solve game").exits(0).err, "");
    sandbox.write("game", format!("{CLASH}allow refused-bad-stop\n"));
    sandbox.run("solve game").says("`refused-bad-stop`");
}

#[test]
fn a_list_after_a_flag_may_have_blanks() {
    let sandbox = Sandbox::empty();
    let game = "param a = 1; param b = 1; class C = c[a * b]; var x : C; env P : C; sys Q, R\n\
        init P(C); t: P(x) ->; u: Q -> if false";
    sandbox.write("game", game);
    for lists in [
        &[
            "--set",
            "a=2,b=3",
            "--allow",
            "no-mode,never-marked,no-bad-place",
        ][..],
        &[
            "--set=a=2, b=3",
            "--allow",
            "no-mode, never-marked no-bad-place",
        ],
        &[
            "--set",
            "a=2,",
            "b=3",
            "--allow=no-mode,",
            "never-marked,",
            "no-bad-place",
        ],
    ] {
        let mut command = sandbox.command("reach");
        let ran = Ran::from(command.args(lists).arg("game").output().unwrap());
        assert_eq!(ran.prints("64").err, "", "{lists:?}");
    }
}

#[test]
fn a_wrong_declaration_is_refused_at_its_line() {
    let sandbox = Sandbox::empty();
    sandbox.write("game", "sys A, B\nprocess P: A, B\ninit A\nfork: A -> A, B");
    let ran = sandbox.run("solve game");
    ran.refuses("process `P` has two tokens").says("game:4:1");
}
