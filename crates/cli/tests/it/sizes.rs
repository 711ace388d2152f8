//! Strategies at other sizes than their own.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn solve_says_at_which_next_sizes_the_file_wins_and_check_agrees() {
    let sandbox = Sandbox::new();
    let solved = sandbox
        .run("solve cm.hlpg --strategy s.hlpg --json --set m=4")
        .exits(0);
    let trials = solved.json()["other_sizes"].as_array().unwrap().clone();
    // Four orders cannot share three working machines.
    assert!(
        trials.contains(&json!({ "parameter": "o", "value": 4, "wins": false })),
        "{solved:?}"
    );
    for trial in trials {
        let (name, value) = (trial["parameter"].as_str().unwrap(), &trial["value"]);
        let own = if name == "m" { "" } else { "--set m=4" };
        let checked = sandbox.run(&format!("check cm.hlpg s.hlpg {own} --set {name}={value}"));
        checked.exits(i32::from(trial["wins"] == false));
    }
    solved.says(", but not for ");
}

#[test]
fn a_strategy_for_one_size_is_said_to_be_so() {
    let sandbox = Sandbox::new();
    sandbox
        .run("solve cs.hlpg --strategy s.apt --shrink")
        .exits(0);
    let checked = sandbox.run("check cs.hlpg s.apt --set n=4");
    checked
        .answers(1, "FAILS")
        .says("for one size of the game only");

    sandbox.run("solve cs.hlpg --strategy s.hlpg").exits(0);
    sandbox.run("convert s.hlpg fixed.hlpg").exits(0);
    let checked = sandbox.run("check cs.hlpg fixed.hlpg --set n=4");
    checked
        .answers(1, "FAILS")
        .says("`Computer` has size 3, and the game's has size 4");
}
