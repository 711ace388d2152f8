//! The language `.hlpg`, by the P/T nets that its texts mean.

use petrisynth_formats::{ReadErrorKind, ReadOptions, WarningKind, read};

use crate::common::{assert_refused, document, goals, meaning, places, refusal, represented};

const HEAD: &str = "param n = 3
class C = cyclic c[n]
class L = 0..2
subclass Low : C = {c1, c2}
const last = C[n]
var x, y : C
var l : L
sys Idle
sys P : C
sys N : L
sys A : C * C
";

/// The tokens of an initial marking.
#[track_caller]
fn marking(tokens: &str) -> String {
    meaning(format!("{HEAD}init {tokens}")).remove(0)
}

/// The modes that satisfy a guard, as `x` and `y`, or `l`, would be numbered.
#[track_caller]
fn modes(arc: &str, guard: &str) -> String {
    let flows = meaning(format!("{HEAD}t: {arc} -> if {guard}"));
    let digits = |flow: &String| flow.split(':').next().unwrap().replace(['t', '_', 'c'], "");
    flows[1..].iter().map(digits).collect::<Vec<_>>().join(" ")
}

#[test]
fn bags() {
    for (tokens, expected) in [
        ("Idle, 2 * Idle, n * (n - 1) * Idle", "9*Idle"),
        ("Idle(3 * () - ())", "2*Idle"),
        ("P(C)", "P_c1 P_c2 P_c3"),
        (
            "P(C - Low), P(last), P(succ(last)), P(pred(pred(c1)))",
            "P_c1 P_c2 2*P_c3",
        ),
        ("P(c1 - C + c2)", "P_c2"),
        ("P(2 * C - c1 - c1 - c1 - c2)", "P_c2 2*P_c3"),
        ("P(2 * (c1 + (n / 2) * c2)), 0 * P(c3)", "2*P_c1 2*P_c2"),
        ("A(Low, c1 + c3)", "A_c1_c1 A_c1_c3 A_c2_c1 A_c2_c3"),
        ("A((Low, Low) - (c1, c1) - (c2, c2))", "A_c1_c2 A_c2_c1"),
        ("N(0), N(L[2]), N(L - \"0\")", "N_0 2*N_1 N_2"),
    ] {
        assert_eq!(marking(tokens), expected, "{tokens}");
    }
}

#[test]
fn guards() {
    for (arc, guard, expected) in [
        ("A(x, y)", "x == succ(y)", "13 21 32"),
        ("A(x, y)", "x < y", "12 13 23"),
        ("A(x, y)", "x >= y and not x == y", "21 31 32"),
        ("A(x, y)", "x == c1 or x == c2 and y == c3", "11 12 13 23"),
        ("A(x, y)", "(x == c1 or x == c2) and y == c3", "13 23"),
        ("A(x, y)", "(x, c2) == (c1, y)", "12"),
        (
            "A(x, y)",
            "x in Low and y in Low and (x, y) != (c1, c2)",
            "11 21 22",
        ),
        ("P(x)", "x not in Low", "3"),
        ("P(x)", "succ(x) in {c1, last}", "2 3"),
        ("P(x)", "x in {c[2..n]} and x in C", "2 3"),
        ("P(x)", "not not x <= c2 and true", "1 2"),
        ("P(x)", "false", ""),
        ("P(x)", "n > 3 or x == last", "3"),
        ("N(l)", "1 <= l and l != n - 1", "1"),
    ] {
        assert_eq!(modes(arc, guard), expected, "{guard}");
    }
}

#[test]
fn classes_and_places() {
    let text = r#"game "two words"
        param n = 2
        class A = {boss, w[n], "x y", w[4..5],}
        class B = -1..n - 2
        env E; bad env F; env bad G; bad H; bad sys I : B; sys "if" : A"#;
    let document = document(text);
    assert_eq!(document.net().name(), "two words");
    assert_eq!(
        places(represented(document.net()).pt()).join(", "),
        "env E, env bad F, env bad G, bad H, bad I__1, bad I_0, if_boss, if_w1, if_w2, if_x_y, if_w4, if_w5"
    );
    let spanned = |span: Option<std::ops::Range<usize>>| &text[span.unwrap()];
    let net = document.net();
    assert_eq!(
        spanned(document.class_span(net.classes().last().unwrap())),
        "B"
    );
    assert_eq!(
        spanned(document.place_span(net.places().last().unwrap())),
        "\"if\""
    );
}

#[test]
fn statements_span_lines_and_come_in_any_order() {
    let plain = "class C = c[2]\nvar x : C\nsys P, Q : C\ninit P(C)\nt: P(x), Q(x) -> Q(x) if x != c1 and true\nu: Q(x) ->";
    assert_eq!(
        meaning(plain.replace(' ', "\n  ").replace("\n  :", " :")),
        meaning(plain)
    );
    let reordered = "t: P(x), /* both */ Q(x) -> Q(x) if x != c1\nu: Q(x) ->\ninit P(C)\nsys P, Q : C; var x : C; class C = c[2]";
    assert_eq!(meaning(reordered), meaning(plain));
}

#[test]
fn keywords_are_names_where_they_cannot_be_keywords() {
    let text = "env env\nsys game, in\nbad bad\ninit env, game\ninit: env -> in\nbad: in ->\nin: game -> bad if true\nor: bad -> env\n";
    assert_eq!(
        meaning(text),
        [
            "env game",
            "init: env -> in",
            "bad_2: in ->",
            "in_2: game -> bad",
            "or: bad -> env"
        ]
    );
}

#[test]
fn parameters_are_computed_and_overridden() {
    let text = b"param n = 2\nparam k = 1 + 2 * n - -1\nparam half = (k - 7) / 2\nparam rest = (k - 7) % 2";
    let values = |options| {
        let document = read(text, &options).unwrap();
        document
            .parameters()
            .map(|(_, value)| value)
            .collect::<Vec<_>>()
    };
    assert_eq!(values(ReadOptions::new()), [2, 6, -1, 1]);
    assert_eq!(
        values(ReadOptions::new().with_assignment(" n = 5").unwrap()),
        [5, 12, 2, 1]
    );
    assert_eq!(
        values(
            ReadOptions::new()
                .with_parameter("k", 1)
                .with_parameter("k", 7)
        ),
        [2, 7, 0, 0]
    );
}

#[test]
fn wrong_overrides_are_errors() {
    for assignment in [
        "n",
        "n=",
        "=3",
        "n=three",
        "n=1.5",
        "n=99999999999999999999",
    ] {
        let error = ReadOptions::new().with_assignment(assignment).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Parameter, "{assignment}");
    }
    for (text, name, words) in [
        (HEAD, "N", "no parameter `N`; did you mean `n`?"),
        (HEAD, "size", "no parameter `size`; it has `n`"),
        (".places a", "n", "it has none"),
    ] {
        let error = read(text.as_bytes(), &ReadOptions::new().with_parameter(name, 2)).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Parameter);
        assert!(error.to_string().contains(words), "{error}");
    }
    for size in [0, -1, i64::MIN] {
        let error = read(
            HEAD.as_bytes(),
            &ReadOptions::new().with_parameter("n", size),
        )
        .unwrap_err();
        assert_eq!(
            error.to_string(),
            "line 2, column 7: class `C` has no colours"
        );
    }
}

#[test]
fn what_is_dropped_or_hidden_is_reported() {
    let document = document(format!("{HEAD}var c1 : C\nt: -> if x != y"));
    let kinds: Vec<_> = document
        .warnings()
        .iter()
        .map(|warning| warning.kind())
        .collect();
    assert_eq!(
        kinds,
        [WarningKind::Ignored, WarningKind::IsolatedTransition]
    );
    assert_eq!(document.net().transition_count(), 0);
}

#[test]
fn slips_are_refused_where_they_stand() {
    for (line, culprit, words) in [
        (
            "t: Idel ->",
            "Idel",
            "line 12, column 4: unknown place `Idel`; did you mean `Idle`?",
        ),
        ("t: P(z) ->", "z", "declare a variable with `var z : C`"),
        ("t: P(low) ->", "low", "did you mean `Low`?"),
        (
            "t: P(c4) ->",
            "c4",
            "`c4` is not among the 3 colours of `C`",
        ),
        ("t: P(C[0]) ->", "0", "a position from 1 to 3"),
        (
            "t: P(l) ->",
            "l",
            "expected a colour of `C`, found a colour of `L`",
        ),
        (
            "t: P ->",
            "P",
            "`P` takes a colour of `C`, but is given a plain token",
        ),
        ("t: A(x) ->", "A(x)", "takes a tuple of `C * C`"),
        ("t: Idle(x) ->", "Idle(x)", "takes a plain token"),
        ("t: A((x, y) + x) ->", "x", "expected a tuple of `C * C`"),
        ("t: P(suc(x)) ->", "suc", "did you mean `succ`?"),
        ("t: N(succ(l)) ->", "succ", "`class L = cyclic …`"),
        ("t: P(x + 1) ->", "x + 1", "the next colour is `succ(x)`"),
        ("t: P(x) -> if x + 1 == y", "x", "`C` are not numbers"),
        ("t: P(x) + Idle ->", "+", "commas separate places"),
        ("t: P(x) Idle ->", "Idle", "expected `,` or `->`"),
        (
            "t: P(x) -> Idle Idle",
            "Idle",
            "expected `,`, `if` or a new line",
        ),
        (
            "t: P(x) -> Idle,\nu: Idle ->",
            "",
            "line 12, column 17: expected a place, found the end of the line",
        ),
        (
            "t: P(x\nu: Idle ->",
            "",
            "line 12, column 7: expected `,` or `)`",
        ),
        ("t: Idle → Idle", "→", "write an arrow as `->`"),
        ("t: (0 - 1) * Idle ->", "(0 - 1)", "found -1"),
        ("t: 65536 * 65536 * Idle ->", "65536", "found 4294967296"),
        ("t: Idle -> if x = y", "=", "write `==`"),
        ("t: Idle -> if x != y && true", "&&", "write `and`"),
        ("t: Idle -> if x < y < x", "<", "between two comparisons"),
        (
            "t: Idle -> if x == Low",
            "Low",
            "test for membership with `in`",
        ),
        ("t: Idle -> if x in Lw", "Lw", "did you mean `Low`?"),
        ("t: Idle -> if x in {l}", "l", "expected a colour of `C`"),
        ("t: Idle -> if l in Low", "l", "expected a colour of `C`"),
        ("t: Idle -> if x", "x", "expected a condition"),
        (
            "t: Idle -> if (x, y) < (y, x)",
            "(x, y) < (y, x)",
            "tuples have no order",
        ),
        ("t: Idle -> if\nu: Idle ->", "", "found the end of the line"),
        ("t: Idle ->\nt: Idle ->", "t", "declared twice"),
        ("t Idle ->", "t", "a transition is `name: … -> …`"),
        ("init P(x)", "P(x)", "cannot use the variable `x`"),
        ("bad P : C", "P", "declared twice"),
        ("var Low : C", "Low", "declared twice"),
        ("var z : Low", "Low", "found the subclass"),
        ("sys Q : c", "c", "did you mean `C`?"),
        (
            "sys Q,\nsys R",
            "",
            "line 12, column 7: expected the name of a place",
        ),
        ("sys Q : C, L", ",", "expected `*`"),
        ("clas D = d[2]", "clas", "did you mean `class`?"),
        ("class D = cyclc d[2]", "cyclc", "did you mean `cyclic`?"),
        ("class D = {a, d[2], d1}", "d1", "declared twice"),
        ("class D = d[N]", "N", "did you mean `n`?"),
        ("class D = {c1}\nconst k = c1", "c1", "several classes"),
        ("param k = 1 / (n - 3)", "(n - 3)", "division by zero"),
        (
            "param k = 9223372036854775807 + 1",
            "9223372036854775807 + 1",
            "64 bits",
        ),
        ("sys \"a\\n\"", "\"a\\n\"", "unknown escape"),
        ("sys \"a", "\"", "not closed"),
        ("# note", "#", "a comment starts with `//`"),
    ] {
        assert_refused(&format!("{HEAD}{line}"), culprit, words);
    }
    for empty in ["", " \n", "// nothing"] {
        assert!(refusal(empty).to_string().contains("the file is empty"));
    }
}

/// The places, transitions, goals, processes and symmetries of the P/T game of a text.
fn census(text: &str) -> [usize; 5] {
    let document = document(text);
    assert_eq!(document.warnings(), [], "{text}");
    let net = represented(document.net());
    let (pt, symmetries) = (net.pt(), net.signature().symmetries().count());
    let counts = [goals(pt).len(), pt.processes().len()];
    [
        pt.place_count(),
        pt.transition_count(),
        counts[0],
        counts[1],
        symmetries,
    ]
}

#[test]
fn the_models_of_the_manual_are_the_games_that_it_describes() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    if root.join("Cargo.toml.orig").exists() {
        return eprintln!("skipped: a packaged crate has no manual");
    }
    let language = [
        [9, 12, 0, 0, 6],
        [22, 46, 0, 0, 1],
        [11, 7, 6, 0, 6],
        [13, 14, 2, 2, 2],
        [7, 12, 1, 0, 1],
        [9, 20, 1, 0, 1],
    ];
    for (page, fence, expected) in [
        ("language", "```hlpg\n", &language[..]),
        ("formats", "```apt\n", &[[2, 1, 0, 0, 1], [4, 3, 2, 1, 1]]),
        ("formats", "```xml\n", &[[2, 1, 0, 0, 1]]),
        ("formats", "```json\n", &[[1, 1, 0, 0, 1]]),
    ] {
        let text = std::fs::read_to_string(root.join(format!("../../docs/{page}.md"))).unwrap();
        let blocks = text
            .split(fence)
            .skip(1)
            .flat_map(|rest| rest.split("```").next());
        assert_eq!(Vec::from_iter(blocks.map(census)), expected, "{fence}");
    }
}
