//! The tuned numbers of the crate. None of them can make a verdict wrong.
//!
//! The weights of the engines stand beside them, in `engines`.

/// The steps in which the search decides most games, before the learner starts: a fifth of a second.
pub(crate) const HEAD_START: u64 = 20_000_000;
/// The steps in which the search decides small games, before a lead is tried.
pub(crate) const LEAD_HANDICAP: u64 = 400_000;
/// The steps in which the search may still replace a learner's win that needs a system loop by one
/// that comes to rest: about a quarter of a minute.
pub(crate) const LOOP_PENALTY: u64 = 1_500_000_000;

/// The steps that the last check may take beyond those that went into the strategy: about a second.
pub(crate) const CHECKING_EFFORT: u64 = 100_000_000;

/// The most steps for a side question, such as a part of a diagnosis, a variant of a slow game, or
/// whether a loss takes an endless play: a few seconds.
pub(crate) const LONG_EFFORT: u64 = 300_000_000;
/// The steps for a hint once the verdict stands, and for a losing play to fall back on: a third of a second.
pub(crate) const SHORT_EFFORT: u64 = 30_000_000;
/// The steps for asking whether a win needs the environment's memory, beyond a sixteenth of those that it took.
pub(crate) const WIN_EFFORT: u64 = 300_000;
/// The same where the environment has one token, which seldom stands for a wire.
pub(crate) const LONE_PLAYER_EFFORT: u64 = 10_000;
