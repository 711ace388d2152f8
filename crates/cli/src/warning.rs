//! The names by which `--allow`, or an `allow` statement in a file, silences a warning.

use petrisynth::net::Lint;

pub(crate) const NEVER_FIRES: &str = "never-fires";
pub(crate) const REFUSED_BAD_STEP: &str = "refused-bad-step";
pub(crate) const SECOND_ENVIRONMENT_TOKEN: &str = "second-environment-token";
pub(crate) const SYSTEM_LOOP: &str = "system-loop";
pub(crate) const UNKNOWN_WARNING: &str = "unknown-warning";

/// Those of the readers and the writers.
const ABOUT_FILES: &[&str] = &[
    "encoding",
    "several-nets",
    "isolated-transition",
    "ignored",
    "incomplete",
    "goals-unknown-elsewhere",
    "outside-apt-grammar",
    "modes-renamed",
];

pub(crate) fn names() -> Vec<&'static str> {
    let own = [
        NEVER_FIRES,
        REFUSED_BAD_STEP,
        SECOND_ENVIRONMENT_TOKEN,
        SYSTEM_LOOP,
        UNKNOWN_WARNING,
    ];
    [Lint::NAMES, &own, ABOUT_FILES].concat()
}
