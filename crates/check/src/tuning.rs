//! The tuned numbers of the crate. None of them can change a judgement, only the work that it takes.

/// The prefix may take so many events and branches for each transition of the strategy, and
/// [`HEAD_START`] more, before the diagram gets a turn.
pub(crate) const HEAD_START_PER_TRANSITION: usize = 4;

/// See [`HEAD_START_PER_TRANSITION`].
pub(crate) const HEAD_START: usize = 256;

/// From then on the diagram gets so many steps for each that the prefix gets. While fewer events wait
/// than the strategy has transitions, it is the other way round.
pub(crate) const DIAGRAM_SHARE: u64 = 3;

/// The steps that are spent on further flaws, beyond as many again as the first one took.
pub(crate) const EXTRA_STEPS: u64 = 1 << 14;

/// A transition that meets more groups of places says nothing about which of them are close.
pub(crate) const WIDEST: usize = 8;

/// A transition with more ways to pair its inputs and outputs says nothing about who goes where.
pub(crate) const MOST_PAIRS: usize = 64;
