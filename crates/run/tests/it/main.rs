//! The race, the meter and the statistics, on computations that only count.

mod meter;
mod race;
