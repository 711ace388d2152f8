//! JSON to a [`Draft`]. An unknown field is an error, since it may be a misspelt one.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::frame::{NET, check_header, deserialize, name};
use crate::diagnostic::Result;
use crate::draft::{Draft, Flow, Node, Progress, Tokens};
use crate::source::Source;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Net<'a> {
    #[serde(rename = "format")]
    _format: &'a RawValue,
    #[serde(rename = "version")]
    _version: &'a RawValue,
    #[serde(default)]
    name: String,
    #[serde(borrow)]
    places: Vec<Place<'a>>,
    transitions: Vec<Transition<'a>>,
    #[serde(default)]
    never: Vec<Vec<Arc<'a>>>,
    #[serde(default)]
    progress: Vec<Goal<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Goal<'a> {
    #[serde(borrow)]
    whenever: Option<Vec<Arc<'a>>>,
    eventually: Vec<Vec<Arc<'a>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Place<'a> {
    #[serde(borrow)]
    name: &'a RawValue,
    label: Option<String>,
    #[serde(default)]
    env: bool,
    #[serde(default)]
    bad: bool,
    #[serde(default)]
    transient: bool,
    #[serde(default)]
    tokens: u32,
    process: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Transition<'a> {
    #[serde(borrow)]
    name: &'a RawValue,
    label: Option<String>,
    preset: Vec<Arc<'a>>,
    postset: Vec<Arc<'a>>,
    action: Option<&'a RawValue>,
    #[serde(default)]
    fair: bool,
    #[serde(default)]
    uncontrollable: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Arc<'a> {
    #[serde(borrow)]
    place: &'a RawValue,
    weight: Option<u32>,
}

pub(crate) fn parse(source: &Source) -> Result<Draft<'_>> {
    check_header(source, NET)?;
    let net: Net<'_> = deserialize(source)?;
    let mut draft = Draft {
        name: net.name.into(),
        ..Draft::default()
    };
    let optional = |raw: Option<&RawValue>| raw.map(|raw| name(source, raw)).transpose();
    for Place {
        name: raw,
        label,
        env,
        bad,
        transient,
        tokens,
        process,
    } in net.places
    {
        let name = name(source, raw)?;
        if tokens > 0 {
            draft.marking.push(Tokens {
                place: name.clone(),
                count: tokens,
            });
        }
        draft.places.push(Node {
            name,
            label: label.map(Into::into),
            env,
            bad,
            transient,
            process: optional(process)?,
            ..Node::default()
        });
    }
    let side = |arcs: &[Arc<'_>]| -> Result<Vec<_>> {
        let tokens = |Arc { place, weight }: &Arc<'_>| {
            Ok(Tokens {
                place: name(source, place)?,
                count: weight.unwrap_or(1),
            })
        };
        arcs.iter().map(tokens).collect()
    };
    for Transition {
        name: raw,
        label,
        preset,
        postset,
        action,
        fair,
        uncontrollable,
    } in net.transitions
    {
        let name = name(source, raw)?;
        let (inputs, outputs) = (side(&preset)?, side(&postset)?);
        draft.flows.push(Flow {
            transition: name.clone(),
            inputs,
            outputs,
        });
        draft.transitions.push(Node {
            name,
            label: label.map(Into::into),
            action: optional(action)?,
            fair,
            uncontrollable,
            ..Node::default()
        });
    }
    for combination in &net.never {
        draft.forbidden.push(side(combination)?);
    }
    for goal in &net.progress {
        draft.progress.push(Progress {
            trigger: goal.whenever.as_deref().map(side).transpose()?,
            alternatives: (goal.eventually.iter().map(|arcs| side(arcs))).collect::<Result<_>>()?,
        });
    }
    Ok(draft)
}
