//! The statements `never` and `transient`, whose words stay free as names.

use petrisynth_formats::write_hlpg;

use crate::common::{assert_refused, document, goals, meaning, represented, written};

const HEAD: &str = "class C = c[3]\nvar x, y : C\nsys P, Q : C\nsys Idle\n";

#[test]
fn goals_stand_for_their_modes_and_are_written_back() {
    for (lines, expected) in [
        (
            "never P(x), P(y) if x != y",
            "never P_c1 P_c2; never P_c1 P_c3; never P_c2 P_c3",
        ),
        ("never 2 * Idle, Q(C - c2)", "never Q_c1 Q_c3 2*Idle"),
        (
            "transient Q(x), Idle\n if x > c1",
            "transient Q_c2; transient Q_c3; transient Idle",
        ),
        (
            "t: Idle ->\nnever Idle\nu: Idle ->\ntransient Idle",
            "never Idle; transient Idle",
        ),
        ("init\nnever P(c1); never Q(c1)", "never P_c1; never Q_c1"),
        ("t: Idle ->; never if true", "never "),
    ] {
        let net = document(format!("{HEAD}{lines}")).into_net();
        assert_eq!(
            goals(represented(&net).pt()).join("; "),
            expected,
            "{lines}"
        );
        let again = document(written(|out| write_hlpg(&net, out)));
        assert_eq!(
            represented(again.net()).pt(),
            represented(&net).pt(),
            "{lines}"
        );
    }
}

#[test]
fn the_words_are_names_wherever_they_can_be() {
    for word in ["never", "transient", "allow"] {
        let text = "class C = {W, other}\nvar x : C\nsys A,\n W\nsys B : C\ninit\n W\n\
            W: A ->\n W if true\nt: B(x) ->\n W\n if x ==\n W and x !=\n other or\n W in {x1}\nu: A ->\n W";
        let text = text.replace("{x1}", "{other}");
        let expected = meaning(&text).join("\n").replace('W', word);
        assert_eq!(meaning(text.replace('W', word)).join("\n"), expected);
        assert!(!document(text.replace('W', word)).net().has_goals());
    }
    let net = document("sys never\nnever never\ntransient never").into_net();
    assert_eq!(
        goals(represented(&net).pt()),
        ["never never", "transient never"]
    );
}

#[test]
fn slips_in_goals_are_refused_where_they_stand() {
    for (line, culprit, words) in [
        ("never", "", "expected a place"),
        ("never Idel", "Idel", "did you mean `Idle`?"),
        ("transient P", "P", "takes a colour of `C`"),
        (
            "never P(x) -> Idle",
            "->",
            "expected `,`, `if` or a new line",
        ),
        ("transent P(x)", "transent", "did you mean `transient`?"),
    ] {
        assert_refused(&format!("{HEAD}{line}"), culprit, words);
    }
}
