//! What all our JSON files share: the fields `format` and `version`, lists with an item to a line,
//! and errors with positions.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::decode::is_composed;
use crate::diagnostic::{Fault, Result, Shown};
use crate::source::{Source, Span};
use crate::symbols::Name;

/// The field `format` of a P/T net.
pub(super) const NET: &str = "petrisynth-pt-net";
/// The field `format` of a refutation.
pub(super) const REFUTATION: &str = "petrisynth-refutation";
const VERSION: u64 = 1;

/// What every format and version has. Values stay raw, so that their place in the text is known.
#[derive(Deserialize)]
struct Header<'a> {
    #[serde(borrow)]
    format: &'a RawValue,
    version: &'a RawValue,
}

/// Refuses a file of another format than `expected`, or of an unknown version.
pub(super) fn check_header(source: &Source, expected: &str) -> Result<()> {
    let header: Header<'_> = deserialize(source)?;
    let format = name(source, header.format)?;
    if format.text != expected {
        let message = format!(
            "expected the format `{expected}`, found {}",
            Shown(&format.text)
        );
        let fault = Fault::malformed(format.span, message);
        return Err(match &*format.text {
            NET => fault.help("this file is a net, not a refutation"),
            REFUTATION => fault.help("this file is a refutation, not a net"),
            _ => fault,
        });
    }
    let version = header.version.get();
    if serde_json::from_str::<f64>(version).ok() != Some(VERSION as f64) {
        let message = format!("version {} of the format is not supported", Shown(version));
        return Err(Fault::unsupported(source.span_of(version), message)
            .help(format!("this release reads version {VERSION}")));
    }
    Ok(())
}

pub(super) fn deserialize<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T> {
    let text = source.text();
    serde_json::from_str(text).map_err(|error| {
        // The parser's columns count bytes.
        let lines = text
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1));
        let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let start = (0..=offset)
            .rfind(|&at| text.is_char_boundary(at))
            .unwrap_or(0);
        let width = text[start..].chars().next().map_or(0, char::len_utf8);
        let message = error.to_string();
        let cause = message
            .rsplit_once(" at line ")
            .map_or(&*message, |(cause, _)| cause);
        Fault::malformed(
            Span::new(start, start + width),
            format!("malformed JSON: {cause}"),
        )
    })
}

/// The string that `raw`, a part of `source`, stands for.
pub(super) fn name<'a>(source: &'a Source, raw: &RawValue) -> Result<Name<'a>> {
    let span = source.span_of(raw.get());
    let written = &source.text()[span.range()];
    serde_json::from_str::<&str>(written)
        .map(|text| Name::new(text, span))
        .or_else(|_| serde_json::from_str::<String>(written).map(|text| Name::new(text, span)))
        .map_err(|_| Fault::expected(span, "a string", written))
}

/// Starts a file, up to the value of its version.
pub(super) fn open(out: &mut impl Write, format: &str) -> io::Result<()> {
    write!(
        out,
        "{{\n  \"format\": \"{format}\",\n  \"version\": {VERSION}"
    )
}

pub(super) const CLOSE: &[u8] = b"\n}\n";

/// Writes a further field, whose value is a list.
pub(super) fn field(
    out: &mut impl Write,
    key: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    for (at, item) in items.enumerate() {
        out.write_all(if at == 0 { b"\n    " } else { b",\n    " })?;
        value(out, &item)?;
    }
    out.write_all(b"\n  ]")
}

/// Writes a value. Text that reading would normalise is escaped, and so comes back as it was.
pub(super) fn value(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let text = serde_json::to_string(value)?;
    if is_composed(&text) {
        return out.write_all(text.as_bytes());
    }
    text.encode_utf16()
        .try_for_each(|unit| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => out.write_all(&[byte]),
            _ => write!(out, "\\u{unit:04x}"),
        })
}
