//! A P/T net as JSON, one node to a line.

use std::io::{self, BufWriter, Write};

use petrisynth_net::{PlaceId, PtNet};
use serde::Serialize;

use super::{FORMAT, VERSION};
use crate::decode::is_composed;

#[derive(Serialize)]
struct Place<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    env: bool,
    bad: bool,
    tokens: u32,
}

#[derive(Serialize)]
struct Transition<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    preset: Vec<Arc<'a>>,
    postset: Vec<Arc<'a>>,
}

#[derive(Serialize)]
struct Arc<'a> {
    place: &'a str,
    weight: u32,
}

/// Writes a strategy, or any P/T net, as JSON with a format version. Every name and label is kept
/// as it is.
///
/// # Errors
///
/// If `out` fails.
pub fn write_json(net: &PtNet, out: impl Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    write!(
        out,
        "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  \"name\": "
    )?;
    value(out, &net.name())?;
    let places = net.places().map(|place| Place {
        name: net.place_name(place),
        label: net.place_label(place),
        env: net.is_env(place),
        bad: net.is_bad(place),
        tokens: net.initial_tokens(place),
    });
    field(out, "places", places)?;
    let arc = |&(place, weight): &(PlaceId, u32)| Arc {
        place: net.place_name(place),
        weight,
    };
    let transitions = net.transitions().map(|transition| Transition {
        name: net.transition_name(transition),
        label: net.transition_label(transition),
        preset: net.preset(transition).iter().map(arc).collect(),
        postset: net.postset(transition).iter().map(arc).collect(),
    });
    field(out, "transitions", transitions)?;
    out.write_all(b"\n}\n")?;
    out.flush()
}

fn field(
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

fn value(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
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
