//! The strategy's markings as a multi-valued decision diagram.
//!
//! The places are split into *levels*, at best one for each token. The marked places of a level
//! are its *value*, and a marking is a path that has one value at each level. Any split gives right
//! answers; a good one gives a small diagram.

mod checks;
mod cover;
mod fairness;
mod forest;
mod groups;
mod image;
mod lasso;
mod layout;
mod liveness;
mod moves;
mod paths;
mod safety;
mod saturation;
mod space;

pub(super) use checks::Diagram;
