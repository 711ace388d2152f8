//! The file of a refutation.

use petrisynth_formats::{
    ReadError, ReadErrorKind, ReadOptions, is_refutation, read_refutation, write_json,
    write_refutation,
};
use petrisynth_net::{PtNet, PtNetBuilder, TransitionId};

use crate::common::{assert_refused, written};

const FILE: &str = r#"{
  "format": "petrisynth-refutation",
  "version": 1,
  "plays": [
    ["show","say \"ö\""],
    [],
    ["show"]
  ]
}
"#;

fn game() -> PtNet {
    let mut builder = PtNetBuilder::new("");
    builder.add_place("Hidden");
    builder.add_transition("show");
    builder.add_transition("say \"ö\"");
    builder.build().unwrap()
}

fn plays(text: impl AsRef<[u8]>) -> Result<Vec<Vec<TransitionId>>, ReadError> {
    read_refutation(text.as_ref(), &game(), &ReadOptions::new())
}

#[test]
fn the_stored_refutation_is_read_and_written() {
    let [show, say] = [0, 1].map(TransitionId::new);
    let expected = [vec![show, say], vec![], vec![show]];
    assert_eq!(
        written(|out| write_refutation(&game(), &expected, out)),
        FILE
    );
    let wide = Vec::from_iter(FILE.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [FILE.as_bytes(), &wide] {
        assert!(is_refutation(bytes));
        assert_eq!(plays(bytes).unwrap(), expected);
    }
}

#[test]
fn a_refutation_is_told_from_a_net() {
    let net = written(|out| write_json(&game(), out));
    for other in [&net, ".places a", "", "{\"plays\": []}"] {
        assert!(!is_refutation(other.as_bytes()), "{other}");
        assert!(plays(other).is_err(), "{other}");
    }
    assert!(is_refutation(FILE.replace("1,", "2,").as_bytes()));
    assert_refused(FILE, "\"petrisynth-refutation\"", "a refutation, not a net");
}

#[test]
fn slips_are_refused_where_they_stand() {
    use ReadErrorKind::{Malformed, OtherGame, Unsupported};
    for (from, to, kind, line, words) in [
        (
            "[\"show\"]",
            "[\"shwo\"]",
            OtherGame,
            7,
            "did you mean `show`?",
        ),
        ("[]", "[\"Hidden\"]", OtherGame, 6, "no transition `Hidden`"),
        ("[]", "[7]", Malformed, 6, "expected a string"),
        ("[]", "\"show\"", Malformed, 6, "expected a sequence"),
        ("plays", "play", Malformed, 4, "unknown field `play`"),
        ("1,", "2,", Unsupported, 3, "version `2`"),
    ] {
        let error = plays(FILE.replace(from, to)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        let found = error.diagnostic().position().unwrap().line;
        assert_eq!((error.kind(), found), (kind, line), "{error}");
    }
}
