//! Computed colours, functions, definitions, sets of tuples, and the habits of other languages.

use petrisynth_formats::{ReadErrorKind, ReadOptions, read, write_hlpg};
use petrisynth_net::{Control, PtNet, reach};

use crate::common::{
    assert_refused, document, flows, goals, refusal, represented, statements, written,
};
use crate::convert::assert_survives;

const HEAD: &str = "param n = 6\nclass N = 0..3\nclass C = c[2]\nvar x, y : N\nvar c : C\n\
    hidden var h : N\nenv P : N\nenv Q : C * N\n";

/// The P/T game of the lines, after a test that every format keeps it.
#[track_caller]
fn game(lines: &str) -> PtNet {
    let net = document(format!("{HEAD}{lines}")).into_net();
    let game = represented(&net);
    assert_survives(&net, &game);
    game.pt().clone()
}

#[test]
fn arithmetic_on_an_arc_gives_one_colour_unless_it_is_a_bag() {
    for (term, expected) in [
        ("n / 2", "3|3|3|3"),
        ("2 * n - 11", "1|1|1|1"),
        ("max(n - 7, 0)", "0|0|0|0"),
        ("N[4] / 2", "1|1|1|1"),
        ("(x + 1) % 3", "1|2|0|1"),
        ("x * 2", "0|2"),
        ("2 * x + 1", "1|3"),
        ("3 - x", "3|2|1|0"),
        ("x + x + 0", "0|2"),
        ("3 / x", "3|1|1"),
        ("-x", "0"),
        ("abs(x - 2)", "2|1|0|1"),
        ("min(x + 1, 2, n)", "1|2|2|2"),
        ("N - (x + 1) % 2", "0 2 3|1 2 3|0 2 3|1 2 3"),
        ("2 * x", "2*0|2*1|2*2|2*3"),
        ("x + x", "2*0|2*1|2*2|2*3"),
        ("x + \"1\"", "0 1|2*1|1 2|1 3"),
        ("twice(x)", "0|2"),
        ("twice(x - 1)", "0|2"),
    ] {
        let net = game(&format!("t: P(x) -> P({term})\ndefine twice(a) = 2 * a"));
        let outputs = flows(&net).split_off(1).into_iter();
        let outputs = outputs.map(|flow| flow.split_once("-> ").unwrap().1.replace("P_", ""));
        assert_eq!(Vec::from_iter(outputs).join("|"), expected, "{term}");
    }
}

#[test]
fn a_computed_colour_is_as_hidden_and_as_free_as_its_variables() {
    let net = game("t: P(h) -> P(h / 2)");
    assert_eq!(statements(&net), ["action t: t_0_0 t_1_0 t_2_1 t_3_1"]);
    let net = game("t: P(x) -> P(x * 2)\neventually some x: P(x * 2)");
    assert_eq!(goals(&net), ["eventually P_0 or P_2"]);
    let net = game("process A(c): Q(c, x * 3)");
    assert_eq!(statements(&net)[0], "process A_c1: Q_c1_0 Q_c1_3");
}

#[test]
fn an_offset_may_be_as_large_as_the_numbers() {
    let net =
        document("class A = {0, 2147483648}; var x : A; env P : A; u: P(x) -> P(x + 2147483648)");
    let flows = flows(represented(net.net()).pt());
    assert_eq!(flows[1..], ["u_0_2147483648: P_0 -> P_2147483648"]);
}

#[test]
fn guards_have_functions_tuples_and_definitions() {
    for (guard, expected) in [
        ("abs(x - y) == 3", "0_3 3_0"),
        ("max(x, y) ≤ 1 and min(x, y) ≥ 0 and x ≠ y", "0_1 1_0"),
        ("(x, y) in {(1, 3), (n / 2, 1)}", "1_3 3_1"),
        (
            "(x, y) not in {(x, 0), (y, y), (x, x + 1), (x, 3), (3, y)}",
            "0_2 2_1",
        ),
        ("(x, y) in {}", ""),
        ("x == 3 and y in {x, n - 5}", "3_1 3_3"),
        ("near(y, x) and low(x)", "0_1 1_0 1_2"),
        ("low(x + y) and not low(x + y + 1)", "0_1 1_0"),
        // The `x` of `same` is the transition's, also within a definition that has an `x` of its own.
        ("via(y) and among(x, 2)", "2_2 3_3"),
        ("(x, y) == corner", "3_0"),
    ] {
        let net = game(&format!(
            "define near(x, y) = abs(x - y) == 1\ndefine low(a) = a < 2\ndefine same(a) = a == x\n\
             define via(x) = same(x)\ndefine among(a, b) = a in {{b, 3}}\ndefine corner = (3, 0)\n\
             t: P(x), P(y) -> if {guard}"
        ));
        let modes = net.transitions().map(|t| &net.transition_name(t)[2..]);
        assert_eq!(Vec::from_iter(modes).join(" "), expected, "{guard}");
    }
}

#[test]
fn a_definition_serves_wherever_a_number_does() {
    let text = "param n = 5\nparam k = half(n)\nclass C = {0, half(n + 1)}\nclass D = d[k]\n\
        env P : C * D\ninit (half(n)) * P(half(7), D[k])\ndefine half(a) = a / 2";
    assert_eq!(flows(represented(document(text).net()).pt()), ["2*P_3_d2"]);
}

#[test]
fn a_maze_has_the_markings_that_its_definitions_allow() {
    let maze = "class X = 0..2\nvar x, y, u, v : X\nenv At : X * X\ninit At(0, 0)\n\
        define beside(x, y, u, v) = abs(x - u) + abs(y - v) == 1\n\
        define free(x, y) = (x, y) != (1, 1)\n\
        step: At(x, y) -> At(u, v) if beside(x, y, u, v) and free(u, v)";
    let net = document(maze).into_net();
    let space = reach(&represented(&net), &Control::default()).unwrap();
    assert_eq!(space.marking_count().to_u64(), Some(8));
    assert!(written(|out| write_hlpg(&net, out)).contains("abs(x - u) + abs(y - v) == 1"));
}

#[test]
fn slips_get_the_right_spelling() {
    for (line, culprit, words) in [
        ("t: -> P(x) if x =< y", "=<", "write `<=`"),
        ("t: -> P(x) if x => y", "=>", "write `>=`"),
        ("t: P(x) => P(y)", "=>", "`->` in a transition"),
        ("t: -> P(x) if x = y", "=", "write `==`"),
        ("t: -> P(x) if x <> y", "<>", "write `!=`"),
        ("t: -> P(x) if x /= y", "/=", "write `!=`"),
        ("t: -> P(x) if x mod 2 == 1", "mod", "with `%`"),
        ("t: -> P((x + 1) MOD 2)", "MOD", "with `%`"),
        ("t: -> P(mod(x, 2))", "mod", "with `%`"),
        ("t: -> P(x) if x < 2 AND y < 2", "AND", "write `and`"),
        ("t: -> P(x) if x < 2\n  Or y < 2", "Or", "write `or`"),
        ("t: -> P(x) if x < 2 ∧ y < 2", "∧", "write `and`"),
        ("t: -> P(x) if NOT x < 2", "x", "write `not`"),
        ("t: -> P(x) if NOT (x < 2)", "NOT", "write `not`"),
        ("t: -> P(x) when x < 2", "when", "starts with `if`"),
        (
            "never: P(x) if x < 2",
            "if",
            "write `never` without a colon",
        ),
        ("init: P(0)", "", "write `init` without a colon"),
        ("init P(n // 2)", "", "divide with `/`"),
        ("init P(n * 2)", "n * 2", "`12` is not among"),
        ("t: -> Q(c * 2, x)", "c", "cannot count tokens"),
        ("t: -> P(abs(c))", "c", "not numbers"),
        ("t: -> P(abs(x, y))", "abs(x, y)", "takes one number"),
        ("t: -> P(min(x))", "min(x)", "two or more"),
        ("t: -> P(mx(x, y))", "mx", "did you mean `max`?"),
        (
            "t: -> P(x) if (x, y) in {1}",
            "(x, y) in {1",
            "2 colours with 1",
        ),
        (
            "define f(a) = a\nt: -> P(f(x, y))",
            "f(x, y)",
            "takes 1 argument, but is given 2",
        ),
        (
            "define f(a) = f(a)\nt: -> P(f(x))",
            "f",
            "from those above it",
        ),
        (
            "define f(a) = a < 1\nt: -> if f(z)",
            "z",
            "unknown variable",
        ),
        ("define f(a, a) = a", "a", "declared twice"),
        ("define f = 1\ndefine f = 2", "f", "declared twice"),
        ("define x = 1", "x", "declared twice"),
    ] {
        assert_refused(&format!("{HEAD}{line}"), culprit, words);
    }
}

#[test]
fn definitions_cannot_stand_for_a_huge_or_deep_expression() {
    for body in ["f#(a) + f#(a)", "f#(f#(a))"] {
        let mut text = format!("{HEAD}define f0(a) = a + 1\n");
        for level in 0..40 {
            let body = body.replace('#', &level.to_string());
            text += &format!("define f{}(a) = {body}\n", level + 1);
        }
        assert!(matches!(refusal(text).kind(), ReadErrorKind::Limit(_)));
    }
}

#[test]
fn a_comment_that_reads_as_a_division_gets_a_warning() {
    for (line, is_doubted) in [
        ("param k = n // 2", true),
        ("param k = (n + 1)//n + 1 // rounded", true),
        ("class K = 0..n // (n - 4)", true),
        ("never P(x) if x == n // 2 and y > 0", true),
        ("define half(a) = a // 2", true),
        ("never P(x) if x == n // y", true),
        ("param k = 2 // 2: not written yet", false),
        ("param k = 2 // n clients", false),
        ("param k = 1 // 1 or 2", false),
        ("param k = 2 // n >= 2", false),
        ("param k = 2 // rooms", false),
        ("param k = 2\n// 2", false),
        ("init P(1) // 2", false),
    ] {
        let document = document(format!("{HEAD}{line}"));
        let warnings = Vec::from_iter(document.warnings().iter().map(ToString::to_string));
        assert_eq!(warnings.len(), usize::from(is_doubted), "{line}");
        assert!(warnings.iter().all(|text| text.contains("is a comment")));
    }
}

#[test]
fn tinas_formats_are_named() {
    for (text, words) in [
        (
            "net lamp\npl off (1)\ntr press off -> on",
            "Tina's format `.net`",
        ),
        ("# a lamp\n\ntr press off -> on", "Tina's format `.net`"),
        ("p 115.0 70.0 off 1 n\nh lamp", "Tina's format `.ndr`"),
        ("tr : off -> on", "unknown place"),
    ] {
        assert!(refusal(text).to_string().contains(words), "{text}");
    }
}

#[test]
fn several_parameters_are_set_at_once() {
    let text = b"param a = 0; param b = 0; param \"c, d\" = 0";
    let values = |assignment| {
        let document = read(text, &ReadOptions::new().with_assignment(assignment)?)?;
        Ok::<_, petrisynth_formats::ReadError>(Vec::from_iter(document.parameters().map(|p| p.1)))
    };
    for assignment in ["a=1,b=-2", " a = 1 , b = -2 ", "a=1 b=-2", "b=-2,a=1,"] {
        assert_eq!(values(assignment).unwrap(), [1, -2, 0], "{assignment}");
    }
    assert_eq!(values("a=1,c, d=3").unwrap(), [1, 0, 3]);
    for wrong in ["a=1,b", "a=1,000", "a=1 000", "a=x,b=2", "", ","] {
        assert_eq!(
            values(wrong).unwrap_err().kind(),
            ReadErrorKind::Parameter,
            "{wrong}"
        );
    }
}
