//! What the fuzz targets share.

mod games;
mod reading;
mod solving;

pub use games::RandomGame;
pub use reading::{check_error, exercise_reader, expand, read_small, roomy};
pub use solving::exercise_engines;
