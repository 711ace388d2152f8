//! Arithmetic in `.hlpg`, against the same sums done in Rust, and through both writers.

use petrisynth_formats::{write_hlpg, write_pnml};
use petrisynth_net::RepresentedNet;
use proptest::prelude::*;

use crate::common::{
    assert_refused, document, flows, goals, meaning, represented, seeded, written,
};

fn model(class: &str, lines: &str) -> String {
    format!(
        "game sums\nparam n = 4\nclass N = {class}\nclass D = -1..1\nvar x, y, z : N\nvar d : D\nsys P : N\nsys T : N * N * N\n{lines}"
    )
}

/// The represented net, once it is seen that `.hlpg` and PNML give it back.
#[track_caller]
fn round_trip(text: &str) -> RepresentedNet {
    let net = document(text).into_net();
    let original = represented(&net);
    for text in [
        written(|out| write_hlpg(&net, out)),
        written(|out| write_pnml(&net, out)),
    ] {
        assert_eq!(
            represented(document(&text).net()).pt(),
            original.pt(),
            "{text}"
        );
    }
    original
}

#[test]
fn arcs_add_within_the_class_or_round_it() {
    for (class, term, expected) in [
        ("0..2", "x + 1", "t_0: P_0 -> P_1; t_1: P_1 -> P_2"),
        ("0..2", "1 + x - n + 1", "t_2: P_2 -> P_0"),
        ("0..2", "x + 3", ""),
        (
            "cyclic 1..3",
            "x - n",
            "t_1: P_1 -> P_3; t_2: P_2 -> P_1; t_3: P_3 -> P_2",
        ),
        ("0..1", "(x + 1) + x", "t_0: P_0 -> P_0 P_1"),
        ("0..1", "N - (x - 1)", "t_1: P_1 -> P_1"),
        ("0..1", "2 * (x + 1)", "t_0: P_0 -> 2*P_1"),
        (
            "0..1",
            "x + \"1\"",
            "t_0: P_0 -> P_0 P_1; t_1: P_1 -> 2*P_1",
        ),
        ("2..3", "n - 1", "t_2: P_2 -> P_3; t_3: P_3 -> P_3"),
        ("2..3", "N[1] + 1", "t_2: P_2 -> P_3; t_3: P_3 -> P_3"),
    ] {
        let net = round_trip(&model(class, &format!("t: P(x) -> P({term})")));
        assert_eq!(flows(net.pt())[1..].join("; "), expected, "{class}: {term}");
    }
}

#[test]
fn gaps_and_long_steps_go_by_value() {
    for (class, amount, first, count) in [
        ("{8, 4, 1, 2, 6}", 2, "P_4 -> P_6", 3),
        ("cyclic 0..299", 250, "P_0 -> P_250", 300),
        ("0..299", 250, "P_0 -> P_250", 50),
    ] {
        let text = format!("class N = {class}\nvar x : N\nsys P : N\nt: P(x) -> P(x + {amount})");
        let net = document(&text).into_net();
        assert_eq!(
            meaning(written(|out| write_hlpg(&net, out))),
            meaning(&text)
        );
        // In PNML the modes have a further colour, so only the arcs are compared.
        let arcs = |text: &str| {
            Vec::from_iter(
                meaning(text)[1..]
                    .iter()
                    .map(|flow| flow.split_once(": ").unwrap().1.to_owned()),
            )
        };
        assert_eq!((&*arcs(&text)[0], arcs(&text).len()), (first, count));
        assert_eq!(arcs(&written(|out| write_pnml(&net, out))), arcs(&text));
    }
}

#[test]
fn guards_compute_and_compare() {
    for (class, guard, expected) in [
        ("0..3", "x < n and x * 2 > n - 1", "t_2 t_3"),
        ("0..3", "x + 1 not in {1, 2}", "t_2 t_3"),
        ("0..3", "x == 0 or 2 / x == 1", "t_0 t_2"),
        ("0..3", "-x == d", "t_0_0 t_1__1"),
        ("0..3", "(x + 1, x) == (3, y)", "t_2_2"),
        ("0..3", "x + d == 4", "t_3_1"),
        ("{3, 1, 2}", "x < 2", "t_3 t_1"),
        ("{3, 1, 2}", "x + 0 < 2", "t_1"),
        ("cyclic 0..3", "x + 1 == 0", "t_3"),
        (
            "cyclic 0..3",
            "x == 3 and y == x + d",
            "t_3_0_1 t_3_2__1 t_3_3_0",
        ),
        ("cyclic 0..3", "d == x - 3", "t_2__1 t_3_0"),
        ("cyclic 0..3", "x + 1 > 3 or x == n", "t_3"),
    ] {
        let net = round_trip(&model(class, &format!("t: P(x) -> if {guard}")));
        let names = Vec::from_iter(net.pt().transitions().map(|t| net.pt().transition_name(t)));
        assert_eq!(names.join(" "), expected, "{class}: {guard}");
    }
}

#[test]
fn goals_compute_too() {
    let net = round_trip(&model(
        "0..3",
        "never P(x), P(x + 2)\ntransient P(x) if x % 3 == 0",
    ));
    assert_eq!(
        goals(net.pt()),
        [
            "never P_0 P_2",
            "never P_1 P_3",
            "transient P_0",
            "transient P_3"
        ]
    );
}

#[test]
fn slips_in_arithmetic_are_refused_where_they_stand() {
    for (class, line, culprit, words) in [
        ("0..3", "t: P(N - x + 1) ->", "1", "brackets of its own"),
        ("0..3", "t: P(N - 1) ->", "1", "quotation marks"),
        ("0..3", "t: P(succ(x + 1)) ->", "succ", "not cyclic"),
        (
            "0..3",
            "init P(N[4] + 1)",
            "N[4] + 1",
            "not a colour of class `N`",
        ),
        (
            "0..3",
            "t: P(x) -> if x / (n - 4) == 1",
            "(n - 4)",
            "division by zero",
        ),
        (
            "cyclic 0..3",
            "t: P(x) -> if succ(x) + y == 1",
            "succ(x)",
            "write `x + 1`",
        ),
        ("cyclic {0, 2}", "t: P(x + 2) ->", "x + 2", "not a range"),
    ] {
        assert_refused(&model(class, line), culprit, words);
    }
}

/// The text of an expression, and its value for each `x`, `y` and `z` below 4, in that order.
type Table = (String, Vec<Option<i64>>);

fn table() -> impl Strategy<Value = Table> {
    let variable = (0..3usize).prop_map(|at| {
        (
            ["x", "y", "z"][at].to_owned(),
            Vec::from_iter((0..64).map(|mode| Some((mode >> (4 - 2 * at)) & 3))),
        )
    });
    let constant = (1..4i64).prop_map(|value| (value.to_string(), vec![Some(value); 64]));
    variable.clone().prop_recursive(3, 6, 2, move |inner| {
        let right = prop_oneof![inner.clone(), constant.clone()];
        (inner, 0..5usize, right).prop_map(|((left, a), operator, (right, b))| {
            let apply = |(a, b): (Option<i64>, Option<i64>)| {
                let (a, b) = (a?, b?);
                [
                    Some(a + b),
                    Some(a - b),
                    Some(a * b),
                    a.checked_div_euclid(b),
                    a.checked_rem_euclid(b),
                ][operator]
            };
            let text = format!("({left} {} {right})", ["+", "-", "*", "/", "%"][operator]);
            (text, a.into_iter().zip(b).map(apply).collect())
        })
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_guard_has_the_modes_that_satisfy_it(
        (left, a) in table(), relation in 0..4usize, (right, b) in table(), is_cyclic: bool, or_equal: bool,
    ) {
        let guard = format!("{left} {} {right}{}", ["==", "!=", "<", ">="][relation], if or_equal { " or x == y" } else { "" });
        let class = if is_cyclic { "cyclic 0..3" } else { "0..3" };
        let net = round_trip(&model(class, &format!("t: T(x, y, z) -> if {guard}")));
        let equal = |a: i64, b: i64| if is_cyclic { (a - b) % 4 == 0 } else { a == b };
        let holds = |mode: &usize| {
            let compared = a[*mode].zip(b[*mode]).is_some_and(|(a, b)| [equal(a, b), !equal(a, b), a < b, a >= b][relation]);
            compared || (or_equal && mode / 16 == mode / 4 % 4)
        };
        let mode = |t| net.transition_origin(t).1.iter().fold(0, |mode, colour| 4 * mode + colour.index());
        prop_assert_eq!(Vec::from_iter(net.pt().transitions().map(mode)), Vec::from_iter((0..64).filter(holds)), "{}", guard);
        // Permuting a transition panics if its image is not a mode.
        for symmetry in net.signature().symmetries() {
            net.pt().transitions().for_each(|t| _ = net.permute_transition(&symmetry, t));
        }
    }
}
