//! Random games of two alike agents, as text. They have symmetries, which P/T games never do.

use fastrand::Rng;

use super::generator::{chance, pick};

/// What a step of agent `x` takes and gives besides its own token, and its guard.
const PARTNERS: &[[&str; 3]] = &[
    ["", "", ""],
    ["", "", ""],
    [", Secret(v)", ", Secret(v)", ""],
    [", Secret(v)", ", Secret(v)", ""],
    [", Secret(h)", ", Secret(h)", ""],
    [", Secret(h)", ", Secret(h)", ""],
    [", Secret(h)", ", Secret(v)", ""],
    [", Free", ", Held(x)", ""],
    [", Held(x)", ", Free", ""],
    [", Held(z)", ", Free", ""],
    [", A(y)", ", B(y)", " if x != y"],
    [", B(y)", ", B(y)", " if x != y"],
];

const GOALS: &[&str] = &[
    "never Says(x, v), Secret(w) if v != w",
    "never Says(x, v), Secret(w) if v != w",
    "never Says(x, v), Says(y, w) if x != y and v != w",
    "never Says(x, v), Says(y, v) if x != y",
    "never B(x), B(y) if x != y",
    "never C(x), C(y) if x != y",
    "transient B(x)",
    "whenever A(x) eventually C(x)",
    "whenever B(x) eventually some v: Says(x, v)",
    "always eventually some x: C(x)",
    "eventually some x, v: Says(x, v), Secret(v)",
];

pub(super) fn random_twins(rng: &mut Rng) -> String {
    let [a, b] = [(); 2].map(|()| pick(rng, &["sys", "sys", "env"]));
    let hidden = pick(rng, &["hidden ", "hidden ", ""]);
    let mut text = format!(
        "class Id = i[2]\nclass Bit = b[2]\nvar x, y : Id\nvar v, w : Bit\n\
         {hidden}var h : Bit\n{hidden}var z : Id\n\
         {a} A : Id\n{b} B : Id\nsys C : Id\nenv Says : Id * Bit\n\
         env Coin, Free\nenv Secret : Bit\nenv Held : Id\ninit A(Id), Coin, Free\n\
         toss: Coin -> Secret(v)\nsay: C(x) -> Says(x, v)\n"
    );
    if chance(rng, 85) {
        text += "process Agent(x): A(x), B(x), C(x), Says(x, v)\n";
    }
    let mut steps = vec![["A(x)", "B(x)"], ["B(x)", "C(x)"]];
    let further = [
        ["A(x)", "B(x)"],
        ["A(x)", "C(x)"],
        ["B(x)", "B(x)"],
        ["B(x)", "A(x)"],
        ["Says(x, w)", "A(x)"],
    ];
    let count = rng.usize(..=2);
    steps.extend(rng.choose_multiple(further, count));
    for (i, [from, to]) in steps.into_iter().enumerate() {
        let [takes, gives, guard] = pick(rng, PARTNERS);
        text += &format!("step{i}: {from}{takes} -> {to}{gives}{guard}\n");
        for (statement, percent) in [("fair", 45), ("uncontrollable", 15)] {
            if chance(rng, percent) {
                text += &format!("{statement} step{i}\n");
            }
        }
    }
    for _ in 0..rng.usize(1..=2) {
        text += &format!("{}\n", pick(rng, GOALS));
    }
    text
}
