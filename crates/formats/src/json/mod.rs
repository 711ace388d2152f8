//! Our JSON form of a labelled P/T net.
//!
//! Files of an earlier version must open for ever, so a change of shape needs a new [`VERSION`].

mod read;
mod write;

pub(crate) use read::parse;
pub use write::write_json;

/// The value of the field `format`.
const FORMAT: &str = "petrisynth-pt-net";
const VERSION: u64 = 1;
