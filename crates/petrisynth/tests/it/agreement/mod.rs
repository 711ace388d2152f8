//! The engines against judges that share no code with them.
//!
//! A win must come with a strategy that passes the checker. A loss must be proved by an oracle,
//! and its explanation or refutation must hold. Every method, with each pruning rule on and off and with the
//! game's parts in another order, must give the same verdict.
//!
//! `PETRISYNTH_GAMES` sets the number of games in each random run, and `PETRISYNTH_SEED` its
//! seed. With `--nocapture`, each run prints what kinds of game it held.

/// Returns an error with this message unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}

mod breed;
mod informed;
mod judge;
mod known;
mod lead;
mod learners;
mod merits;
mod oracle;
mod random;
mod replay;
mod search;
mod tables;
mod texts;
