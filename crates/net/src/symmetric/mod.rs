//! Symmetric nets and high-level Petri games.
//!
//! A net never changes once it is built. Each term has the sort of its place, each id is the net's
//! own, and no term or guard is deeper than the builder's limit, so recursion over them is safe.

mod action;
pub(crate) mod arithmetic;
pub(crate) mod builder;
pub(crate) mod condition;
mod finite;
mod from_pt;
mod goal;
pub(crate) mod guard;
mod labels;
pub(crate) mod net;
mod numbering;
pub(crate) mod parts;
pub(crate) mod process;
pub(crate) mod sorts;
pub(crate) mod term;
pub(crate) mod usage;
