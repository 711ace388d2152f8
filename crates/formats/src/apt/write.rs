//! A P/T net as APT.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use petrisynth_net::{PlaceId, PtNet};

use crate::names::{node_names, sanitise};
use crate::scan::is_word_char;

/// Writes a P/T game or a strategy as APT, in the dialect of ADAM. Labels go in the attribute `label`.
///
/// APT cannot quote a name or escape a character. So a sign that a node's name cannot hold becomes
/// `_`, with a suffix if names then clash, and `"` in a label or in the net's name becomes `'`. The
/// names of a represented net never need either.
///
/// # Errors
///
/// If `out` fails.
pub fn write_apt(net: &PtNet, out: impl Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let names = node_names(net, |name| {
        sanitise(name, is_word_char, |name| !name.is_empty())
    });
    let (places, transitions) = names.split_at(net.place_count());

    writeln!(out, ".name \"{}\"", string(net.name()))?;
    out.write_all(b".type LPN\n.options\ncondition=\"A_SAFETY\"\n\n.places\n")?;
    for (place, name) in net.places().zip(places) {
        let attributes = [
            ("env", net.is_env(place).then_some("true")),
            ("bad", net.is_bad(place).then_some("true")),
            ("label", net.place_label(place)),
        ];
        node(out, name, &attributes)?;
    }
    out.write_all(b"\n.transitions\n")?;
    for (transition, name) in net.transitions().zip(transitions) {
        node(out, name, &[("label", net.transition_label(transition))])?;
    }
    out.write_all(b"\n.flows\n")?;
    for (transition, name) in net.transitions().zip(transitions) {
        write!(out, "{name}: ")?;
        multiset(out, places, net.preset(transition))?;
        out.write_all(b" -> ")?;
        multiset(out, places, net.postset(transition))?;
        out.write_all(b"\n")?;
    }
    out.write_all(b"\n.initial_marking ")?;
    multiset(out, places, net.initial_marking().marked())?;
    out.write_all(b"\n")?;
    out.flush()
}

/// The inside of a string that stands for `text`.
fn string(text: &str) -> Cow<'_, str> {
    if text.contains(['"', '\0']) {
        text.replace('"', "'").replace('\0', "\u{FFFD}").into()
    } else {
        text.into()
    }
}

fn node(out: &mut impl Write, name: &str, attributes: &[(&str, Option<&str>)]) -> io::Result<()> {
    out.write_all(name.as_bytes())?;
    let (mut before, mut end) = ("[", "\n");
    for (key, value) in attributes {
        if let Some(value) = value {
            write!(out, "{before}{key}=\"{}\"", string(value))?;
            (before, end) = (", ", "]\n");
        }
    }
    out.write_all(end.as_bytes())
}

fn multiset(
    out: &mut impl Write,
    names: &[Cow<'_, str>],
    tokens: &[(PlaceId, u32)],
) -> io::Result<()> {
    out.write_all(b"{")?;
    for (at, &(place, count)) in tokens.iter().enumerate() {
        if at > 0 {
            out.write_all(b", ")?;
        }
        if count != 1 {
            write!(out, "{count}*")?;
        }
        out.write_all(names[place.index()].as_bytes())?;
    }
    out.write_all(b"}")
}
