//! The readers and writers, tested through the public API.

mod apt;
mod common;
mod convert;
mod corpus;
mod encodings;
mod fixtures;
mod hlpg;
mod limits;
mod markup;
mod pnml;
mod pnml_terms;
