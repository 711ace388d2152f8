//! Each command's first line, exit status and JSON object.

use petrisynth::Example;
use petrisynth::formats::{ReadOptions, read_strategy};
use serde_json::{Value, json};

use crate::sandbox::Sandbox;

#[test]
fn every_listed_example_prints_and_solves_without_a_warning() {
    let sandbox = Sandbox::new();
    let list = sandbox.run("example").exits(0).out;
    assert_eq!(list.lines().count(), Example::all().len());
    for line in list.lines() {
        let (name, summary) = line.split_once(' ').unwrap();
        assert!(summary.trim().ends_with('.'), "{line}");
        sandbox.write("game", sandbox.run(&format!("example {name}")).exits(0).out);
        // The lock takes seconds to find, which the long runs do.
        let (command, answer) = match name {
            "mutex" => ("reach -", "markings"),
            _ => ("solve -", "REALIZABLE\n"),
        };
        let ran = sandbox.run_on("game", command);
        assert!(
            ran.out.contains(answer) && ran.err.is_empty(),
            "{name}: {ran:?}"
        );
    }
    sandbox.run("example client-sever").refuses("client-server");
}

#[test]
fn each_method_gives_the_verdict_as_first_line_and_exit_status() {
    let sandbox = Sandbox::new();
    for method in ["auto", "search", "full", "bounded"] {
        let solve = |set| sandbox.run(&format!("solve cm.hlpg --method {method} --set m=2 {set}"));
        assert_eq!(solve("--set o=1").exits(0).out, "REALIZABLE\n");
        assert_eq!(solve("--set o=2").exits(1).out, "UNREALIZABLE\n");
        assert_eq!(
            solve("--set o=1 --json").exits(0).json(),
            json!({ "verdict": "realizable" })
        );
        assert_eq!(
            solve("--set o=2 --json").exits(1).json(),
            json!({ "verdict": "unrealizable" })
        );
    }
}

#[test]
fn a_strategy_in_each_format_passes_the_check_of_its_own_game_only() {
    let sandbox = Sandbox::new();
    for file in ["s.apt", "s.pnml", "s.json", "S.APT"] {
        let solved = sandbox
            .run(&format!("solve cs.hlpg --json --strategy {file}"))
            .exits(0)
            .json();
        let net = read_strategy(sandbox.read(file).as_bytes(), &ReadOptions::new()).unwrap();
        let size = json!({ "file": file, "places": net.place_count(), "transitions": net.transition_count() });
        assert_eq!(solved["strategy"], size);

        sandbox
            .run(&format!("check cs.hlpg {file}"))
            .answers(0, "WINS");
        assert_eq!(
            sandbox.run_on(file, "check cs.hlpg - --json").json(),
            json!({ "wins": true })
        );
        sandbox
            .run(&format!("check cs.hlpg {file} --set n=4"))
            .answers(1, "FAILS")
            .prints("Sys_c4");
    }
    sandbox
        .run("check - -")
        .refuses("cannot both be standard input");
}

#[test]
fn a_failed_check_gives_the_reason_and_the_firings() {
    let sandbox = Sandbox::new();
    let net = ".type LPN .places a[label=\"a\"] b[label=\"b\", bad] .transitions t[label=\"t\"] \
        .flows t: {a} -> {b} .initial_marking {a}";
    sandbox.write("net.apt", net);
    let answer = sandbox.run("check net.apt net.apt --json").exits(1).json();
    assert_eq!(
        (&answer["wins"], &answer["sequence"]),
        (&json!(false), &json!(["t"]))
    );
    assert!(answer["reason"].as_str().unwrap().starts_with("bad place"));
}

#[test]
fn an_explanation_replays_on_the_net_and_reads_as_its_json_does() {
    let sandbox = Sandbox::new();
    let answer = sandbox
        .run("solve cm.hlpg --set m=2 --explain --json")
        .exits(1)
        .json();
    let explanation = &answer["explanation"];
    let synthesis =
        petrisynth::synthesize(sandbox.read("cm.hlpg").replace("m = 3", "m = 2")).unwrap();
    let net = synthesis.net().pt();
    let mut marking = net.initial_marking();
    let sequence = explanation["sequence"].as_array().unwrap();
    assert!(!sequence.is_empty());
    for name in sequence {
        marking
            .fire(net, net.find_transition(name.as_str().unwrap()).unwrap())
            .unwrap();
    }

    let mut text = sandbox
        .run("solve cm.hlpg --set m=2 --explain")
        .answers(1, "UNREALIZABLE");
    let moves = explanation["moves"].as_array().unwrap();
    let fired: Vec<_> = moves.iter().filter_map(|step| step.get("fires")).collect();
    assert!(
        fired
            .iter()
            .map(|transition| &transition["name"])
            .eq(sequence)
    );
    for transition in fired {
        text = text.prints(transition["text"].as_str().unwrap());
    }
    text.prints(explanation["ending"]["text"].as_str().unwrap());
}

#[test]
fn a_lost_play_says_how_it_ends() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.hlpg", "env E\nbad B\ninit E\nharm: E -> B");
    sandbox
        .run("solve bad.hlpg --explain")
        .exits(1)
        .prints("1. env harm: E -> B")
        .prints("Bad place: B is marked.");

    // The system loses either way, so each play ends in a bad place, a deadlock or a race.
    let race = include_str!("../../../petrisynth/tests/data/traps/race.apt");
    sandbox.write("race.apt", race);
    let ending = sandbox
        .run("solve race.apt --explain --json")
        .exits(1)
        .json()["explanation"]["ending"]
        .take();
    assert!(
        ["bad-place", "deadlock", "race"]
            .map(Value::from)
            .contains(&ending["kind"]),
        "{ending}"
    );
}

#[test]
fn a_game_outside_the_class_is_unknown_with_its_witness() {
    let sandbox = Sandbox::new();
    for (class, game, conclusion) in [
        (
            "unsafe",
            "env E\nsys A, B\ninit E, A, B\nt: E, A -> B",
            "The marking then holds 2 * B.",
        ),
        (
            "two-env",
            "env E, F, G\ninit E\nt: E -> F, G",
            "The marking then holds F, G.",
        ),
        (
            "system-loop",
            "env E\nsys A\ninit E, A\nt: A -> A",
            "Step 1 can repeat for ever.",
        ),
    ] {
        sandbox.write("game", game);
        sandbox
            .run("reach game")
            .exits(0)
            .prints(&format!("class: {class}"))
            .prints(conclusion);
        assert_eq!(
            sandbox.run("reach game --json").json()["safe"],
            class != "unsafe"
        );
        if class == "system-loop" {
            sandbox.run("solve game --method search").exits(0);
            continue;
        }

        sandbox
            .run("solve game --method search")
            .answers(3, "UNKNOWN")
            .prints(class)
            .prints(conclusion);
        let answer = sandbox
            .run("solve game --method search --json")
            .exits(3)
            .json();
        assert_eq!(
            (&answer["verdict"], &answer["class"]),
            (&json!("unknown"), &json!(class))
        );
        assert_eq!(answer["witness"]["sequence"], json!(["t"]));
        assert!(
            answer["reason"]
                .as_str()
                .unwrap()
                .contains("outside the class")
        );
    }
    sandbox.write("game", "env E, F, G\ninit E\nt: E -> F, G");
    let answer = sandbox.run("game game --json").exits(3).json();
    assert_eq!(
        (answer.get("winner"), &answer["class"]),
        (Some(&Value::Null), &json!("two-env"))
    );
}

#[test]
fn reach_tells_two_tokens_on_a_bad_place_from_a_breach_of_safety() {
    let sandbox = Sandbox::new();
    let game = "env E\nsys A, B, C\nbad Lost\ninit E, A, B\na: A -> Lost\nb: B -> Lost\n";
    for (more, is_harmless, tokens) in [
        ("", true, "2 * Lost"),
        ("c: A -> C\nd: C -> B", false, "2 * B"),
    ] {
        sandbox.write("game", format!("{game}{more}"));
        let answer = sandbox.run("reach game --json").exits(0).json();
        assert_eq!(answer["safe"], false);
        assert_eq!(answer["safe_outside_bad_places"], is_harmless);
        sandbox.run("reach game").prints(tokens);
    }
}

#[test]
fn game_gives_the_known_sizes_under_each_rule_set_and_reduction() {
    let sandbox = Sandbox::new();
    for (flags, nodes, concrete) in [
        ("", 1027, "2029"),
        ("--rules adam", 326, "639"),
        ("--rules adam --symmetry membership", 326, "639"),
        ("--rules adam --symmetry none", 639, "639"),
    ] {
        let mut answer = sandbox
            .run(&format!("game cs.hlpg --set n=2 --json {flags}"))
            .exits(0)
            .json();
        assert!(answer["edges"].take().as_u64().unwrap() >= nodes - 1);
        let expected = json!({
            "nodes": nodes, "edges": null, "concrete_nodes": concrete, "symmetries": "2", "winner": "system",
        });
        assert_eq!(answer, expected, "{flags}");
    }
    sandbox
        .run("game cm.hlpg --set m=2")
        .answers(0, "nodes: 1931")
        .prints("winner: environment");
}

#[test]
fn reach_counts_past_64_bits_in_strings() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "lamps",
        "class L = l[70]\nvar x : L\nsys Off, On : L\ninit Off(L)\nt: Off(x) -> On(x)",
    );
    let ran = sandbox.run("reach lamps --json").exits(0);
    assert_eq!(
        ran.err, "",
        "a plain net is not expected to have bad places"
    );
    let answer = ran.json();
    assert_eq!(answer["orbits"], 71);
    assert_eq!(answer["markings"], (1u128 << 70).to_string());
    assert_eq!(answer["firings"], (70u128 << 69).to_string());
    assert_eq!(answer["symmetries"].as_str().unwrap().len(), 101);
    assert_eq!(
        (&answer["safe"], &answer["class"]),
        (&json!(true), &json!("inside"))
    );
}

#[test]
fn the_number_of_threads_changes_no_output() {
    let sandbox = Sandbox::new();
    for command in ["game cs.hlpg --rules adam", "reach cs.hlpg --set n=4"] {
        let [one, three] = [1, 3].map(|n| {
            sandbox
                .run(&format!("{command} --threads {n}"))
                .exits(0)
                .out
        });
        assert_eq!(one, three);
    }
}

#[test]
fn a_game_is_the_same_after_conversion_through_all_formats() {
    let sandbox = Sandbox::new();
    let size = |file| {
        sandbox
            .run(&format!("game {file} --rules adam --json"))
            .exits(0)
            .json()
    };
    sandbox.run("convert cs.hlpg a.pnml --set n=2").exits(0);
    sandbox.run("convert a.pnml b.hlpg").exits(0);
    sandbox.run("convert b.hlpg c.apt").exits(0);
    sandbox.run("convert b.hlpg c.json").exits(0);
    sandbox.run("convert c.apt d.hlpg").exits(0);
    assert_eq!(
        sandbox.run("convert d.hlpg e.pnml --json").exits(0).json(),
        json!({ "file": "e.pnml" })
    );
    for (file, nodes) in [
        ("a.pnml", 326),
        ("b.hlpg", 326),
        ("c.apt", 639),
        ("c.json", 639),
        ("d.hlpg", 639),
        ("e.pnml", 639),
    ] {
        assert_eq!(size(file)["nodes"], nodes, "{file}");
    }
    sandbox.run("solve a.pnml --strategy s.apt").exits(0);
    sandbox.run("check c.apt s.apt").answers(0, "WINS");
}

#[test]
fn games_strategies_and_two_player_games_are_drawn() {
    let sandbox = Sandbox::new();
    for (command, text) in [
        ("convert cs.hlpg", "Computer"),
        ("solve cs.hlpg --set n=2 --strategy", "Sys_c2"),
        ("game cs.hlpg --set n=1 --draw", ": ⊤"),
    ] {
        for (file, start) in [("p.svg", "<svg"), ("p.dot", "digraph")] {
            sandbox.run(&format!("{command} {file}")).exits(0);
            let picture = sandbox.read(file);
            assert!(
                picture.starts_with(start) && picture.contains(text),
                "{command} {file}:\n{picture}"
            );
        }
    }
}
