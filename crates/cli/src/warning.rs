//! The names by which `--allow`, or an `allow` statement in a file, silences a warning.

use petrisynth::formats::{Caveat, WarningKind};
use petrisynth::net::Lint;

pub(crate) const ENVIRONMENT_MEMORY: &str = "environment-memory";
pub(crate) const MISSING_FAIRNESS: &str = "missing-fairness";
pub(crate) const MISSING_KNOWLEDGE: &str = "missing-knowledge";
pub(crate) const NEVER_FIRES: &str = "never-fires";
pub(crate) const REFUSED_BAD_STEP: &str = "refused-bad-step";
pub(crate) const SECOND_ENVIRONMENT_TOKEN: &str = "second-environment-token";
pub(crate) const SYSTEM_LOOP: &str = "system-loop";
pub(crate) const UNKNOWN_WARNING: &str = "unknown-warning";

pub(crate) fn names() -> Vec<&'static str> {
    let own = [
        ENVIRONMENT_MEMORY,
        MISSING_FAIRNESS,
        MISSING_KNOWLEDGE,
        NEVER_FIRES,
        REFUSED_BAD_STEP,
        SECOND_ENVIRONMENT_TOKEN,
        SYSTEM_LOOP,
        UNKNOWN_WARNING,
    ];
    [Lint::NAMES, &own, WarningKind::NAMES, Caveat::NAMES].concat()
}
