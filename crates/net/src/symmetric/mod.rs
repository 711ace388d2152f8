//! Symmetric nets and high-level Petri games.
//!
//! A net never changes once it is built. Each term has the sort of its place, each id is the net's
//! own, and no term or guard is deeper than the builder's limit, so recursion over them is safe.

pub(crate) mod builder;
mod from_pt;
pub(crate) mod goal;
pub(crate) mod guard;
mod labels;
pub(crate) mod net;
pub(crate) mod parts;
pub(crate) mod sorts;
pub(crate) mod term;
