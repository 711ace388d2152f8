//! JSON to a [`Draft`]. An unknown field is an error, since it may be a misspelt one.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{FORMAT, VERSION};
use crate::diagnostic::{Fault, Result, Shown};
use crate::draft::{Draft, Flow, Name, Node, Tokens};
use crate::source::{Source, Span};

/// What every version has. Names stay raw, so that their place in the text is known.
#[derive(Deserialize)]
struct Header<'a> {
    #[serde(borrow)]
    format: &'a RawValue,
    version: &'a RawValue,
}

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
    tokens: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Transition<'a> {
    #[serde(borrow)]
    name: &'a RawValue,
    label: Option<String>,
    preset: Vec<Arc<'a>>,
    postset: Vec<Arc<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Arc<'a> {
    #[serde(borrow)]
    place: &'a RawValue,
    weight: Option<u32>,
}

pub(crate) fn parse(source: &Source) -> Result<Draft<'_>> {
    let header: Header<'_> = deserialize(source)?;
    let format = name(source, header.format)?;
    if format.text != FORMAT {
        let message = format!(
            "expected the format `{FORMAT}`, found {}",
            Shown(&format.text)
        );
        return Err(Fault::malformed(format.span, message));
    }
    let version = header.version.get();
    if serde_json::from_str::<f64>(version).ok() != Some(VERSION as f64) {
        let message = format!("version {} of the format is not supported", Shown(version));
        return Err(Fault::unsupported(source.span_of(version), message)
            .help(format!("this release reads version {VERSION}")));
    }

    let net: Net<'_> = deserialize(source)?;
    let mut draft = Draft {
        name: net.name.into(),
        ..Draft::default()
    };
    for Place {
        name: raw,
        label,
        env,
        bad,
        tokens,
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
            ..Node::default()
        });
    }
    Ok(draft)
}

fn deserialize<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T> {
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
fn name<'a>(source: &'a Source, raw: &RawValue) -> Result<Name<'a>> {
    let span = source.span_of(raw.get());
    let written = &source.text()[span.range()];
    serde_json::from_str::<&str>(written)
        .map(|text| Name::new(text, span))
        .or_else(|_| serde_json::from_str::<String>(written).map(|text| Name::new(text, span)))
        .map_err(|_| Fault::expected(span, "a string", written))
}
