//! Exact canonical forms of states made of tuples of colours.

mod colour;
mod count;
mod signature;
mod state;
mod symmetry;

pub use colour::{ClassId, Colour};
pub use count::{Count, ParseCountError};
pub use signature::{ColourClass, Signature, SignatureError};
pub use state::State;
pub use symmetry::{Symmetry, SymmetryError};
