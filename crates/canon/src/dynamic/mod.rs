//! Dynamic representations: an orbit of states, with subclasses of variables in place of colours.

mod assignment;
mod error;
mod merge;
mod order;
mod representation;
mod split;
mod subclass;

pub use assignment::Assignment;
pub use error::DynamicError;
pub use merge::ContextEntry;
pub use representation::DynamicRepresentation;
pub use subclass::{DynamicSubclass, Instance};
