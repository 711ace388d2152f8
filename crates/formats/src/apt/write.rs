//! A P/T net as APT.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use petrisynth_net::{PlaceId, PtNet};

use super::keys::{GLOBAL_SAFETY, LOCAL_SAFETY, SPELLING};
use crate::names::{node_names, sanitise};
use crate::scan::is_number;

/// Writes a P/T game or a strategy as APT, in the dialect of ADAM.
///
/// Labels go in the attribute `label`, and a transient place has `transient="true"`. Forbidden
/// combinations are the `.final_markings` of a game with the condition `GLOBAL_SAFETY`.
///
/// APT's identifiers are ASCII. A node with another name gets an identifier like it, and its name in
/// the attribute `spelling`, from which [`read`](crate::read) restores it. Strings have no escapes,
/// so `"` becomes `'` in a label or the net's name, and `_` in a node's name.
///
/// # Errors
///
/// If `out` fails.
pub fn write_apt(net: &PtNet, out: impl Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let identifiers = node_names(net, identifier);
    let (places, transitions) = identifiers.split_at(net.place_count());
    let spellings = node_names(net, one_line);
    let spelling = |node: usize| Some(&*spellings[node]).filter(|&name| name != identifiers[node]);

    let is_global = net.combinations().len() > 0;
    let condition = if is_global {
        GLOBAL_SAFETY
    } else {
        LOCAL_SAFETY
    };
    writeln!(out, ".name \"{}\"", string(net.name()))?;
    writeln!(
        out,
        ".type LPN\n.options\ncondition=\"{condition}\"\n\n.places"
    )?;
    for (place, name) in net.places().zip(places) {
        let attributes = [
            ("env", net.is_env(place).then_some("true")),
            ("bad", net.is_bad(place).then_some("true")),
            ("transient", net.is_transient(place).then_some("true")),
            ("label", net.place_label(place)),
            (SPELLING, spelling(place.index())),
        ];
        node(out, name, &attributes)?;
    }
    out.write_all(b"\n.transitions\n")?;
    for (transition, name) in net.transitions().zip(transitions) {
        let attributes = [
            ("label", net.transition_label(transition)),
            (SPELLING, spelling(places.len() + transition.index())),
        ];
        node(out, name, &attributes)?;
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
    if is_global {
        out.write_all(b"\n.final_markings\n")?;
    }
    for combination in net.combinations() {
        multiset(out, places, net.combination(combination))?;
        out.write_all(b"\n")?;
    }
    out.flush()
}

/// `name` as an identifier or a number of APT's grammar, in which the types of net are keywords.
fn identifier(name: &str) -> Cow<'_, str> {
    let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_';
    let starts_well = |word: &str| {
        is_number(word) || (word.starts_with(is_letter) && !matches!(word, "PN" | "LPN"))
    };
    sanitise(name, |c| is_letter(c) || c.is_ascii_digit(), starts_well)
}

/// The inside of a string that stands for `text`.
fn string(text: &str) -> Cow<'_, str> {
    if text.contains(['"', '\0']) {
        text.replace('"', "'").replace('\0', "\u{FFFD}").into()
    } else {
        text.into()
    }
}

/// `name` as a string of one line, which reading leaves as it is.
fn one_line(name: &str) -> Cow<'_, str> {
    sanitise(
        name,
        |c| c != '"' && !c.is_control(),
        |name| !name.is_empty(),
    )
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
