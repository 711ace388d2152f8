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
    #[serde(skip_serializing_if = "Option::is_none")]
    process: Option<&'a str>,
    tokens: u32,
}

#[derive(Serialize)]
struct Transition<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    action: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    uncontrollable: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    fair: bool,
    preset: Vec<Arc<'a>>,
    postset: Vec<Arc<'a>>,
}

#[derive(Serialize)]
struct Goal<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    whenever: Option<Vec<Arc<'a>>>,
    eventually: Vec<Vec<Arc<'a>>>,
}

#[derive(Serialize)]
struct Arc<'a> {
    place: &'a str,
    weight: u32,
}

/// Writes a strategy, or any P/T net, as JSON with a format version. Every name, label, goal and
/// statement is kept as it is.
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
        process: net
            .process_of(place)
            .map(|process| net.process_name(process)),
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
        action: net.given_action(transition),
        uncontrollable: net.is_uncontrollable(transition),
        fair: net.is_fair(transition),
        preset: net.preset(transition).iter().map(arc).collect(),
        postset: net.postset(transition).iter().map(arc).collect(),
    });
    field(out, "transitions", transitions)?;
    if net.combinations().len() > 0 {
        let tokens = |combination| Vec::from_iter(net.combination(combination).iter().map(arc));
        field(out, "never", net.combinations().map(tokens))?;
    }
    if net.progress_goals().len() > 0 {
        let tokens = |bag: &[_]| Vec::from_iter(bag.iter().map(arc));
        let goal = |id| Goal {
            whenever: net.progress_goal(id).trigger().map(tokens),
            eventually: net.progress_goal(id).alternatives().map(tokens).collect(),
        };
        field(out, "progress", net.progress_goals().map(goal))?;
    }
    out.write_all(CLOSE)?;
    out.flush()
}
