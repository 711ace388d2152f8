//! Forbidden combinations and transient places, in each format.

use petrisynth_formats::{Caveat, Format, WarningKind, pt_caveats, write_apt, write_json};

use crate::common::{assert_refused, document, goals, strategy, written};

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
    assert_eq!(written(|out| write_apt(&net, out)), APT);
    assert_eq!(pt_caveats(&net, Format::Apt), [Caveat::TransientInApt]);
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
