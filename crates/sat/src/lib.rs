//! An incremental SAT solver whose work is counted.
//!
//! It reports to a meter before each decision, so a limit or a cancel flag stops even a call that
//! would take years. Here twenty pigeons look for nineteen holes:
//!
//! ```
//! use petrisynth_run::{Control, Meter, Phase, StopReason};
//! use petrisynth_sat::Sat;
//!
//! let mut sat = Sat::new();
//! let sits: Vec<Vec<_>> = (0..20).map(|_| (0..19).map(|_| sat.variable()).collect()).collect();
//! for pigeon in &sits {
//!     sat.add(pigeon.iter().copied());
//! }
//! for hole in 0..19 {
//!     sat.at_most_one(sat.truth(), &Vec::from_iter(sits.iter().map(|pigeon| pigeon[hole])));
//! }
//! let control = Control::default().part(1_000_000);
//! let stopped = sat.solve(&[], &Meter::new(&control, Phase::Solving)).unwrap_err();
//! assert_eq!(stopped.reason(), StopReason::EffortSpent);
//! ```
//!
//! The crate serves the other crates of petrisynth, and its interface may change with any release.

mod literal;
mod solver;

pub use literal::Lit;
pub use solver::Sat;
