//! Exact canonical forms of states made of tuples of colours.

#[cfg(any(feature = "proptest", test))]
pub mod arbitrary;
mod canonicalizer;
mod colour;
mod count;
mod dynamic;
mod form;
mod label;
mod signature;
mod state;
mod symmetry;

pub use canonicalizer::{Canonical, Canonicalizer, Interrupted};
pub use colour::{ClassId, Colour, SubclassId};
pub use count::{Count, ParseCountError};
pub use dynamic::{
    Assignment, ContextEntry, DynamicError, DynamicRepresentation, DynamicSubclass, Instance,
};
pub use signature::{ColourClass, Signature, SignatureError};
pub use state::State;
pub use symmetry::{Symmetry, SymmetryError};
