//! `.hlpg`, our own text for high-level Petri games.
//!
//! Reading goes from tokens (`lexer`) to a tree (`parser`, with `transitions`, `expression`, `colours`
//! and `definitions`), and from there to a net (`lower`), with the names in a `scope` that gives
//! meaning to `numbers`, `terms`, `computed` colours, `guards` and `sets`.
//! `goals` and `processes` take their statements through both steps. A strategy also has `labels`,
//! and `slips` knows the habits of other languages.
//!
//! Writing goes from statements (`write`) down to expressions (`writer`). A strategy can take its
//! `wording` from the text of its game.

mod colours;
mod computed;
mod definitions;
mod expression;
mod goals;
mod guards;
mod labels;
mod lexer;
mod lower;
mod numbers;
mod parser;
mod processes;
mod scope;
mod sets;
mod slips;
mod syntax;
mod terms;
mod transitions;
mod wording;
mod write;
mod write_statements;
mod writer;

pub(crate) use lower::{Settings, read};
pub(crate) use slips::tina;
pub(crate) use wording::{Wording, outline};
pub use write::write_hlpg;
