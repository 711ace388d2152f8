//! `.hlpg`, our own text for high-level Petri games.
//!
//! Reading goes from tokens (`lexer`) to a tree (`parser`, `expression`), and from there to a net
//! (`lower`), with the names in a `scope` that gives meaning to `numbers`, `terms` and `guards`.

mod expression;
mod guards;
mod lexer;
mod lower;
mod numbers;
mod parser;
mod scope;
mod syntax;
mod terms;
mod write;

pub(crate) use lower::{Settings, read};
pub use write::write_hlpg;
