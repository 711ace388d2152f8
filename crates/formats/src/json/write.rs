//! A P/T net as JSON, one node to a line.

use std::io::{self, BufWriter, Write};

use petrisynth_net::{PlaceId, PtNet};
use serde::Serialize;

use super::frame::{CLOSE, NET, field, open, value};

#[derive(Serialize)]
struct Place<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    env: bool,
    bad: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    transient: bool,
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

/// Writes a strategy, or any P/T net, as JSON with a format version. Every name, label and goal is
/// kept as it is.
///
/// # Errors
///
/// If `out` fails.
pub fn write_json(net: &PtNet, out: impl Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    open(out, NET)?;
    out.write_all(b",\n  \"name\": ")?;
    value(out, &net.name())?;
    let places = net.places().map(|place| Place {
        name: net.place_name(place),
        label: net.place_label(place),
        env: net.is_env(place),
        bad: net.is_bad(place),
        transient: net.is_transient(place),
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
    if net.combinations().len() > 0 {
        let tokens = |combination| Vec::from_iter(net.combination(combination).iter().map(arc));
        field(out, "never", net.combinations().map(tokens))?;
    }
    out.write_all(CLOSE)?;
    out.flush()
}
