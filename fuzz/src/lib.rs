//! What the fuzz targets share.

mod games;
mod reading;

pub use games::RandomGame;
pub use reading::{check_error, exercise_reader, expand, read_small, roomy};
