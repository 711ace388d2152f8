//! Refutations, explanations, high-level strategies, processes and pages.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// The caller never meets the coin.
const GUESS: &str = "class Side = {heads, tails}\nvar x, y : Side\nenv Hand\nenv Coin : Side\n\
    sys Caller\nsys Call : Side\ninit Hand, Caller\n\
    toss: Hand -> Coin(x)\ncall: Caller -> Call(x)\nnever Coin(x), Call(y) if x != y\n";

fn guess() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("guess.hlpg", GUESS);
    sandbox
}

#[test]
fn a_refutation_passes_the_check_only_whole_and_for_its_own_game() {
    let sandbox = guess();
    let solved = sandbox
        .run("solve guess.hlpg --refutation r.json --json")
        .exits(1);
    let whole: Value = serde_json::from_str(&sandbox.read("r.json")).unwrap();
    let plays = whole["plays"].as_array().unwrap();
    assert_eq!(
        solved.json()["refutation"],
        json!({ "file": "r.json", "plays": plays.len() })
    );
    sandbox.run("check guess.hlpg r.json").answers(0, "REFUTES");
    let piped = sandbox.run_on("r.json", "check guess.hlpg - --json");
    assert_eq!(piped.json(), json!({ "refutes": true }));
    sandbox.run("check cs.hlpg r.json").answers(1, "FAILS");

    let without = |index| [&plays[..index], &plays[index + 1..]].concat();
    let misfiring = [&plays[..], &[json!(["call_heads", "call_tails"])]].concat();
    for plays in (0..plays.len()).map(without).chain([misfiring]) {
        let mut damaged = whole.clone();
        damaged["plays"] = plays.into();
        sandbox.write("r.json", damaged.to_string());
        let answer = sandbox
            .run("check guess.hlpg r.json --json")
            .exits(1)
            .json();
        assert_eq!(answer["refutes"], false);
    }
}

#[test]
fn only_the_evidence_for_the_verdict_is_written() {
    let sandbox = guess();
    let outputs = "--strategy s.json --refutation r.json";
    sandbox
        .run(&format!("solve cs.hlpg {outputs}"))
        .exits(0)
        .says("`r.json` was not written");
    assert!(sandbox.path("s.json").exists() && !sandbox.path("r.json").exists());
    let strategy = sandbox.read("s.json");
    sandbox
        .run(&format!("solve guess.hlpg {outputs}"))
        .exits(1)
        .says("`s.json` was not written");
    assert!(sandbox.path("r.json").exists());
    assert_eq!(sandbox.read("s.json"), strategy);
    sandbox
        .run("solve guess.hlpg --refutation r.apt")
        .refuses(".json, .html");
}

#[test]
fn an_explanation_names_the_token_and_what_each_choice_loses() {
    let sandbox = guess();
    sandbox
        .run("solve guess.hlpg --explain")
        .answers(1, "UNREALIZABLE")
        .prints("The token on Caller")
        .prints("If it allows call(x=heads), unaware of toss(x=tails):")
        .prints("If it allows call(x=tails), unaware of toss(x=heads):");
    let answer = sandbox
        .run("solve guess.hlpg --explain --json")
        .exits(1)
        .json();
    let (explanation, dilemma) = (&answer["explanation"], &answer["explanation"]["dilemma"]);
    assert_eq!(explanation["knowledge_wins"], true);
    assert_eq!(dilemma["place"]["name"], "Caller");
    let first = &dilemma["choices"][0]["play"];
    assert_eq!(first["ending"]["kind"], "forbidden-combination");
    for key in ["sequence", "moves", "ending"] {
        assert_eq!(explanation[key], first[key]);
    }
}

#[test]
fn a_high_level_strategy_is_checked_converted_and_drawn_at_other_sizes() {
    let sandbox = Sandbox::new();
    sandbox
        .run("solve cs.hlpg --set n=4 --strategy s.hlpg")
        .answers(0, "REALIZABLE")
        .says("wins for n=4");
    for set in ["", "--set n=4", "--set n=7"] {
        sandbox
            .run(&format!("check cs.hlpg s.hlpg {set}"))
            .answers(0, "WINS");
    }
    for file in ["s.apt", "s.json", "s.pnml", "again.hlpg"] {
        let converted = sandbox.run(&format!("convert s.hlpg {file} --set n=5"));
        assert_eq!(converted.exits(0).err, "");
        sandbox
            .run(&format!("check cs.hlpg {file} --set n=5"))
            .answers(0, "WINS");
    }
    sandbox.run("convert s.hlpg s.svg").exits(0);
    assert!(sandbox.read("s.svg").contains("Computer"));
    sandbox.run("check cm.hlpg s.hlpg").answers(1, "FAILS");

    sandbox.write("s.hlpg", sandbox.read("s.hlpg") + "oops: Nowhere ->\n");
    sandbox
        .run("check cs.hlpg s.hlpg")
        .refuses("unknown place `Nowhere`");
}

#[test]
fn a_process_is_shown_as_text_and_json_and_picture() {
    let sandbox = Sandbox::new();
    sandbox.run("solve cs.hlpg --strategy s.apt").exits(0);
    let text = sandbox
        .run("process cs.hlpg s.apt Sys(c2) --draw p.svg")
        .exits(0)
        .out;
    let answer = sandbox
        .run("process cs.hlpg s.apt Sys_c2 --json")
        .exits(0)
        .json();
    let (picture, states) = (sandbox.read("p.svg"), answer["states"].as_array().unwrap());
    assert_eq!(states[0]["place"]["name"], "Sys_c2");
    assert_eq!(states[0]["steps"].as_array().unwrap().len(), 3);
    for name in states.iter().map(|state| state["text"].as_str().unwrap()) {
        assert!(picture.contains(name), "{name}");
    }
    assert_eq!(
        text.lines()
            .filter(|line| line.starts_with("state"))
            .count(),
        states.len()
    );
    sandbox
        .run("process cs.hlpg s.apt Sys")
        .refuses("tokens start on Env, Sys(c1)");
    sandbox
        .run("process cs.hlpg s.apt B_c1")
        .refuses("never marks `B(c1)`");
    sandbox.run("process cm.hlpg s.apt Env").refuses("s.apt");
}

#[test]
fn games_strategies_and_explanations_become_pages() {
    let sandbox = guess();
    for (command, status, text) in [
        ("convert guess.hlpg", 0, "<title>guess"),
        ("solve cs.hlpg --strategy", 0, "inf(x=c1)"),
        ("solve guess.hlpg --refutation", 1, "The token on Caller"),
    ] {
        sandbox.run(&format!("{command} p.html")).exits(status);
        assert!(sandbox.read("p.html").contains(text), "{command}");
    }
}
