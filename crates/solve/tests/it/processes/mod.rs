//! The checker and the solver against an oracle, on games with processes, hidden variables,
//! uncontrollable and fair transitions, and progress goals.
//!
//! The oracle applies the definitions to explicit markings, and shares no logic with either:
//! `search` enumerates `machines`, `judge` judges any labelled net, and `runs` finds the fair
//! maximal runs for both. `checker` and `solver` hold the comparisons, and `random` makes them.
//!
//! `PETRISYNTH_GAMES` sets the number of games, and `PETRISYNTH_SEED` the seed. With `--nocapture`,
//! the run prints how often each case came up.

/// Returns an error with this message unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}

mod checker;
mod game;
mod generator;
mod judge;
mod known;
mod machines;
mod random;
mod runs;
mod search;
mod solver;
mod tally;
mod twins;
