//! Canonical representations of symbolic decision sets.

pub(crate) mod facts;
