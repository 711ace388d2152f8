//! Limits, cancelling, progress and statistics for long computations.
//!
//! Whatever may take long takes a [`Control`]. It holds the [`Limits`], a cancel flag, a progress
//! callback and a number of threads. A computation that it stops gives [`Stopped`].
//!
//! Work is counted in *steps* of about ten nanoseconds, and never timed. So a bound on the
//! [`Effort`], or a race between two engines, ends in the same way on every machine.
//!
//! ```
//! use petrisynth_run::{Control, Limits, Phase, Progress, Statistics, Stopped};
//!
//! fn count(control: &Control) -> Result<(), Stopped> {
//!     (0..).try_for_each(|nodes| control.check(Progress::new(Phase::Exploring, nodes, 0)))
//! }
//!
//! let statistics = Statistics::default();
//! let control = Control::new(Limits::default().with_nodes(1000)).with_statistics(statistics.clone());
//! let stopped = control.measure("counting", count).unwrap_err();
//! assert_eq!(stopped.progress().nodes, 1001);
//! assert_eq!(statistics.tasks()[0].name(), "counting");
//! ```
//!
//! # Features
//!
//! | Feature | What it adds |
//! |---|---|
//! | `parallel` | Work uses the threads that the control allows. The result is the same. |
//! | `serde` | Storing of limits, stops and the tasks of the statistics. |

mod control;
mod effort;
mod limits;
mod meter;
mod pool;
mod race;
mod statistics;
mod stopped;
mod track;
mod turns;
mod words;

pub use control::Control;
pub use effort::Effort;
pub use limits::{Limit, Limits};
pub use meter::Meter;
pub use pool::Pool;
pub use race::{Entrant, Finish, race};
pub use statistics::{Statistics, Task};
pub use stopped::{Phase, Progress, StopReason, Stopped};
pub use turns::Turns;
