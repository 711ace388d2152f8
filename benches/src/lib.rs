//! What the benchmarks share.

pub mod protocol;
pub mod states;

use std::error::Error;

use petrisynth::Example;
use petrisynth::formats::{ReadOptions, read};
use petrisynth::net::{Control, RepresentedNet};

/// What a benchmark gives, or why it could not run.
pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A bundled game, with settings such as `m=3,o=2`.
///
/// # Errors
///
/// If there is no such family or parameter, or if the game is too large.
pub fn family(name: &str, settings: &str) -> Result<RepresentedNet> {
    let text = Example::named(name).ok_or("no such family")?.text();
    let mut settings = settings.split_terminator(',');
    let options = settings.try_fold(ReadOptions::new(), ReadOptions::with_assignment)?;
    let document = read(text.as_bytes(), &options)?;
    Ok(RepresentedNet::new(document.net(), &Control::default())?)
}

/// The peak resident set of this process so far. It is not a number except on Linux.
pub fn peak_bytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
    1024.0 * kibibytes.unwrap_or(f64::NAN)
}

/// A ratio of at least 10, rounded to its first two digits.
pub fn two_digits(ratio: f64) -> String {
    let unit = 10_f64.powf(ratio.log10().floor() - 1.0);
    format!("{:.0}", (ratio / unit).round() * unit)
}
