//! A file means the same however it was saved, or the reader says why it cannot tell.

use petrisynth_formats::{Position, ReadErrorKind, WarningKind};

use crate::common::{document, meaning, refusal};

const SAMPLES: [&str; 3] = [
    "// one\nsys Tür\ninit Tür\nöffne: Tür ->\n",
    "// one\n.places\nTür\n.transitions öffne\n.flows öffne: {Tür} -> {}\n.initial_marking {Tür}\n",
    "<pnml><net>\n<place id=\"Tür\"><initialMarking><text>1</text></initialMarking></place>\n\
     <transition id=\"öffne\"/><arc source=\"Tür\" target=\"öffne\"/></net></pnml>\n",
];
const MEANT: [&str; 2] = ["Tür", "öffne: Tür ->"];

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

fn declaring(encoding: &str) -> String {
    format!(
        "<?xml version='1.0' encoding = '{encoding}'?>{}",
        SAMPLES[2]
    )
}

fn warnings(bytes: &[u8]) -> Vec<WarningKind> {
    document(bytes)
        .warnings()
        .iter()
        .map(|warning| warning.kind())
        .collect()
}

#[test]
fn marks_wide_codes_and_line_ends_change_nothing() {
    for sample in SAMPLES {
        for mark in ["", "\u{FEFF}"] {
            for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
                let text = format!("{mark}{}", sample.replace('\n', line_end));
                let saved: [Vec<u8>; 6] = [
                    text.clone().into_bytes(),
                    format!("{text}\u{1A}").into_bytes(),
                    text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                    text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                    text.chars()
                        .flat_map(|c| u32::from(c).to_le_bytes())
                        .collect(),
                    text.chars()
                        .flat_map(|c| u32::from(c).to_be_bytes())
                        .collect(),
                ];
                for bytes in saved {
                    assert_eq!(meaning(&bytes), MEANT);
                    assert_eq!(document(&bytes).source_text().text(), sample);
                    assert_eq!(warnings(&bytes), []);
                }
            }
        }
    }
}

#[test]
fn accents_may_be_decomposed() {
    for sample in SAMPLES {
        assert_eq!(
            meaning(sample.replacen('ü', "u\u{308}", 1).replace('ö', "o\u{308}")),
            MEANT
        );
    }
}

#[test]
fn a_guess_is_reported() {
    let undeclared = SAMPLES.map(latin1);
    for bytes in undeclared.into_iter().chain([
        latin1(&declaring("UTF-8")),
        declaring("ISO-8859-1").into_bytes(),
    ]) {
        assert_eq!(meaning(&bytes), MEANT);
        assert_eq!(warnings(&bytes), [WarningKind::Encoding]);
    }
}

#[test]
fn a_declared_encoding_is_followed() {
    for bytes in [
        latin1(&declaring("ISO-8859-1")),
        declaring("UTF-16").into_bytes(),
    ] {
        assert_eq!(meaning(&bytes), MEANT);
        assert_eq!(warnings(&bytes), []);
    }
    assert_eq!(meaning(latin1(&declaring("windows-1251")))[0], "Tьr");
}

#[test]
fn what_is_not_text_is_refused_with_its_cause() {
    let cases: [(&[u8], &str); 6] = [
        (
            b"sys T\xC3\xBCr\nsys T\xFCre",
            "line 2, column 6: this is not UTF-8, though other parts",
        ),
        (
            b"\xFF\xFEa\0\0\xD8b\0",
            "line 1, column 2: the file starts as UTF-16",
        ),
        (b"\xFF\xFEa\0b", "the file starts as UTF-16"),
        (b"sys a\0b", "line 1, column 6: a zero byte"),
        (b"\x1F\x8B\x08", "a gzip archive"),
        (&latin1(&declaring("runes")), "`runes` is unknown"),
    ];
    for (bytes, words) in cases {
        let error = refusal(bytes);
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(error.kind(), ReadErrorKind::Encoding);
    }
}

#[test]
fn positions_count_lines_and_characters() {
    let text = format!(
        "sys a // {}\n\n/* {} */",
        "é门".repeat(200),
        "x".repeat(700)
    );
    let document = document(&text);
    for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
        let lines: Vec<_> = text[..offset].split('\n').collect();
        let expected = Position {
            line: lines.len(),
            column: lines[lines.len() - 1].chars().count() + 1,
        };
        assert_eq!(document.source_text().position(offset), expected);
    }
}
