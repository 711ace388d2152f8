//! The tuned constants of the engines. None of them can make a verdict wrong.
//!
//! A *step* is the meter's unit of work, about ten nanoseconds.

/// For [`Method::Search`](crate::Method::Search).
pub(crate) mod search {
    use crate::search::Order;

    /// The attempts at a pass: the order of each, and how many nodes it may lose before it is given up.
    /// After them comes one that runs to its end.
    pub(crate) const ATTEMPTS: [(Order, usize); 6] = [
        (Order::Listed, 1_000),
        (Order::Contrary, 2_000),
        (Order::Shuffled(1), 2_000),
        (Order::Shuffled(2), 4_000),
        (Order::Contrary, 16_000),
        (Order::Shuffled(3), 8_000),
    ];
    /// An attempt may lose that many nodes again for every so many transitions, since a larger net has
    /// more to try.
    pub(crate) const SMALL_NET: usize = 500;
    /// So many renewals of the analysis in a row may find nothing new before some are skipped.
    pub(crate) const FRUITLESS_RENEWALS: u32 = 3;
    /// How many of the enabled transitions are tried as the seed of a stubborn set.
    pub(crate) const SEEDS: usize = 4;
    /// How many refusals, and how many grants, are tried as the repair of a clause.
    pub(crate) const REPAIRS: usize = 4;
    /// With more clauses than this, testing a change against them all is slower than the SAT solver.
    pub(crate) const FEW_CLAUSES: usize = 512;
    /// So many first answers of the SAT solver grant all that they can.
    pub(crate) const GENEROUS_ANSWERS: usize = 8;
    /// How many of the latest losses with a marking are tried for subsumption.
    pub(crate) const LATEST_LOSSES: usize = 64;
    /// How many of the environment's winning moves are remembered.
    pub(crate) const KILLERS: usize = 64;
    /// How many edges of a losing play are followed, to replay its moves from the middle of a round.
    pub(crate) const REFUTING_DEPTH: usize = 128;
    /// About how many arcs may be looked at to play a refutation on from where its loss is certain.
    pub(crate) const COMPLETION_EFFORT: usize = 100_000_000;
    /// The search for the end of such a play stops at more tokens than this on a place.
    pub(crate) const CROWD: u32 = 2;
    /// The steps of work that the full method may spend on a better explanation than the search's.
    pub(crate) const EXPLAINING_EFFORT: u64 = 20_000_000;
    /// A watch with more targets than this for each token looks them up by the marking.
    pub(crate) const TARGETS_PER_TOKEN: usize = 4;
}

/// For the games that are built whole.
pub(crate) mod whole {
    /// How many nodes are explored for the sake of a verdict once a step has left the class. Such a
    /// step is mostly a slip in the model, and one that tends to make the game enormous.
    pub(crate) const MOST_NODES_OUTSIDE: usize = 200_000;
    /// Passes that mark lost nodes are repeated while they mark much, but not so often that a solver
    /// would be quicker.
    pub(crate) const MAX_PASSES: usize = 8;
    /// The most permutations that are tried one by one to find a canonical node. Past it, the
    /// canonicalizer is quicker.
    pub(crate) const TABLE_LIMIT: usize = 1024;
    /// The most symmetries that a membership test tries.
    pub(crate) const MEMBERSHIP_LIMIT: u64 = 100_000;
}

/// For [`solve_with_lead`](crate::solve_with_lead).
pub(crate) mod lead {
    /// So many markings are looked at, to guess whether the game is one of turns.
    pub(crate) const PROBED_MARKINGS: usize = 24;
    /// The steps of the first dive. Each later one has twice as many as the one before.
    pub(crate) const FIRST_TURN: u64 = 20_000;
    /// A sweep has so many times the steps of the dive before it.
    pub(crate) const SWEEP_SHARE: u64 = 2;
    /// A smaller group saves less than its canonical forms cost.
    pub(crate) const FEWEST_SYMMETRIES: u64 = 6;
    /// So many firings that leave no choice need no node. Each edge into them fires them again.
    pub(crate) const FORCED_RUN: usize = 8;
    /// So many such firings are made from the initial marking, to find the home.
    pub(crate) const FORCED_OPENING: usize = 256;
    /// A lead that thinks more situations possible counts as lost.
    pub(crate) const MOST_SITUATIONS: usize = 1 << 18;
    /// The steps, and the depth of choices, after which no further commitments of a state are listed.
    pub(crate) const COMMITMENT_EFFORT: usize = 2_000_000;
    pub(crate) const COMMITMENT_DEPTH: usize = 100;
    /// A win keeps its machine if that takes half the steps of the verdict, within these bounds.
    pub(crate) const EXTRACTION_EFFORT: (u64, u64) = (1_000_000, 30_000_000);
    /// Merging looks at so many moves, and so often at each, before it gives up the classes in doubt.
    pub(crate) const MERGING_EFFORT: usize = 10_000_000;
    pub(crate) const MERGING_PASSES: usize = 100;
    /// A state is tried against so many of the latest parts of its class.
    pub(crate) const MOST_FITS: usize = 32;
}
