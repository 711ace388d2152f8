//! The error of a search that was told to stop.

/// The stop callback asked for the work to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("canonicalization was interrupted")]
#[non_exhaustive]
pub struct Interrupted;
