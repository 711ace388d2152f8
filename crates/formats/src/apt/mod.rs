//! APT, the text format in which ADAM keeps P/T games.

mod keys;
mod lexer;
mod parser;
mod write;

pub(crate) use parser::parse;
pub use write::write_apt;
