//! Canonical values of the user's own types.
//!
//! A value describes itself, the description is a state with the value's symmetries, and the
//! symmetry that makes that state canonical is applied to the value.

pub mod adapter;
mod array;
mod bag;
mod containers;
mod data;
mod description;
mod field;
mod form;
mod ids;
mod macros;
mod symmetric;
mod text;

pub use array::ColourArray;
pub use bag::Bag;
pub(crate) use description::Constants;
pub use description::Description;
pub(crate) use field::IdUse;
pub use symmetric::Symmetric;
