//! The ways in which a game can leave the class that the solver decides.

use std::fmt;

use crate::id::PlaceId;
use crate::pt::net::PtNet;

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
    /// The first violation that a marking shows by itself.
    #[inline]
    pub(crate) fn of(net: &PtNet, marked: &[(PlaceId, u32)]) -> Option<Self> {
        if marked.iter().any(|&(_, count)| count > 1) {
            return Some(Self::Unsafe);
        }
        let mut environment = marked.iter().filter(|&&(place, _)| net.is_env(place));
        environment.nth(1).map(|_| Self::TwoEnv)
    }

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
