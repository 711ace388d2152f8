//! A refutation as JSON: plays of a P/T game, each a list of names of transitions.

use std::io::{self, BufWriter, Write};

use petrisynth_net::{PtNet, TransitionId};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::frame::{CLOSE, REFUTATION, check_header, deserialize, field, name, open};
use crate::diagnostic::{Fault, ReadErrorKind, Result, Shown};
use crate::source::Source;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Refutation<'a> {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(rename = "version")]
    _version: IgnoredAny,
    #[serde(borrow)]
    plays: Vec<Vec<&'a RawValue>>,
}

pub(crate) fn is_refutation(source: &Source) -> bool {
    #[derive(Deserialize)]
    struct Tagged {
        format: String,
    }
    serde_json::from_str(source.text()).is_ok_and(|Tagged { format }| format == REFUTATION)
}

pub(crate) fn parse_refutation(source: &Source, game: &PtNet) -> Result<Vec<Vec<TransitionId>>> {
    check_header(source, REFUTATION)?;
    let Refutation { plays, .. } = deserialize(source)?;
    let transition = |raw: &&RawValue| {
        let name = name(source, raw)?;
        game.find_transition(&name.text).ok_or_else(|| {
            let message = format!("the game has no transition {}", Shown(&name.text));
            let known = game.transitions().map(|t| game.transition_name(t));
            Fault::new(ReadErrorKind::OtherGame, Some(name.span), message)
                .suggest(&name.text, known)
                .help("is the refutation for another game, or for other parameters?")
        })
    };
    (plays
        .iter()
        .map(|play| play.iter().map(transition).collect()))
    .collect()
}

/// Writes firing sequences of `game` as a refutation, one play to a line.
///
/// # Errors
///
/// If `out` fails.
///
/// # Panics
///
/// If a play has a transition that the game does not have.
pub fn write_refutation(
    game: &PtNet,
    plays: &[impl AsRef<[TransitionId]>],
    out: impl Write,
) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let names =
        |play: &[TransitionId]| Vec::from_iter(play.iter().map(|&t| game.transition_name(t)));
    open(out, REFUTATION)?;
    field(out, "plays", plays.iter().map(|play| names(play.as_ref())))?;
    out.write_all(CLOSE)?;
    out.flush()
}
