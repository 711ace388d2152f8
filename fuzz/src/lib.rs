//! What the fuzz targets share.

mod games;
mod reading;

pub use games::RandomGame;
pub use reading::{exercise_reader, expand, read_small, roomy};
