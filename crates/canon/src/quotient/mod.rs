//! A model's steps up to symmetry, and the concrete runs that can be read off them.

mod graph;
mod liveness;
mod step;
mod trace;
mod walk;

pub use graph::{Edge, Quotient};
pub use step::{Process, Step};
pub use trace::{Lasso, PathError, Trace};
