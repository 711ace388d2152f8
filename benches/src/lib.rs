//! What the benchmarks share.

pub mod protocol;
pub mod states;

use std::error::Error;

use petrisynth::Example;
use petrisynth::formats::{ReadOptions, read};
use petrisynth::net::{Control, RepresentedNet};

/// What a benchmark gives, or why it could not run.
pub type Result<T, E = Box<dyn Error>> = std::result::Result<T, E>;

/// A bundled game, with settings such as `m=3,o=2`.
///
/// # Errors
///
/// If there is no such family or parameter, or if the game is too large.
pub fn family(name: &str, settings: &str) -> Result<RepresentedNet> {
    expand(
        Example::named(name).ok_or("no such family")?.text(),
        settings,
    )
}

/// The game in a text, with such settings.
///
/// # Errors
///
/// If the text or a setting is wrong, or if the game is too large.
pub fn expand(text: &str, settings: &str) -> Result<RepresentedNet> {
    let mut settings = settings.split_terminator(',');
    let options = settings.try_fold(ReadOptions::new(), ReadOptions::with_assignment)?;
    let document = read(text.as_bytes(), &options)?;
    Ok(RepresentedNet::new(document.net(), &Control::default())?)
}

/// The rows of a table with a heading, each with `N` cells.
///
/// # Errors
///
/// If the file cannot be read, or a row has another number of cells.
pub fn rows<const N: usize>(file: &str) -> Result<Vec<[String; N]>> {
    let table = std::fs::read_to_string(file)?;
    let cells = |line: &str| {
        let cells = Vec::from_iter(line.split('\t').map(str::to_owned));
        (cells.try_into()).map_err(|_| format!("{file}: `{line}` has not {N} cells").into())
    };
    table.lines().skip(1).map(cells).collect()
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
