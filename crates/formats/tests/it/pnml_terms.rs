//! The sorts, terms and guards of PNML, by the P/T nets that they mean.

use crate::common::{assert_refused, document, meaning, represented};
use crate::markup::*;

fn range(start: i32, end: i32) -> String {
    format!(r#"<finiteintrange start="{start}" end="{end}"/>"#)
}

fn integer(value: i32) -> String {
    format!(
        r#"<finiteintrangeconstant value="{value}">{}</finiteintrangeconstant>"#,
        range(-1, 1)
    )
}

fn declarations() -> String {
    let element =
        |id, members: &str| format!(r#"<partitionelement id="{id}">{members}</partitionelement>"#);
    let parts =
        element("low", &(constant("a") + &constant("b"))) + &element("high", &constant("c"));
    [
        enumeration("C", &["a", "b", "c"]),
        enumeration("One", &["o"]),
        named("R", &range(-1, 1)),
        named("B", "<bool/>"),
        named("Dot", "<dot/>"),
        product("CC", &["C", "C"]),
        product("DotC", &["Dot", "C"]),
        format!(r#"<partition id="Half">{}{parts}</partition>"#, sort("C")),
    ]
    .into_iter()
    .chain(
        [
            ("x", "C"),
            ("y", "C"),
            ("r", "R"),
            ("f", "B"),
            ("d", "Dot"),
            ("p", "CC"),
        ]
        .map(|(id, of)| variable_of(id, of)),
    )
    .collect()
}

/// The flows of a transition with one output arc.
#[track_caller]
fn outputs(of: &str, term: &str, guard: &str) -> Vec<String> {
    let body = [
        place("P", of, ""),
        transition("t", guard),
        arc("t", "P", term),
    ];
    meaning(file(&declarations(), &body.concat())).split_off(1)
}

#[test]
fn bags() {
    let [a, b, c] = &["a", "b", "c"].map(constant);
    let (all_c, two) = (&all("C"), &number(2));
    for (of, term, expected) in [
        ("Dot", op("numberof", &[two, "<dotconstant/>"]), "2*P"),
        ("Dot", all("Dot"), "P"),
        ("B", all("B"), "P_false P_true"),
        (
            "B",
            r#"<booleanconstant value="true"/>"#.to_owned(),
            "P_true",
        ),
        ("R", op("subtract", &[&all("R"), &integer(0)]), "P__1 P_1"),
        ("One", op("successor", &[&constant("o")]), "P_o"),
        ("C", constant("low"), "P_a P_b"),
        ("Half", constant("low"), "P_low"),
        ("C", op("add", &[a]), "P_a"),
        ("C", op("add", &[a, b, a]), "2*P_a P_b"),
        ("C", op("subtract", &[a]), "P_a"),
        (
            "C",
            op("subtract", &[all_c, &op("subtract", &[all_c, a])]),
            "P_a",
        ),
        ("C", op("subtract", &[all_c, a, a, b]), "P_c"),
        ("C", op("add", &[&op("subtract", &[a, all_c]), b]), "P_b"),
        ("C", op("numberof", &[a]), "P_a"),
        ("C", op("numberof", &[two, a, c]), "2*P_a 2*P_c"),
        (
            "C",
            op("scalarproduct", &[two, &op("numberof", &[two, b])]),
            "4*P_b",
        ),
        ("C", format!("<empty>{}</empty>", sort("C")), ""),
        ("C", op("tuple", &[a]), "P_a"),
        ("C", op("successor", &[&op("successor", &[b])]), "P_a"),
        ("C", op("predecessor", &[a]), "P_c"),
        ("CC", op("tuple", &[&op("add", &[a, b]), c]), "P_a_c P_b_c"),
        ("CC", op("tuple", &[b, all_c]), "P_b_a P_b_b P_b_c"),
        ("DotC", op("tuple", &["<dotconstant/>", a]), "P_a"),
    ] {
        assert_eq!(
            meaning(file(&declarations(), &place("P", of, &term))),
            [expected],
            "{term}"
        );
    }
}

#[test]
fn guards() {
    let [x, y, r, f, d, p] = &["x", "y", "r", "f", "d", "p"].map(var);
    let [a, b, low] = &["a", "b", "low"].map(constant);
    let (is_a, is_b) = (&op("equality", &[x, a]), &op("equality", &[b, x]));
    let half_of =
        |term: &str| op("partitionelementof", &[term]).replacen('>', r#" refpartition="Half">"#, 1);
    for (guard, expected) in [
        (op("and", &[is_a]), "t_a"),
        (op("or", &[is_a, is_b, is_a]), "t_a t_b"),
        (op("and", &[is_a, is_a, is_b]), ""),
        (op("not", &[is_a]), "t_b t_c"),
        (op("imply", &[is_a, is_b]), "t_b t_c"),
        (op("lessthan", &[x, y]), "t_a_b t_a_c t_b_c"),
        (op("greaterthanorequal", &[x, b]), "t_b t_c"),
        (op("leq", &[&integer(0), r]), "t_0 t_1"),
        (
            op("equality", &[&op("successor", &[r]), &integer(-1)]),
            "t_1",
        ),
        (
            op("equality", &[&op("tuple", &[x, b]), &op("tuple", &[a, y])]),
            "t_a_b",
        ),
        (op("equality", &[p, &op("tuple", &[b, a])]), "t_b_a"),
        (
            op(
                "and",
                &[
                    is_a,
                    &op(
                        "inequality",
                        &[&op("tuple", &[x, y]), &op("tuple", &[a, a])],
                    ),
                ],
            ),
            "t_a_b t_a_c",
        ),
        (op("equality", &[d, "<dotconstant/>"]), "t"),
        (op("not", &[f]), "t_false"),
        (r#"<booleanconstant value="false"/>"#.to_owned(), ""),
        (op("equality", &[x, low]), "t_a t_b"),
        (op("inequality", &[low, &half_of(x)]), "t_c"),
        (op("gtp", &[&half_of(x), low]), "t_high_c"),
    ] {
        let flows = outputs("Dot", "<dotconstant/>", &guard);
        let names: Vec<_> = flows
            .iter()
            .map(|flow| flow.split(':').next().unwrap())
            .collect();
        assert_eq!(names.join(" "), expected, "{guard}");
    }
}

#[test]
fn a_variable_may_occur_only_in_a_subtracted_part() {
    let term = op("subtract", &[&constant("low"), &var("x")]);
    assert_eq!(
        outputs("C", &term, ""),
        ["t_a:  -> P_b", "t_b:  -> P_a", "t_c:  -> P_a P_b"]
    );
}

#[test]
fn a_condition_may_be_a_colour() {
    assert_eq!(
        outputs("B", &op("not", &[&var("f")]), ""),
        ["t_false_true:  -> P_false", "t_true_false:  -> P_true"]
    );
}

#[test]
fn the_sort_of_the_place_tells_adams_variables_apart() {
    let declarations = [
        enumeration("N", &["n1", "n2"]),
        enumeration("E", &["e"]),
        variable_of("x:E", "E"),
        variable_of("x:N", "N"),
    ];
    let (x, places) = (&var("x"), place("P", "N", "") + &place("Q", "E", ""));
    let text = |guard: &str, arcs: &str| {
        file(
            &declarations.concat(),
            &[&places, &transition("t", guard), arcs].concat(),
        )
    };
    let both = arc("P", "t", x) + &arc("t", "Q", x);
    assert_eq!(
        meaning(text(&op("equality", &[x, &constant("n2")]), &both)),
        ["", "t_n2_e: P_n2 -> Q_e"]
    );
    let differs = op("inequality", &[x, &op("successor", &[x])]);
    assert_eq!(
        meaning(text(&differs, &arc("P", "t", x))),
        ["", "t_n1: P_n1 ->", "t_n2: P_n2 ->"]
    );
    assert_refused(&text(&differs, &both), "x", "declared at several sorts");
}

#[test]
fn equal_ranges_are_one_class_only_if_the_net_mixes_them() {
    let declarations = [
        named("M", &range(5, 7)),
        named("O", &range(5, 7)),
        variable_of("m", "M"),
    ]
    .concat();
    let symmetries = |target| {
        let body = [
            place("P", "M", ""),
            place("Q", "O", ""),
            transition("t", ""),
            arc("t", target, &var("m")),
        ];
        represented(document(file(&declarations, &body.concat())).net())
            .signature()
            .symmetry_count()
            .to_u64()
    };
    assert_eq!((symmetries("P"), symmetries("Q")), (Some(36), Some(6)));
}

#[test]
fn symmetries_follow_from_use() {
    let [a, b, c] = &["a", "b", "c"].map(constant);
    let [x, y] = &["x", "y"].map(var);
    let declarations = [
        enumeration("C", &["a", "b", "c"]),
        variable_of("x", "C"),
        variable_of("y", "C"),
    ]
    .concat();
    for (marking, output, guard, expected) in [
        (all("C"), y.clone(), String::new(), 6),
        (op("add", &[c, a, b]), y.clone(), String::new(), 6),
        (all("C"), op("successor", &[x]), String::new(), 3),
        (a.clone(), y.clone(), String::new(), 2),
        (all("C"), y.clone(), op("lessthan", &[x, c]), 2),
        (all("C"), y.clone(), op("lessthan", &[x, y]), 1),
    ] {
        let body = [
            place("P", "C", &marking),
            transition("t", &guard),
            arc("P", "t", x),
            arc("t", "P", &output),
        ]
        .concat();
        let net = represented(document(file(&declarations, &body)).net());
        assert_eq!(
            net.signature().symmetry_count().to_u64(),
            Some(expected),
            "{body}"
        );
    }
}

#[test]
fn elements_of_a_partition_compare_in_their_order() {
    let [low, high, a] = &["low", "high", "a"].map(constant);
    let pair = |part: &str| op("tuple", &[part, a]);
    for (guard, holds) in [
        (op("gtp", &[high, low]), true),
        (op("ltp", &[high, low]), false),
        (op("equality", &[low, low]), true),
        (op("inequality", &[low, low]), false),
        (op("equality", &[&pair(low), &pair(high)]), false),
    ] {
        assert_eq!(outputs("C", a, &guard).len(), usize::from(holds), "{guard}");
    }
}

#[test]
fn a_count_must_be_a_constant() {
    for tag in ["numberof", "scalarproduct"] {
        for (of, term, culprit) in [
            ("R", op(tag, &[&var("r"), &var("r")]), "<variable"),
            (
                "Dot",
                op(tag, &["<dotconstant/>", &number(2)]),
                "<dotconstant",
            ),
        ] {
            let body = [
                place("P", of, ""),
                transition("t", ""),
                arc("t", "P", &term),
            ];
            assert_refused(
                &file(&declarations(), &body.concat()),
                culprit,
                "must be a constant",
            );
        }
    }
}
