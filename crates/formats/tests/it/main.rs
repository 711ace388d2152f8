//! The readers and writers, tested through the public API.

mod apt;
mod common;
mod convert;
mod corpus;
mod draw;
mod encodings;
mod fixtures;
mod goals;
mod hlpg;
mod hlpg_arithmetic;
mod hlpg_expressions;
mod hlpg_goals;
mod hlpg_strategy;
mod hlpg_warnings;
mod image;
mod limits;
mod long_guards;
mod markup;
mod page;
mod pnml;
mod pnml_dialects;
mod pnml_terms;
mod pnml_tools;
mod portable;
mod refutation;
mod statements;
