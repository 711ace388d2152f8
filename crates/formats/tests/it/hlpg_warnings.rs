//! Which models get the lint for a lost symmetry, and how a file allows a warning.

use std::fs;

use petrisynth_net::Lint;

use crate::common::{assert_refused, document, represented};

fn loses_symmetry(text: &str) -> bool {
    let lints = represented(document(text).net()).lints();
    lints
        .iter()
        .any(|lint| matches!(lint, Lint::BrokenSymmetry(_)))
}

#[test]
fn a_constant_is_blamed_only_among_equals() {
    for (class, rest, is_blamed) in [
        ("c[3]", "t: P(x) -> Q(c1)", true),
        ("c[2]", "init P(C); t: P(x) -> if x != c2", true),
        ("{ann, bob, eve}", "init P(C); t: P(x) -> Q(eve)", true),
        ("1..4", "init P(C); t: P(x) -> Q(1)", true),
        ("c[3]", "never P(c1), Q(x)", true),
        (
            "cyclic c[4]",
            "init P(C), Q(c1); t: Q(x) -> Q(succ(x))",
            true,
        ),
        (
            "cyclic c[4]",
            "init P(C); t: P(x) -> Q(succ(x)) if x != c1",
            true,
        ),
        ("{yes, no}", "init P(C); t: P(yes) -> Q(no)", false),
        ("{idle, busy, done}", "init P(idle); t: P(x) -> Q(x)", false),
        ("0..3", "init P(C); t: P(x) -> Q(x + 1), Q(0)", false),
        ("cyclic 0..3", "init P(0); t: P(x) -> P(succ(x))", false),
        (
            "cyclic c[4]",
            "init P(C), Q(c1); t: Q(x) -> Q(succ(x)) if x != c4",
            false,
        ),
        (
            "cyclic c[4]",
            "init P(C), Q(c4); t: Q(x) -> Q(pred(x)) if x != c1",
            false,
        ),
        ("c[3]", "init P(c1); t: P(x) -> P(y) if x < y", false),
    ] {
        let text = format!("class C = {class}; var x, y : C; sys P, Q : C; {rest}");
        assert_eq!(loses_symmetry(&text), is_blamed, "{text}");
    }
}

#[test]
fn no_sound_model_is_said_to_lose_symmetry() {
    for folder in ["goals", "players", "protocols"] {
        let path = format!(
            "{}/../../benches/games/{folder}",
            env!("CARGO_MANIFEST_DIR")
        );
        let Ok(entries) = fs::read_dir(&path) else {
            return eprintln!("skipped: there is no {path}");
        };
        for path in entries.map(|entry| entry.unwrap().path()) {
            if path
                .extension()
                .is_some_and(|extension| extension == "hlpg")
            {
                let text = fs::read_to_string(&path).unwrap();
                let is_meant = text.contains("allow broken-symmetry");
                assert_eq!(loses_symmetry(&text), is_meant, "{path:?}");
            }
        }
    }
}

#[test]
fn a_file_allows_warnings_by_name() {
    let text = "sys P\nt: ->\nallow never-marked, isolated-transition\nallow from-a-later-release";
    let allowing = document(text);
    assert_eq!(allowing.warnings(), []);
    assert!(!allowing.allows("no-mode"));
    assert!(allowing.allows("never-marked"));
    let spanned = Vec::from_iter(allowing.allowed().map(|(_, span)| &text[span]));
    assert_eq!(
        spanned,
        [
            "never-marked",
            "isolated-transition",
            "from-a-later-release"
        ]
    );
    assert_eq!(document("sys P\nt: ->\nallow encoding").warnings().len(), 1);
    assert_refused("allow no-\nsys P", "", "expected the name of a warning");
}
