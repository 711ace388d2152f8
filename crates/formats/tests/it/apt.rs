//! APT as files really have it.

use petrisynth_formats::{Caveat, Format, ReadErrorKind, WarningKind, pt_caveats, write_apt};

use crate::common::{
    assert_refused, document, meaning, places, refusal, represented, strategy, written,
};

const CALL: &str = ".places a b .transitions t .flows t: {a} -> {b} .initial_marking {a}";

#[test]
fn line_ends_and_comments_mean_nothing() {
    let expected = ["a", "t: a -> b"];
    assert_eq!(meaning(CALL), expected);
    assert_eq!(meaning(CALL.replace(' ', "\n")), expected);
    assert_eq!(meaning(CALL.replace(' ', " // .places x\n")), expected);
    assert_eq!(
        meaning(format!(
            "/* <pnml> */{}",
            CALL.replace(' ', "/* } \n // */")
        )),
        expected
    );
    assert_eq!(
        meaning(".places a b.transitions t.flows t:{a}->{b}.initial_marking{a}"),
        expected
    );
}

#[test]
fn strings_have_no_escapes_and_may_hold_comments_and_line_ends() {
    let document = document(format!(
        ".name \"a//b\\\" .description \"one /*\ntwo\" {CALL}"
    ));
    assert_eq!(
        (document.net().name(), document.format()),
        ("a//b\\", Format::Apt)
    );
}

#[test]
fn names_are_identifiers_or_digits_and_are_kept() {
    let text =
        ".places 1 007 Tür_2 .transitions 2 .flows 2: {2*1, 007} -> {Tür_2} .initial_marking {1}";
    assert_eq!(meaning(text), ["1", "2: 2*1 007 -> Tür_2"]);
}

#[test]
fn sections_come_in_any_order_and_repeat() {
    let text = ".initial_marking {a} .flows t: {a} -> {} .final_markings {b} {a, 2*b} .places a .type PN
        .transitions t .options x=1 .places b .flows u: {} -> {b} .transitions u .options .initial_marking {a, b}";
    assert_eq!(meaning(text), ["2*a b", "t: a ->", "u:  -> b"]);
}

#[test]
fn repeats_add_up_and_flows_merge() {
    let text =
        ".places a b .transitions t .flows t: {a, a, 2*b} -> {0*a} t: {b} -> {b} .initial_marking";
    assert_eq!(meaning(text), ["", "t: 2*a 3*b -> b"]);
}

#[test]
fn marks_count_by_presence_and_other_keys_are_ignored() {
    let text = r#".places a[env] b[env="tr", bad] c[env="3"] d[bad="true", token=2, xCoord=-1.5, yCoord=1.0E-3, z=+1e+3]
        e[label="a", note="env"] f[] .initial_marking {}"#;
    let document = document(text);
    assert_eq!(
        places(represented(document.net()).pt()),
        ["env a", "env bad b", "env c", "bad d", "e", "f"]
    );
    assert_eq!(
        (meaning(text), document.warnings()),
        (vec![String::new()], &[][..])
    );
}

#[test]
fn a_mark_that_says_no_is_not_taken_in_silence() {
    assert_refused(r#".places a[env="false"]"#, r#"env="false""#, "ambiguous");
    assert_refused(".places a[bad=FALSE]", "bad=FALSE", "ambiguous");
    for attribute in ["env=0", "Env", "BAD=\"true\""] {
        let document = document(format!(".places a[{attribute}] .initial_marking {{a}}"));
        assert_eq!(
            document.warnings()[0].kind(),
            WarningKind::Ignored,
            "{attribute}"
        );
    }
}

#[test]
fn only_safety_games_are_read() {
    for key in ["condition", "winningCondition"] {
        for value in ["A_SAFETY", "SAFETY"] {
            assert_eq!(
                meaning(format!(".options n=1, {key}=\"{value}\" {CALL}")),
                meaning(CALL)
            );
        }
        let text = format!("{CALL} .options condition=\"SAFETY\" {key}=\"A_BUCHI\"");
        assert_refused(&text, "\"A_BUCHI\"", "condition `A_BUCHI` is not supported");
        assert_eq!(refusal(text).kind(), ReadErrorKind::Unsupported);
    }
}

#[test]
fn a_transition_without_arcs_is_dropped_with_a_warning() {
    let text = format!(".transitions idle void .flows void: {{}} -> {{0*a}} {CALL}");
    let document = document(&text);
    let at = |warning: &petrisynth_formats::Warning| &text[warning.diagnostic().span().unwrap()];
    assert_eq!(
        document.warnings().iter().map(at).collect::<Vec<_>>(),
        ["idle", "void"]
    );
    assert_eq!(meaning(&text), meaning(CALL));
    let kept = document.net().transitions().next().unwrap();
    assert_eq!(&text[document.transition_span(kept).unwrap()], "t");
}

#[test]
fn a_file_that_ends_early_is_reported() {
    let document = document(CALL.split(".initial").next().unwrap());
    assert_eq!(document.warnings()[0].kind(), WarningKind::Incomplete);
}

#[test]
fn slips_are_refused_where_they_stand() {
    let nodes = ".places idle busy .transitions work ";
    for (rest, culprit, words) in [
        (
            ".flows work: {idel} -> {}",
            "idel",
            "unknown place `idel`; did you mean `idle`?",
        ),
        (".flows Work: {} -> {}", "Work", "did you mean `work`?"),
        (".flows work: {work} -> {}", "work", "`work` is not a place"),
        (".flows work {idle} -> {}", "{", "expected `:`"),
        (
            ".flows work: {idle busy} -> {}",
            "busy",
            "expected `,` or `}`",
        ),
        (".flows work: {idle} {}", "{", "expected `->`"),
        (".flows work: {idle} -> {", "", "found the end of the file"),
        (
            ".flows work: {x*idle} -> {}",
            "x",
            "expected a whole number",
        ),
        (
            ".flows work: {-1*idle} -> {}",
            "-1",
            "expected the name of a place",
        ),
        (
            ".flows work: {4294967296*idle} -> {}",
            "4294967296",
            "from 0 to 4294967295",
        ),
        (
            ".flows work: {4294967295*idle, idle} -> {}",
            "work",
            "weighs more than",
        ),
        (
            ".initial_marking {4294967295*idle, idle}",
            "idle",
            "more than 4294967295 tokens",
        ),
        (
            ".flows work: {idle} -> {} [inhibitor=\"idle\"]",
            "inhibitor",
            "inhibitor arcs",
        ),
        ("stop[inhibitor=\"idle\"]", "inhibitor", "inhibitor arcs"),
        ("idle", "idle", "declared twice"),
        (".flow", ".flow", "did you mean `.flows`?"),
        (".type LTS", "LTS", "the type `LTS` is not supported"),
        (".name \"a\" .name \"b\"", ".name", "declared twice"),
        (".name \"a", "\"", "never closed"),
        (".name “a”", "“", "plain quotation mark"),
        ("/* ", "/*", "never closed"),
    ] {
        assert_refused(&format!("{nodes}{rest}"), culprit, words);
    }
}

#[test]
fn names_outside_the_grammar_are_written_within_it_and_come_back() {
    let net = strategy(
        ".places Tür T_r Tör PN 1a 7 .transitions schließen .flows schließen: {Tür} -> {PN}",
    );
    let text = written(|out| write_apt(&net, out));
    let nodes = "T_r_2[spelling=\"Tür\"]\nT_r\nT_r_3[spelling=\"Tör\"]\n_PN[spelling=\"PN\"]\n_1a[spelling=\"1a\"]\n7\n";
    assert!(
        text.contains(nodes) && text.contains("schlie_en: {T_r_2} -> {_PN}"),
        "{text}"
    );
    assert_eq!(
        (strategy(&text), pt_caveats(&net, Format::Apt)),
        (net, vec![])
    );

    let two_lines = strategy(".places a[label=\"one\ntwo\"]");
    assert_eq!(pt_caveats(&two_lines, Format::Apt), [Caveat::LineEndInApt]);
}

#[test]
fn a_net_that_is_no_game_keeps_an_empty_flow() {
    let text = ".places a .transitions idle .flows idle: {} -> {} .initial_marking {a}";
    assert_eq!(meaning(text), ["a", "idle:  ->"]);
    assert_eq!(meaning(text.replace(" a ", " a[env] ")), ["a"]);
}
