//! The kinds of game that can be asked for.

use super::survey::Survey;
use crate::{ClassViolation, PtNet};

/// What [`game_of_kind`](super::game_of_kind) promises of its games, and of all that they shrink to.
///
/// A game is *in the class* if it is safe, never has two environment tokens, and the system cannot
/// run for ever by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GameKind {
    /// In the class and without goals, and every play ends. Many hide a race.
    Finite,
    /// In the class and without goals, and some play is endless. Many hide a race or need memory.
    Endless,
    /// In the class, with a forbidden combination and no transient place. Many reach the
    /// combination only if the system does not move first.
    Forbidden,
    /// In the class, with a transient place. Many are lost only in an endless play.
    Transient,
    /// Safe and with one environment player, but the system can run for ever. Some have goals.
    SystemLoop,
    /// Safe, with several environment players, and every play ends. Some have goals.
    FinitePlayers,
    /// Safe, with several environment players, and some play is endless. Some have goals.
    EndlessPlayers,
    /// Any game. Most leave the class, and some are not safe or have a transition without a preset.
    Any,
}

impl GameKind {
    /// All kinds.
    pub const ALL: &[Self] = &[
        Self::Finite,
        Self::Endless,
        Self::Forbidden,
        Self::Transient,
        Self::SystemLoop,
        Self::FinitePlayers,
        Self::EndlessPlayers,
        Self::Any,
    ];

    /// The ways in which its games may leave the class.
    pub(super) fn allowed(self) -> &'static [ClassViolation] {
        use ClassViolation::{SystemLoop, TwoEnv, Unsafe};
        match self {
            Self::Finite | Self::Endless | Self::Forbidden | Self::Transient => &[],
            Self::SystemLoop => &[SystemLoop],
            Self::FinitePlayers | Self::EndlessPlayers => &[SystemLoop, TwoEnv],
            Self::Any => &[SystemLoop, TwoEnv, Unsafe],
        }
    }

    pub(super) fn admits(self, game: &PtNet, survey: &Survey) -> bool {
        let leaves_by = |violation| survey.violations.contains(&violation);
        let has_transient = !game.transient_places().is_empty();
        survey
            .violations
            .iter()
            .all(|violation| self.allowed().contains(violation))
            && match self {
                Self::Finite => !game.has_goals() && !survey.is_endless,
                Self::Endless => !game.has_goals() && survey.is_endless,
                Self::Forbidden => game.has_goals() && !has_transient,
                Self::Transient => has_transient,
                Self::SystemLoop => leaves_by(ClassViolation::SystemLoop),
                Self::FinitePlayers => leaves_by(ClassViolation::TwoEnv) && !survey.is_endless,
                Self::EndlessPlayers => leaves_by(ClassViolation::TwoEnv) && survey.is_endless,
                Self::Any => true,
            }
    }
}
