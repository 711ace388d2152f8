//! Processes, hidden variables, fairness and progress goals, in every format.

use petrisynth_formats::{
    Caveat, Format, caveats, pt_caveats, write_apt, write_dot, write_json, write_pnml,
    write_pt_pnml,
};
use petrisynth_net::{Control, RepresentedNet};

use crate::common::{
    assert_refused, document, goals, meaning, represented, statements, strategy, written,
};
use crate::convert::assert_survives;

const COUNTER: &str = include_str!("../data/statements.hlpg");
const HEAD: &str = "class C = c[2]\nclass N = 0..2\nvar x, y : C\nvar n : N\nhidden var h : N\n\
    sys P, Q : C\nenv L : N\nenv E\n";

fn game(text: &str) -> RepresentedNet {
    represented(document(text).net())
}

#[test]
fn a_model_means_what_its_statements_say() {
    let net = game(COUNTER);
    let pt = net.pt();
    assert_eq!(
        statements(pt)[..5],
        [
            "action raise_c1: raise_c1_0 raise_c1_1",
            "action raise_c2: raise_c2_0 raise_c2_1",
            "process Desk_c1: Ready_c1 Heard_c1_0 Heard_c1_1 Heard_c1_2 Done_c1",
            "process Desk_c2: Ready_c2 Heard_c2_0 Heard_c2_1 Heard_c2_2 Done_c2",
            "fair raise_c1_0",
        ]
    );
    let uncontrollable = pt.transitions().filter(|&t| pt.is_uncontrollable(t));
    assert!(uncontrollable.eq(net.transitions_of(net.symmetric().transitions().nth(1).unwrap())));
    assert_eq!(
        Vec::from_iter((pt.progress_goals()).map(|g| net.display_progress_goal(g).to_string())),
        [
            "whenever Heard(c1, 0) eventually Ready(c1) or Done(c1)",
            "whenever Heard(c2, 0) eventually Ready(c2) or Done(c2)",
            "always eventually Bell",
            "eventually Done(c1), Counter(1) or Done(c2), Counter(1)",
        ]
    );
    let action = pt.action_of(pt.find_transition("raise_c2_1").unwrap());
    assert_eq!(net.display_action(action).to_string(), "raise(x=c2)");
    let desk = pt.find_process("Desk_c2").unwrap();
    assert_eq!(net.display_process(desk).to_string(), "Desk(c2)");
    assert_eq!(net.signature().symmetry_count().to_u64(), Some(2));
    assert_eq!(net.lints(), []);
}

#[test]
fn each_form_is_read_and_survives_every_format() {
    for (lines, expected) in [
        (
            "whenever P(x) if x == c1\n eventually Q(x)\n or E",
            "whenever P_c1 eventually Q_c1 or E",
        ),
        (
            "whenever P(x) eventually E or some y: Q(y) if y != x",
            "whenever P_c1 eventually Q_c2 or E; whenever P_c2 eventually Q_c1 or E",
        ),
        ("eventually Q(x)", "eventually Q_c1; eventually Q_c2"),
        ("eventually Q(C), 2 * E", "eventually Q_c1, Q_c2, 2 * E"),
        (
            "always eventually some n: L(n + 1)",
            "always eventually L_1 or L_2",
        ),
        (
            "whenever P(x - x) eventually true",
            "always eventually true",
        ),
        ("eventually false", "eventually false"),
        (
            "process A(n): L(n + 1)\nprocess A(n): E if n == 2",
            "process A_0: L_1; process A_1: L_2; process A_2: E",
        ),
        ("process \"a b\":\n P(x),\n E", "process a_b: P_c1 P_c2 E"),
        (
            "a: E ->\nb: L(h) ->\naction ab: a, b",
            "action ab: a b_0 b_1 b_2",
        ),
        (
            "t: L(h) -> L(h + 2)\nt_0: E ->\nfair t\nuncontrollable t_0",
            "action t: t_0_2; fair t_0_2; uncontrollable t_0",
        ),
    ] {
        let net = game(&format!("{HEAD}{lines}"));
        let said = [statements(net.pt()), goals(net.pt())].concat();
        assert_eq!(said.join("; "), expected, "{lines}");
        assert_survives(net.symmetric(), &net);
    }
    let net = game(COUNTER);
    assert_survives(net.symmetric(), &net);
    for text in [
        written(|out| write_apt(net.pt(), out)),
        written(|out| write_json(net.pt(), out)),
        written(|out| write_pt_pnml(net.pt(), out)),
    ] {
        assert_eq!(&strategy(&text), net.pt());
    }
}

#[test]
fn the_words_of_the_statements_stay_free_as_names() {
    let text = "class C = {W, other}\nvar x : C\nsys A,\n W\nsys B : C\ninit\n W\nW: A ->\n W if true\n\
        t: B(x) ->\n W\n if x ==\n W and x !=\n other or\n W in {other}\nu: A ->\n W\nnever\n W";
    for word in [
        "process",
        "hidden",
        "fair",
        "uncontrollable",
        "action",
        "whenever",
        "always",
        "eventually",
        "some",
        "define",
        "mod",
        "abs",
    ] {
        let expected = meaning(text).join("\n").replace('W', word);
        let text = text.replace('W', word);
        assert_eq!(meaning(&text).join("\n"), expected);
        assert_eq!(document(&text).net().statements().count(), 0);
        let used = format!("{text}\nfair {word}\nwhenever {word} eventually {word} or A");
        let net = game(&used);
        assert_eq!(
            goals(net.pt())[1],
            format!("whenever {word} eventually A or {word}")
        );
        assert_survives(net.symmetric(), &net);
    }
}

#[test]
fn slips_in_statements_are_refused_where_they_stand() {
    for (line, culprit, words) in [
        ("take: E ->\nfair taek", "taek", "did you mean `take`?"),
        ("uncontrollable E", "E", "unknown transition"),
        ("t: P(x) ->\nfair t(c1)", "(", "about all modes"),
        ("fair t: E ->", ":", "a line of its own"),
        ("hidden k : N", "k", "expected `var`"),
        ("process A(c1): E", "c1", "unknown variable"),
        ("process A(C): E", "C", "expected a variable"),
        ("process A(x, x): P(x)", "A", "the parameter `x` twice"),
        ("process A: E\nprocess A: P(c1)", "A", "declared twice"),
        ("process A E", "E", "expected `:`"),
        ("always E", "E", "expected `eventually`"),
        (
            "whenever E eventualy E",
            "eventualy",
            "did you mean `eventually`?",
        ),
        (
            "whenever E or P(x) eventually E",
            "or",
            "a goal for each trigger",
        ),
        (
            "whenever P(x) eventually some x: Q(x)",
            "x",
            "cannot stand before",
        ),
        (
            "eventually P(y) or some y: Q(y)",
            "y",
            "used before this `some`",
        ),
        ("eventually E and P(x)", "and", "expected `,`, `or`, `if`"),
        (
            "t: E ->\naction a: t\naction b: t",
            "t",
            "in an action already",
        ),
        ("t: P(x) ->\naction a: t", "t", "the variable `x`"),
    ] {
        assert_refused(&format!("{HEAD}{line}"), culprit, words);
    }
}

#[test]
fn wrong_declarations_are_shown_at_the_statement_to_blame() {
    for (lines, culprit, message) in [
        (
            "process A(x): P(x), E",
            "A",
            "place `E` is in two processes, `A(c1)` and `A(c2)`",
        ),
        (
            "process A: E\nprocess B: E",
            "B",
            "place `E` is in two processes, `A` and `B`",
        ),
        (
            "process A: P(x)\ninit P(C)",
            "A",
            "process `A` has two tokens in the initial marking",
        ),
        (
            "process A(x): P(x), Q(x)\nmeet: P(x), Q(y) ->",
            "meet",
            "process `A(c1)` has two tokens on one side of transition `meet(x=c1, y=c1)`",
        ),
        ("process A: E if false", "A", "process `A` has no place"),
        (
            "a: E ->\nb: -> E\naction ab: a, b\nfair a",
            "b",
            "`b` differs from another transition of its action in being `fair`",
        ),
    ] {
        let document = document(format!("{HEAD}{lines}"));
        let error = RepresentedNet::new(document.net(), &Control::default()).unwrap_err();
        assert!(error.is_wrong_declaration());
        assert_eq!(error.to_string(), message);
        let span = document.error_span(&error).unwrap();
        assert_eq!(&document.source_text().text()[span], culprit);
    }
    let apt = ".places a[process=A] b[process=\"A\"] .transitions t[action=x, fair] u[action=x] ";
    for (rest, culprit, words) in [
        (
            ".initial_marking {a, b}",
            "b",
            "two tokens in the initial marking",
        ),
        (".flows t: {a} -> {2*b}", "t", "two tokens on one side"),
        (".flows t: {a} -> {} u: {b} -> {}", "u", "in being `fair`"),
        (".places c[process]", "process", "needs a name"),
        (".progress whenever {a} {b}", "{", "expected `eventually`"),
        (".progress eventually {c}", "c", "unknown place"),
    ] {
        assert_refused(&format!("{apt}{rest}"), culprit, words);
    }
}

#[test]
fn statements_tell_colours_apart() {
    for (line, symmetries) in [
        ("process A(x): P(x)\neventually some x: Q(x)", 2),
        ("process A: P(c1), Q(c2), P(c2), Q(c1)", 2),
        ("eventually P(c1)\neventually P(c2)", 2),
        ("process A: P(c1)", 1),
        ("process A(x): P(x)\nprocess A(x): E if x == c1", 1),
        (
            "process A(x): P(x) if x == c1\nprocess B(x): P(x) if x == c2",
            1,
        ),
        ("eventually P(c1)\nalways eventually P(c2)", 1),
        (
            "whenever P(c1) eventually Q(c2)\nwhenever P(c2) eventually Q(c2)",
            1,
        ),
        ("a: P(c1) ->\nb: P(c2) ->\nfair a", 1),
    ] {
        let net = game(&format!("{}{line}", HEAD.replace("env L : N\n", "")));
        let found = net.signature().symmetry_count().to_u64();
        assert_eq!(found, Some(symmetries), "{line}");
    }
}

#[test]
fn statements_that_do_nothing_get_a_lint() {
    let head = format!("{HEAD}init E, P(C), Q(C), L(0)\nnever 2 * E\n");
    for (lines, name, culprit) in [
        ("t: L(h) ->", "hidden-without-process", "t"),
        ("process A(x): P(x)\nt: Q(x) ->", "outside-process", "Q"),
        ("t: E ->\nfair t", "needless-fairness", "t"),
        (
            "eventually E if false",
            "empty-goal",
            "eventually E if false",
        ),
    ] {
        let document = document(format!("{head}{lines}"));
        let mut lints = represented(document.net()).lints();
        lints.retain(|lint| lint.name() != "broken-symmetry");
        assert_eq!(Vec::from_iter(lints.iter().map(|lint| lint.name())), [name]);
        let span = document.lint_span(lints[0]).unwrap();
        assert_eq!(&document.source_text().text()[span], culprit);
    }
}

#[test]
fn readers_that_lack_the_statements_are_kept_out_or_warned_of() {
    let net = game(&format!("{HEAD}t: E ->\nfair t"));
    let apt = written(|out| write_apt(net.pt(), out));
    assert!(apt.contains(r#"condition="PETRISYNTH_2""#) && apt.contains(r#"t[fair="true"]"#));
    assert_eq!(pt_caveats(net.pt(), Format::Apt), [Caveat::StatementsInApt]);
    let pnml = written(|out| write_pnml(net.symmetric(), out));
    assert!(pnml.contains(r#"<toolspecific tool="petrisynth" version="2">"#));
    assert_eq!(
        caveats(net.symmetric(), Format::Pnml),
        [Caveat::StatementsInPnml]
    );
}

#[test]
fn pictures_show_every_statement() {
    let net = game(COUNTER);
    let symmetric = written(|out| write_dot(net.symmetric(), out));
    let pt = written(|out| write_dot(net.pt(), out));
    for (picture, words) in [
        (
            &symmetric,
            "process Desk(x): Ready(x), Heard(x, v), Done(x)",
        ),
        (&symmetric, "v, hidden old ∈ Count"),
        (
            &symmetric,
            "whenever Heard(x, 0) eventually Ready(x) or Done(x)",
        ),
        (&symmetric, "eventually some y: Done(y), Counter(1)"),
        (&symmetric, r#"label="raise", fillcolor="…", xlabel="fair""#),
        (
            &symmetric,
            r#"label="ring", fillcolor="…", xlabel="uncontrollable""#,
        ),
        (&pt, r"Ready_c1\nin Desk_c1"),
        (&pt, r"action raise_c2\nfair"),
        (&pt, "always eventually Bell"),
    ] {
        assert!(
            picture.replace("#ffffff", "…").contains(words),
            "{words}\n{picture}"
        );
    }
    assert!(!symmetric.contains("transient"));
}
