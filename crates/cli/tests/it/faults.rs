//! Small inputs that once went wrong, each with its right result.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::sandbox::Sandbox;

/// A folder that holds the file of that name.
fn with(name: &str) -> Sandbox {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/faults");
    let sandbox = Sandbox::empty();
    sandbox.write(name, fs::read(folder.join(name)).unwrap());
    sandbox
}

#[track_caller]
fn is_refused_for(name: &str, cause: &str) {
    let ran = with(name).run(&format!("reach {name}")).refuses(name);
    let message = ran.err.lines().next().unwrap();
    assert!(message.contains(cause), "{ran:#?}");
}

#[track_caller]
fn reaches(name: &str, markings: &str, firings: &str) {
    let answer = with(name)
        .run(&format!("reach {name} --json"))
        .exits(0)
        .json();
    let counts = [&answer["markings"], &answer["firings"]];
    assert_eq!(counts, [&json!(markings), &json!(firings)]);
}

#[track_caller]
fn as_pnml(name: &str) -> String {
    let sandbox = with(name);
    sandbox.run(&format!("convert {name} out.pnml")).exits(0);
    sandbox.read("out.pnml")
}

#[test]
fn an_inhibitor_arc_inside_an_inscription_is_refused() {
    is_refused_for("inhibitor-in-inscription.pnml", "inhibitor");
}

#[test]
fn a_guard_in_an_attribute_is_refused() {
    is_refused_for("guard-attribute.pnml", "guard");
}

#[test]
fn a_variable_as_a_count_is_refused() {
    is_refused_for("variable-as-count.pnml", "constant");
}

#[test]
fn a_net_inside_a_page_is_read_whole_or_refused() {
    let name = "net-inside-page.pnml";
    match with(name).run(&format!("reach {name}")).code {
        Some(0) => reaches(name, "3", "2"),
        _ => is_refused_for(name, "subprocess"),
    }
}

#[test]
fn equal_priorities_change_nothing() {
    reaches("equal-priorities.pnml", "2", "1");
}

#[test]
fn an_arc_may_call_itself_ordinary() {
    reaches("ordinary-arc.pnml", "2", "1");
}

#[test]
fn a_guard_may_compare_partition_elements() {
    reaches("compare-partition-elements.pnml", "2", "1");
}

#[test]
fn a_mode_without_arcs_is_kept_or_its_loss_is_told() {
    let name = "mode-without-arcs.pnml";
    let sandbox = with(name);
    let firings =
        |file| sandbox.run(&format!("reach {file} --json")).exits(0).json()["firings"].take();
    assert_eq!(firings(name), "1");
    for file in ["out.apt", "out.json"] {
        let ran = sandbox.run(&format!("convert {name} {file}")).exits(0);
        assert!(
            firings(file) == "1" || ran.err.contains("warning:"),
            "{ran:#?}"
        );
    }
}

#[test]
fn a_game_without_a_name_has_no_empty_text() {
    let pnml = as_pnml("no-game-name.hlpg");
    assert!(pnml.contains("<text>Done</text>"), "{pnml}");
    assert!(
        !pnml.contains("<text></text>") && !pnml.contains("<text/>"),
        "{pnml}"
    );
}

#[test]
fn three_conjuncts_are_nested_in_pairs() {
    let pnml = as_pnml("three-conjuncts.hlpg");
    assert_eq!(pnml.matches("<inequality>").count(), 3, "{pnml}");
    assert_eq!(pnml.matches("<and>").count(), 2, "{pnml}");
}

#[test]
fn a_plain_net_is_written_as_a_ptnet() {
    let pnml = as_pnml("plain-net.apt");
    for part in ["grammar/ptnet", "<initialMarking>", "<inscription>"] {
        assert!(pnml.contains(part), "no {part} in {pnml}");
    }
}

#[test]
fn a_name_outside_the_grammar_of_apt_is_avoided_or_warned_of() {
    let sandbox = with("umlaut.hlpg");
    let ran = sandbox.run("convert umlaut.hlpg out.apt").exits(0);
    let unquoted: String = sandbox.read("out.apt").split('"').step_by(2).collect();
    assert!(unquoted.is_ascii() || ran.err.contains("ADAM"), "{ran:#?}");
}

#[test]
fn ids_keep_to_the_letters_of_xml_schema() {
    let pnml = as_pnml("astral-id.hlpg");
    let values = pnml.split(" id=\"").skip(1);
    let ids = Vec::from_iter(values.map(|rest| rest.split('"').next().unwrap()));
    assert!(
        ids.len() >= 3 && ids.iter().all(|id| id.is_ascii()),
        "{ids:?}"
    );
    assert!(pnml.contains('𠮷'), "the name is lost: {pnml}");
}

#[test]
fn a_long_label_is_cut_into_strings_that_graphviz_takes() {
    let sandbox = with("long-label.hlpg");
    sandbox.run("convert long-label.hlpg out.pnml").exits(0);
    sandbox.run("convert out.pnml out.dot").exits(0);
    let longest = sandbox.read("out.dot").split('"').map(str::len).max();
    assert!(longest < Some(16_384), "{longest:?}");
}

#[test]
fn a_lookup_table_is_expanded_from_the_tokens_that_occur() {
    reaches("lookup-table.hlpg", "75", "74");
}

#[test]
fn a_transition_without_a_preset_loses_by_every_method() {
    let sandbox = with("no-preset.hlpg");
    for method in ["auto", "search", "full", "bounded"] {
        sandbox
            .run(&format!("solve no-preset.hlpg --method {method}"))
            .answers(1, "UNREALIZABLE");
    }
}

#[test]
fn a_win_by_refusing_a_shared_bad_step_gets_a_warning() {
    with("refused-clash.hlpg")
        .run("solve refused-clash.hlpg")
        .answers(0, "REALIZABLE")
        .says("warning:")
        .says("`clash`")
        .says("`never");
}

#[test]
fn a_strategy_comes_with_the_transitions_that_it_never_fires() {
    with("nobody-enters.hlpg")
        .run("solve nobody-enters.hlpg --strategy out.apt")
        .answers(0, "REALIZABLE")
        .says("note:")
        .says("`finish`")
        .says("`enter`");
}
