//! Forbidden combinations and transient places, in each format.

use petrisynth_formats::{
    Caveat, Format, WarningKind, caveats, pt_caveats, write_apt, write_dot, write_json, write_pnml,
    write_pt_pnml,
};

use crate::common::{assert_refused, document, goals, represented, strategy, written};
use crate::convert::assert_survives;
use crate::image::Image;

const GAME: &str = include_str!("../data/awkward/goals.hlpg");
const APT: &str = r#".name "crossing"
.type LPN
.options
condition="GLOBAL_SAFETY"

.places
a[env="true"]
b[transient="true"]
c[bad="true"]

.transitions
t

.flows
t: {a} -> {b}

.initial_marking {a}

.final_markings
{a, b}
{2*c}
"#;
const GOALS: [&str; 3] = ["never a b", "never 2*c", "transient b"];

#[test]
fn apt_has_goals_as_final_markings_and_attributes() {
    let net = strategy(APT);
    assert_eq!(goals(&net), GOALS);
    // ADAM ignores `bad` beside final markings, and reads `2*c` as `c`.
    let options = "GLOBAL_SAFETY\",\nbadAsFinal=\"true\",\nnever_1=\"2*c\"";
    let for_adam = (APT.replace("{2*c}", "{c}")).replace("GLOBAL_SAFETY\"", options);
    assert_eq!(written(|out| write_apt(&net, out)), for_adam);
    assert_eq!(strategy(&for_adam), net);
    assert_eq!(
        pt_caveats(&net, Format::Apt),
        [Caveat::TransientInApt, Caveat::PlaceTwiceInApt]
    );
    let only_twice = strategy(&APT.replace("{a, b}", ""));
    let text = written(|out| write_apt(&only_twice, out));
    assert!(text.contains("A_SAFETY") && !text.contains(".final_markings"));
    assert_eq!(strategy(&text), only_twice);
    let late =
        ".final_markings {b, a} .places a b[transient=false] .options condition=GLOBAL_SAFETY";
    assert_eq!(goals(&strategy(late)), ["never a b"]);
}

#[test]
fn goals_that_apt_leaves_in_doubt_are_reported() {
    for (from, to, kept) in [
        ("GLOBAL_SAFETY", "A_SAFETY", &GOALS[2..]),
        ("transient=\"true\"", "transient=\"ture\"", &GOALS[..2]),
        ("transient", "Transient", &GOALS[..2]),
        ("transient", "transiant", &GOALS[..2]),
        ("transient", "isTransient", &GOALS[..2]),
        ("transient", "trans", &GOALS[..2]),
        ("condition", "conditon", &GOALS[2..]),
        ("\nt\n", "\nt[transient]\n", &GOALS),
        ("a[env", "a[fair, env", &GOALS),
        ("-> {b}", "-> {b}[uncontrolable]", &GOALS),
    ] {
        let text = APT.replace(from, to);
        assert_eq!(goals(&strategy(&text)), kept);
        assert_eq!(document(text).warnings()[0].kind(), WarningKind::Ignored);
    }
    assert_refused(&APT.replace("2*c", "d"), "d", "unknown place `d`");
    assert_refused(
        &format!("{APT}.options condition=SAFETY"),
        "SAFETY",
        "differs",
    );
}

#[test]
fn json_keeps_goals() {
    let net = strategy(APT);
    let json = written(|out| write_json(&net, out));
    assert!(json.contains(r#"[{"place":"c","weight":2}]"#), "{json}");
    assert_eq!(strategy(&json), net);
    assert_eq!(pt_caveats(&net, Format::Json), []);
}

#[test]
fn goals_survive_every_conversion() {
    for text in [GAME, APT] {
        let net = document(text).into_net();
        assert_survives(&net, &represented(&net));
        assert_eq!(caveats(&net, Format::Pnml), [Caveat::GoalsInPnml]);
        assert_eq!(caveats(&net, Format::Hlpg), []);
    }
    assert_eq!(goals(represented(document(APT).net()).pt()), GOALS);
    let net = strategy(APT);
    assert_eq!(strategy(&written(|out| write_pt_pnml(&net, out))), net);
}

#[test]
fn goals_in_pnml_are_read_whole_or_refused() {
    let text = written(|out| write_pnml(document(GAME).net(), out));
    for (from, to, culprit, words) in [
        (r#"version="1">"#, r#"version="3">"#, "3", "version `3`"),
        (
            r#"place="Lone""#,
            r#"place="Alone""#,
            "Alone",
            "did you mean `Lone`?",
        ),
        (
            r#"place="Lone""#,
            r#"place="enter""#,
            "<tokens",
            "must name a place",
        ),
        (
            "transient>",
            "until>",
            "<until",
            "expected one of never, transient",
        ),
        (
            "</transition>",
            r#"<toolspecific tool="petrisynth"/></transition>"#,
            "<toolspecific",
            "belongs in",
        ),
    ] {
        assert_refused(&text.replace(from, to), culprit, words);
    }
}

#[test]
fn pictures_show_goals() {
    let boxes = |image: &Image| {
        let dashed = image.nodes.iter().filter(|node| node.dashed);
        Vec::from_iter(dashed.map(|node| node.texts.join("|")))
    };
    let net = document(GAME).into_net();
    let image = Image::of(&net);
    assert_eq!(
        boxes(&image),
        ["never|[x ≠ y]", "never", "never|[false]", "never"]
    );
    assert_eq!(image.node("Queued").texts, ["Queued", "transient [x ≠ c2]"]);
    assert_eq!(image.arrows.len(), 2 + 5);
    image.assert_tidy();
    let dot = written(|out| write_dot(&net, out));
    assert!(
        dot.contains(r#"xlabel="Wait\nC\ntransient x [x ≠ c2]""#),
        "{dot}"
    );
    assert!(dot.contains(r#"n1 -> n5 [label="x + y"]"#), "{dot}");

    let image = Image::of(&strategy(APT));
    assert_eq!((boxes(&image).len(), image.arrows.len()), (2, 2 + 3));
    assert_eq!(image.node("b").texts, ["b", "transient"]);
}

#[test]
fn goals_that_compute_survive_and_longer_names_are_announced() {
    let text = include_str!("../data/awkward/arithmetic.hlpg");
    let net = document(text).into_net();
    assert_eq!(
        caveats(&net, Format::Pnml),
        [Caveat::GoalsInPnml, Caveat::ModesRenamed]
    );
    let net = document(text.replace("c + 103", "c + 3")).into_net();
    assert_eq!(caveats(&net, Format::Pnml), [Caveat::GoalsInPnml]);
    assert_survives(&net, &represented(&net));
}
