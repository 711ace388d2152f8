//! Our JSON forms: of a labelled P/T net, and of a refutation.
//!
//! Files of an earlier version must open for ever. A field may be added, since a reader refuses those
//! that it does not know; any other change of shape needs a new version.

mod frame;
mod read;
mod refutation;
mod write;

pub(crate) use read::parse;
pub use refutation::write_refutation;
pub(crate) use refutation::{is_refutation, parse_refutation};
pub use write::write_json;
