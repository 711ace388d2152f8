//! What the benchmarks share.

pub mod states;

use std::error::Error;

use petrisynth::Example;
use petrisynth::formats::{ReadOptions, read};
use petrisynth::net::{Control, RepresentedNet};

/// A bundled game, with settings such as `m=3,o=2`.
///
/// # Errors
///
/// If there is no such family or parameter, or if the game is too large.
pub fn family(name: &str, settings: &str) -> Result<RepresentedNet, Box<dyn Error>> {
    let text = Example::named(name).ok_or("no such family")?.text();
    let mut settings = settings.split_terminator(',');
    let options = settings.try_fold(ReadOptions::new(), ReadOptions::with_assignment)?;
    let document = read(text.as_bytes(), &options)?;
    Ok(RepresentedNet::new(document.net(), &Control::default())?)
}
