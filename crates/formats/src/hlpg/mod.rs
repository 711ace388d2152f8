//! `.hlpg`, our own text for high-level Petri games.
//!
//! Reading goes from tokens (`lexer`) to a tree (`parser`, `expression`), and from there to a net
//! (`lower`), with the names in a `scope` that gives meaning to `numbers`, `terms` and `guards`. A
//! strategy also has `labels`.
//!
//! Writing goes from statements (`write`) down to expressions (`writer`). A strategy can take its
//! `wording` from the text of its game.

mod expression;
mod guards;
mod labels;
mod lexer;
mod lower;
mod numbers;
mod parser;
mod scope;
mod syntax;
mod terms;
mod wording;
mod write;
mod writer;

pub(crate) use lower::{Settings, read};
pub(crate) use wording::{Wording, outline};
pub use write::write_hlpg;
