//! The tuned numbers. They decide what is tried and for how long, and never whether a strategy wins.
//!
//! The effort that a caller can choose is in [`Options`](crate::Options).

// Racing for a net

/// The cost that the exact translation may reach before another way starts.
pub(crate) const EXACT_HEAD_START: u64 = 4_000_000;
/// Once there is a net, the other ways go on for so many steps for each node, and for each copy of a
/// place but the first, since they may save those.
pub(crate) const STEPS_FOR_A_NODE: u64 = 10_000;
pub(crate) const STEPS_FOR_A_COPY: u64 = 500_000;
/// A net with very many copies is slow to shrink and to check. So they may go beyond the effort, for so
/// many steps a copy, and up to so many times as long.
pub(crate) const STEPS_FOR_BULK: u64 = 50_000;
pub(crate) const BULK_PATIENCE: u64 = 16;

// Shrinking

/// The steps for merging equivalent copies, which needs no check, and so many more for each node and arc.
pub(crate) const EQUIVALENCE: u64 = 30_000_000;
pub(crate) const EQUIVALENCE_PER_ELEMENT: u64 = 3_000;
/// About how many trials a merge may make, and the fewest that each copy gets in any case.
pub(crate) const MERGE_TRIALS: usize = 1_000_000;
pub(crate) const FEWEST_TRIALS_PER_COPY: usize = 8;
/// The sample plays together have so many firings for each transition of the strategy.
pub(crate) const SAMPLES_PER_FIRING: usize = 6;
/// How often the cycle of a flaw is repeated at most, waiting for the strategy to part from it.
pub(crate) const CYCLE_PASSES: usize = 32;

// High-level strategies

/// A guess with so many times the game's transitions is compared with the listing.
pub(crate) const LONG_GUESS: usize = 3;
/// The steps by which each vocabulary starts ahead of the next, and so many for each arc of the game.
pub(crate) const WORDS_HEAD_START: u64 = 3_000_000;
pub(crate) const WORDS_HEAD_START_PER_ARC: u64 = 300;
/// So many times the effort may go into checking, at the game's own size, what has won at another.
pub(crate) const PATIENCE: u64 = 50;
/// The steps in which the learner looks for a guess's losses before that is written down and checked,
/// and so many more for each arc of the game.
pub(crate) const TRIAL: u64 = 3_000_000;
pub(crate) const TRIAL_PER_ARC: u64 = 50;
/// The most plays in a sample of a strategy.
pub(crate) const SAMPLE_PLAYS: usize = 12;
/// The most rounds in one play of a plan.
pub(crate) const PLAN_ROUNDS: usize = 40;
/// The most firings in one play of a net.
pub(crate) const NET_FIRINGS: usize = 100;
/// No further play is begun once the plays have so many firings.
pub(crate) const SAMPLE_FIRINGS: usize = 300;
/// The most firings in a random play.
pub(crate) const GUESS_FIRINGS: usize = 60;
/// The greatest distance round a ring that a token can tell from the others.
pub(crate) const MAX_STEPS: u32 = 16;
/// A transition with no more modes gets a short guard, which takes quadratic time to find.
pub(crate) const FEW_MODES: usize = 200;
/// In a game with no more arcs, guesses are cheap enough for a long search for the simplest.
pub(crate) const SMALL_GAME: usize = 20_000;
