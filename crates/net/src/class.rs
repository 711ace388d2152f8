//! The ways in which a game can leave the class that the solver decides.

use std::fmt;

/// What takes a play outside the class of safe games with one environment player and no loop of
/// the system alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum ClassViolation {
    /// A place holds two tokens.
    Unsafe,
    /// The environment's places hold two tokens.
    TwoEnv,
    /// The system can move for ever without the environment.
    SystemLoop,
}

impl ClassViolation {
    /// The short name: `unsafe`, `two-env` or `system-loop`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unsafe => "unsafe",
            Self::TwoEnv => "two-env",
            Self::SystemLoop => "system-loop",
        }
    }
}

impl fmt::Display for ClassViolation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unsafe => "a place holds two tokens",
            Self::TwoEnv => "there are two environment tokens",
            Self::SystemLoop => "the system can loop without the environment",
        })
    }
}

impl std::error::Error for ClassViolation {}
