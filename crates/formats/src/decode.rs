//! Bytes to text: the one place that knows of encodings and line ends.
//!
//! A byte-order mark decides; then the zero bytes of UTF-16 and UTF-32; then valid UTF-8; then an
//! XML declaration. What is left is taken as Latin-1. Every guess is reported.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::diagnostic::{Fault, ReadError, ReadErrorKind, Shown, WarningKind, Warnings};
use crate::source::{Source, Span};

const RESAVE: &str = "save the file as UTF-8";

/// Signatures of files that are often mistaken for what they contain.
const ARCHIVES: [(&[u8], &str); 4] = [
    (b"\x1F\x8B", "a gzip archive"),
    (b"PK\x03\x04", "a zip archive"),
    (b"\xFD7zXZ", "an xz archive"),
    (b"\x28\xB5\x2F\xFD", "a zstd archive"),
];

/// A code whose units are wider than a byte.
#[derive(Clone, Copy)]
struct Wide {
    width: usize,
    big_endian: bool,
}

pub(crate) fn decode(bytes: &[u8]) -> Result<(Source, Warnings), ReadError> {
    if let Some((_, what)) = ARCHIVES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        let fault = Fault::new(
            ReadErrorKind::Encoding,
            None,
            format!("this is {what}, not text"),
        );
        return Err(fault.help("unpack it first").into_error(None));
    }
    let (text, guess) = match Wide::detect(bytes) {
        Some(wide) => (wide.decode(bytes)?, None),
        None => decode_narrow(bytes)?,
    };
    // Old DOS tools end a file with Ctrl-Z.
    let end = text.trim_end_matches(['\0', '\x1A']).len();
    if let Some(zero) = text[..end].find('\0') {
        return Err(refuse_after(
            &text[..zero],
            "a zero byte: this is not a text file",
        ));
    }
    let source = normalise(text, end);
    let mut warnings = Warnings::new(&source);
    if let Some(message) = guess {
        let first = source.text().char_indices().find(|(_, c)| !c.is_ascii());
        let span = first.map_or(Span::default(), |(at, c)| Span::new(at, at + c.len_utf8()));
        warnings.push(WarningKind::Encoding, span, message, RESAVE);
    }
    Ok((source, warnings))
}

/// The first `end` bytes, without byte-order marks in front, with `\n` for each line end, and with
/// accents composed, so that names which look the same are the same.
fn normalise(mut text: String, end: usize) -> Source {
    text.truncate(end);
    text.drain(..end - text.trim_start_matches('\u{FEFF}').len());
    if text.contains('\r') {
        // Converting to CRLF twice leaves two returns before the line feed.
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    if !text.is_ascii() && !is_nfc(&text) {
        text = text.nfc().collect();
    }
    Source::new(text)
}

/// An error at the character that follows `good`.
fn refuse_after(good: &str, message: &str) -> ReadError {
    let marker = char::REPLACEMENT_CHARACTER;
    let source = normalise(format!("{good}{marker}"), good.len() + marker.len_utf8());
    let end = source.text().len();
    let span = Span::new(end - marker.len_utf8(), end);
    Fault::new(ReadErrorKind::Encoding, Some(span), message)
        .help(RESAVE)
        .into_error(Some(&source))
}

impl Wide {
    /// Tells the code by its byte-order mark, or by the zero bytes of the ASCII characters that
    /// every format starts with.
    fn detect(bytes: &[u8]) -> Option<Self> {
        let (width, big_endian) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => (4, true),
            [0xFF, 0xFE, ..] | [1..=255, 0, ..] => (2, false),
            [0xFE, 0xFF, ..] | [0, 1..=255, ..] => (2, true),
            _ => return None,
        };
        Some(Self { width, big_endian })
    }

    fn decode(self, bytes: &[u8]) -> Result<String, ReadError> {
        let units = bytes.chunks_exact(self.width);
        // A tool that writes single bytes may have appended a line end.
        let cut_short = !units.remainder().trim_ascii().is_empty();
        let push = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        let values = units.map(|unit| match self.big_endian {
            true => unit.iter().fold(0, push),
            false => unit.iter().rev().fold(0, push),
        });
        let mut text = String::with_capacity(bytes.len() / self.width);
        let mut keep = |c: Option<char>| c.map(|c| text.push(c));
        let whole = match self.width {
            2 => char::decode_utf16(values.map(|v| v as u16)).try_for_each(|c| keep(c.ok())),
            _ => values.map(char::from_u32).try_for_each(keep),
        };
        if whole.is_none() || cut_short {
            let bits = 8 * self.width;
            let message = format!("the file starts as UTF-{bits}, but is not UTF-{bits} here");
            return Err(refuse_after(&text, &message));
        }
        Ok(text)
    }
}

/// Decodes an encoding that extends ASCII. Also returns what was guessed, if anything.
fn decode_narrow(bytes: &[u8]) -> Result<(String, Option<String>), ReadError> {
    let label = declared_label(bytes);
    // Bytes in which the declaration is legible are not UTF-16, whatever it says.
    let declared = label
        .and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .filter(|encoding| encoding.output_encoding() != UTF_8);
    let label = Shown(label.unwrap_or_default());
    let valid = match (std::str::from_utf8(bytes), declared) {
        (Ok(text), Some(encoding)) if encoding.is_ascii_compatible() => {
            let message = format!("the file declares the encoding {label}, but was read as UTF-8");
            return Ok((text.to_owned(), (!text.is_ascii()).then_some(message)));
        }
        (Ok(text), None) => return Ok((text.to_owned(), None)),
        (Ok(text), Some(_)) => text,
        (Err(_), _) => bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()),
    };
    if let Some(encoding) = declared {
        let (text, malformed) = encoding.decode_without_bom_handling(bytes);
        if malformed {
            let good = text
                .split(char::REPLACEMENT_CHARACTER)
                .next()
                .unwrap_or_default();
            return Err(refuse_after(
                good,
                &format!("this is not {label}, as the file declares"),
            ));
        }
        return Ok((text.into_owned(), None));
    }
    if !label.0.is_empty() && Encoding::for_label_no_replacement(label.0.as_bytes()).is_none() {
        return Err(refuse_after(
            valid,
            &format!("the declared encoding {label} is unknown"),
        ));
    }
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return Err(refuse_after(
            valid,
            "this is not UTF-8, though other parts of the file are",
        ));
    }
    let text = WINDOWS_1252
        .decode_without_bom_handling(bytes)
        .0
        .into_owned();
    Ok((
        text,
        Some("the file is not UTF-8, and was read as Latin-1 (Windows-1252)".to_owned()),
    ))
}

/// The encoding that an XML declaration names.
fn declared_label(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = std::str::from_utf8(rest.split(|&byte| byte == b'>').next()?).ok()?;
    declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)
}

/// Whether decoding leaves a name as it is, whatever sign stands before it. A writer must escape the
/// others beyond ASCII.
pub(crate) fn is_composed(name: &str) -> bool {
    name.is_ascii() || is_nfc(name) && !name.starts_with(is_combining_mark)
}
