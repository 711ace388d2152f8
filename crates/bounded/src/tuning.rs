//! The tuned numbers of the crate. None of them can change a verdict, only the work that it takes.
//!
//! The shares of the templates stand beside them, in `templates`.

/// The steps after which a game with endless plays is given up: about a minute.
pub(crate) const DEFAULT_EFFORT: u64 = 6_000_000_000;

/// The least steps that go into looking for a strategy that comes to rest, once one loops.
pub(crate) const REST_STEPS: u64 = 10_000_000;

/// That search goes on up to this total while a learner is left whose candidates cannot loop.
pub(crate) const LONG_REST_STEPS: u64 = DEFAULT_EFFORT / 3;

/// Meanwhile the steps of the other learners weigh so many times as much.
pub(crate) const LOOPING_WEIGHT: u64 = 8;

/// The least steps that go into looking for a refutation, once the loss is certain.
pub(crate) const REFUTATION_STEPS: u64 = DEFAULT_EFFORT / 5;

/// The most steps for that where one is seldom in reach: with processes it lists each order of their steps, it
/// cannot argue by symmetry, and it cannot show a token that starves while others go on for ever.
pub(crate) const SHORT_REFUTATION_STEPS: u64 = 50_000_000;

/// The steps that each of the two ways of shrinking a refutation may take.
pub(crate) const SHRINKING_STEPS: u64 = 100_000_000;

/// The debt by which each rank of templates starts behind the one before, so that less memory is tried
/// first.
pub(crate) const HEAD_START: u64 = 10_000_000;

/// The weight of a step, as a rule. The steps that go into confirming a promising candidate weigh 1.
pub(crate) const WEIGHT: u64 = 16;

/// Each template of the same kind that stands before a learner's makes its steps weigh so many times
/// as much.
pub(crate) const RIVAL_WEIGHT: u64 = 4;

/// So many of those count at most.
pub(crate) const RIVALS: usize = 3;

/// The steps of a learner's first turn.
pub(crate) const FIRST_ALLOWANCE: u64 = 400_000;

/// A turn that uses up its steps, or gets nowhere, multiplies those of the next by this.
pub(crate) const ALLOWANCE_GROWTH: u64 = 3;

/// The steps of the first stage of a search. Each later stage has twice those of the one before.
pub(crate) const FIRST_STAGE: u64 = 8000;

/// A small candidate is unfolded and run for one in so many of a turn's steps. The checker can cope
/// with more concurrency, and gets the rest.
pub(crate) const EXPLORING_SHARE: u64 = 8;

/// A counterexample is dropped if it is longer than this percentage of the shortest of its round, and
/// [`HORIZON_SLACK`] firings more.
pub(crate) const HORIZON_PERCENT: usize = 150;

/// See [`HORIZON_PERCENT`].
pub(crate) const HORIZON_SLACK: usize = 4;

/// Where plays can be endless, a run has so many firings for each initial token, and more in later stages.
pub(crate) const RUN_LENGTH: usize = 8;

/// A large candidate can have thousands of mistakes that a short search would find a few at a time. So
/// every 2ⁿ-th search goes on for this percentage of n more stages. Below 100, the short ones dominate.
pub(crate) const PATIENCE_PERCENT: u32 = 75;

/// A learner gets one firing of a counterexample's images for so many steps of its turn.
pub(crate) const IMAGE_STEPS: usize = 100;

/// With more symmetries than this, no images are learned. They tend to make a pigeonhole formula.
pub(crate) const MOST_IMAGES: u64 = 10_000;

/// The most flaws that the checker is asked for.
pub(crate) const FLAWS: usize = 8;

/// So many decisions at most take part in ordering the symmetric images of a strategy.
pub(crate) const ORDERED_DECISIONS: usize = 4000;

/// The rows that a transition's table of copies may have at first.
pub(crate) const TABLE_ROWS: usize = 64;

/// So many of a place's first tokens, for each of its copies, have to use the copies in order.
pub(crate) const ORDERED_TOKENS: usize = 8;

/// Fair loops are first looked for among so many states of a candidate, then among twice as many.
pub(crate) const FIRST_STATES: usize = 200;

/// In a game with processes, up to so many states of a candidate are listed before it is unfolded.
pub(crate) const FEW_STATES: usize = 2000;

/// A process that would have to think more markings possible, in all, gives up and knows nothing.
pub(crate) const BELIEVED_MARKINGS: usize = 200_000;

/// Mirror images of processes are picked from about so many automorphisms.
pub(crate) const AUTOMORPHISMS: usize = 500;

/// At most so many of them are tried.
pub(crate) const MIRRORS: usize = 8;

/// A strict template of machines demands a play that ends a wait once so many loops have begun alike.
pub(crate) const WITNESS_AFTER: usize = 16;

/// Only in nets with at most so many arcs are states put in order, and mirrors and witnesses looked for.
pub(crate) const SMALL_NET: usize = 3000;

/// A witness is demanded only if the game's shortest one is found among so many markings.
pub(crate) const WITNESS_MARKINGS: usize = 5000;
