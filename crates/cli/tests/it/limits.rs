//! Past a limit there is no answer, and the message names the flag that moves it.

use std::process::Stdio;

use serde_json::Value;

use crate::sandbox::{PIGEONS, Ran, Sandbox, UNBOUNDED};

#[test]
fn each_flag_sets_the_limit_that_names_it() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "guarded",
        "class C = c[9]\nvar x, y : C\nsys P : C\nt: P(x) -> P(y) if not (not (x != y))",
    );
    for (arguments, flag) in [
        ("solve cs.hlpg", "--max-input-bytes 100"),
        ("solve -", "--max-input-bytes 100"),
        ("solve guarded", "--max-nesting 2"),
        ("solve cs.hlpg", "--max-class-size 2"),
        ("solve cs.hlpg", "--max-places 5"),
        ("solve cs.hlpg", "--max-transitions 5"),
        ("solve cs.hlpg", "--max-arcs 5"),
        ("solve guarded", "--max-bindings 5"),
        ("game cs.hlpg --rules adam", "--max-nodes 50"),
        (
            "game cs.hlpg --set n=1 --draw g.svg",
            "--max-picture-size 5",
        ),
        ("convert cs.hlpg g.svg", "--max-picture-size 5"),
    ] {
        sandbox.run_on("cs.hlpg", arguments).exits(0);
        let (name, value) = flag.split_once(' ').unwrap();
        let ran = sandbox
            .run_on("cs.hlpg", &format!("{arguments} {flag}"))
            .answers(3, "UNKNOWN");
        ran.prints(&format!("the limit of {value} "))
            .says(&format!("{name} sets this limit"));
    }
}

#[test]
fn absurd_inputs_are_refused_by_default_in_little_memory() {
    let sandbox = Sandbox::new();
    let (open, close) = ("(".repeat(100_000), ")".repeat(100_000));
    sandbox.write("deep", format!("param n = {open}1{close}"));
    let variables = Vec::from_iter((0..30).map(|i| format!("x{i}")));
    let tokens = Vec::from_iter(variables.iter().map(|x| format!("P({x})")));
    let (variables, tokens) = (variables.join(", "), tokens.join(", "));
    sandbox.write(
        "wide",
        format!("class C = c[5]\nvar {variables} : C\nsys P : C\nt: {tokens} ->"),
    );
    for (arguments, limit) in [
        ("cs.hlpg --set n=1000000000", "colours in a class"),
        ("cs.hlpg --set n=50000", "places"),
        ("deep", "levels of nesting"),
        ("wide", "transitions"),
    ] {
        sandbox
            .run(&format!("solve {arguments} --max-memory 100M"))
            .answers(3, "UNKNOWN")
            .prints(limit);
    }
}

#[test]
fn an_endless_state_space_stops_at_the_clock_or_the_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("net", UNBOUNDED);
    sandbox
        .run("reach net --timeout 0.1")
        .answers(3, "UNKNOWN")
        .prints("time limit")
        .says("--timeout");
    let answer = sandbox
        .run("reach net --max-memory 20M --json")
        .exits(3)
        .says("--max-memory")
        .json();
    assert!(
        answer["reason"]
            .as_str()
            .unwrap()
            .contains("memory limit of 20.00 MiB"),
        "{answer}"
    );
}

#[test]
fn a_limit_after_the_verdict_costs_only_the_evidence() {
    let sandbox = Sandbox::new();
    sandbox.write("game", PIGEONS);
    for (flags, missing) in [
        (
            "--timeout 2 --refutation r.html",
            "`r.html` was not written",
        ),
        (
            "--max-nodes 500 --refutation r.json",
            "`r.json` was not written",
        ),
    ] {
        let ran = sandbox.run(&format!("solve game {flags}"));
        ran.answers(1, "UNREALIZABLE").says(missing);
    }
    assert_eq!(sandbox.listing(), ["cm.hlpg", "cs.hlpg", "game"]);

    let ran = sandbox.run("solve cs.hlpg --strategy s.svg --max-picture-size 5 --json");
    let answer = ran.exits(3).json();
    assert_eq!(answer["verdict"], "unknown");
    assert_eq!(answer["known_verdict"], "realizable");
}

/// No library is at work while input blocks, so only the watchdog can end these runs.
#[test]
fn the_watchdog_stops_a_run_that_waits_for_input() {
    let sandbox = Sandbox::new();
    for (flag, reason) in [
        (
            "--timeout 0.05",
            "reached the time limit of 50ms while waiting for input",
        ),
        (
            "--max-memory 64K",
            "reached the memory limit of 64.00 KiB while waiting for input",
        ),
    ] {
        let mut command = sandbox.command(&format!("check - cs.hlpg --json {flag}"));
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let _held_open = child.stdin.take();
        let answer = Ran::from(child.wait_with_output().unwrap()).exits(3).json();
        assert_eq!(
            (answer.get("wins"), &answer["reason"]),
            (Some(&Value::Null), &reason.into())
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn by_default_a_run_stops_within_the_memory_that_it_is_given() {
    let sandbox = Sandbox::new();
    let script = "ulimit -v 400000; exec \"$0\" game cs.hlpg --set n=5 --symmetry none --threads 1";
    let output = sandbox
        .program("sh")
        .args(["-c", script, crate::sandbox::BINARY])
        .output()
        .unwrap();
    Ran::from(output)
        .answers(3, "UNKNOWN")
        .prints("memory limit");
}
