//! P/T nets in flat storage.
//!
//! Presets and postsets are sorted by place, name a place once, and have positive weights.
//! `consumers` and `producers` are their transposes. No two nodes have the same name.

pub(crate) mod actions;
pub(crate) mod bag;
pub(crate) mod builder;
mod declarations;
pub(crate) mod goals;
pub(crate) mod marking;
pub(crate) mod names;
pub(crate) mod net;
pub(crate) mod processes;
pub(crate) mod progress;
pub(crate) mod statement;
