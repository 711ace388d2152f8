//! APT, the text format in which ADAM keeps P/T games.

mod attributes;
mod keys;
mod lexer;
mod parser;
mod write;

pub(crate) use parser::parse;
pub(crate) use write::is_set_aside;
pub use write::write_apt;
