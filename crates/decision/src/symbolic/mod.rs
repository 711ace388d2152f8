//! Canonical representations of symbolic decision sets, and the game's relations on them.
//!
//! A representation is a dynamic representation of the [facts](crate::facts) of a decision set. A
//! fact over dynamic subclasses stands for *all* tuples of their colours. So if a token allows a
//! transition over a subclass, every instance of the token is in the preset of every instance of
//! the transition; firing and the properties rely on this.

mod firing;
mod mode;
mod modes;
mod properties;
mod representation;
mod resolution;
mod token;
mod view;

pub use mode::SymbolicMode;
pub use representation::Representation;
pub use token::{DynamicToken, DynamicTransition};
